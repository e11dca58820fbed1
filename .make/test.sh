#!/bin/sh
# Runs every test, and ends with those that were skipped for what this machine lacks. See standin.SkipForLack.
set -eu

SKIPPED_TESTS=$(mktemp)
export SKIPPED_TESTS
trap 'rm -f "$SKIPPED_TESTS"' EXIT

# Many tests wait for another process, so more of them run at once than there are cores.
# The test programs are kept, so that Go links only those that have changed.
# The window's tests start first, since they take turns and last longest.
status=0
go test -race -ldflags='-s -w' -o .tools/tests/ -count=1 -timeout 30m -p 4 -parallel 6 ./ui/window ./... || status=$?

if [ -s "$SKIPPED_TESTS" ]; then
  echo "These tests were skipped:"
  sort "$SKIPPED_TESTS"
fi
exit $status
