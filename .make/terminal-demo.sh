#!/bin/sh
# The demo without a display: curl stands in for the person who clicks Allow.
set -eu
TOKENTRAY_HOME=$(mktemp -d)
export TOKENTRAY_HOME TOKENTRAY_PASSPHRASE=practice BROWSER='curl --noproxy 127.0.0.1 -sSL -d decision=allow'
trap 'bin/tokentray-cli quit; rm -rf "$TOKENTRAY_HOME"' EXIT

for command in 'connect demo --name practice' 'refresh practice' list; do
  printf '\n$ tokentray %s\n' "$command"
  # shellcheck disable=SC2086 # It is a list of words.
  bin/tokentray-cli $command
done
