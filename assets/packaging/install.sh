#!/bin/sh
# install.sh install|uninstall ROOT: the Linux files, under a root such as /usr/local.
set -eu
action=$1 root=$2

# put TARGET MODE COMMAND...: the command prints the file.
put() {
  target=$root/$1 mode=$2
  shift 2
  rm -f "$target"
  if [ "$action" = install ]; then
    (umask 022 && mkdir -p "$(dirname "$target")")
    "$@" >"$target"
    chmod "$mode" "$target"
  fi
}

put bin/tokentray 755 cat bin/tokentray
put bin/tokentray-cli 755 cat bin/tokentray-cli
put "share/applications/$ID.desktop" 644 sh assets/packaging/fill.sh tokentray.desktop
put "share/metainfo/$ID.metainfo.xml" 644 sh assets/packaging/fill.sh tokentray.metainfo.xml
put "share/icons/hicolor/256x256/apps/$ID.png" 644 cat assets/icons/app.png
put "share/icons/hicolor/scalable/apps/$ID.svg" 644 cat assets/icons/app.svg
put share/bash-completion/completions/tokentray 644 bin/tokentray-cli completion bash
put share/zsh/site-functions/_tokentray 644 bin/tokentray-cli completion zsh
put share/fish/vendor_completions.d/tokentray.fish 644 bin/tokentray-cli completion fish
