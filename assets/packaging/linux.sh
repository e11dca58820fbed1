#!/bin/sh
# Writes the archive and the .deb to dist/.
set -eu
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
chmod 755 "$stage"
arch=$(go env GOARCH)
mkdir -p dist

sh assets/packaging/install.sh install "$stage/tokentray-$VERSION"
notices=$stage/tokentray-$VERSION/share/doc/tokentray/NOTICES.txt
(umask 022 && mkdir -p "$(dirname "$notices")" && sh assets/packaging/notices.sh >"$notices")
tar -C "$stage" --owner=0 --group=0 -czf "dist/tokentray-$VERSION-linux-$arch.tar.gz" "tokentray-$VERSION"

command -v dpkg-deb >/dev/null || { echo "There is no dpkg-deb here, so there is no .deb."; exit 0; }
mv "$stage/tokentray-$VERSION" "$stage/usr"
mkdir -m 755 "$stage/DEBIAN"
# The window loads the X extensions at run time, so no tool would find them.
cat >"$stage/DEBIAN/control" <<CONTROL
Package: tokentray
Version: $VERSION
Architecture: $(dpkg --print-architecture)
Maintainer: $(git log -1 --format='%an <%ae>' 2>/dev/null || echo "$NAME")
Section: utils
Priority: optional
Installed-Size: $(du -sk "$stage/usr" | cut -f1)
Depends: libc6 (>= $(objdump -T bin/tokentray | sed -n 's/.*GLIBC_\([0-9.]*\).*/\1/p' | sort -V | tail -1)), libgl1, libx11-6, libxcursor1, libxi6, libxinerama1, libxrandr2, libxrender1, libxxf86vm1, ca-certificates, xdg-utils
Recommends: gnome-keyring | kwalletmanager | keepassxc
Description: connect accounts once, and keep their tokens up to date
 $NAME signs in to online accounts with a click, refreshes their OAuth
 tokens from the tray, and hands the current token to the clipboard, a
 script or a stream overlay.
CONTROL
dpkg-deb --root-owner-group --build "$stage" "dist/tokentray_${VERSION}_$(dpkg --print-architecture).deb"
