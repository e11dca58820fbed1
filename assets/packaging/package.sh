#!/bin/sh
# Writes every package that this system can build to dist/, with checksums.
set -eu
case $(uname) in
  Darwin) sh assets/packaging/macos.sh ;;
  Linux) sh .make/need.sh windows; sh assets/packaging/linux.sh; sh assets/packaging/windows.sh ;;
  *) sh .make/need.sh windows; sh assets/packaging/windows.sh ;;
esac
cd dist
if command -v sha256sum >/dev/null; then sha256sum tokentray[-_]*; else shasum -a 256 tokentray[-_]*; fi >SHA256SUMS
ls -l
