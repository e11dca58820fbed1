#!/bin/sh
# Writes the .app and its zip to dist/.
set -eu
contents="dist/$NAME.app/Contents"
mkdir -p "$contents/MacOS" "$contents/Resources"
cp bin/tokentray bin/tokentray-cli "$contents/MacOS"
sh assets/packaging/fill.sh Info.plist >"$contents/Info.plist"
sips -s format icns assets/icons/app.png --out "$contents/Resources/icon.icns" >/dev/null
codesign --force --deep --sign - "dist/$NAME.app"
ditto -c -k --keepParent "dist/$NAME.app" "dist/tokentray-$VERSION-macos-$(go env GOARCH).zip"
