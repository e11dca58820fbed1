#!/bin/sh
# Installs Chromium 103 or 127 for Linux into a folder. An npm package carries it, compressed with Brotli.
set -eu
case $1 in
  103) package=@sparticuz/chrome-aws-lambda version=14.4.1 ;;
  127) package=@sparticuz/chromium version=127.0.0 ;;
esac
folder=$2
npm install --prefix "$folder" --no-save --no-audit --no-fund --ignore-scripts --legacy-peer-deps "$package@$version"
decompress() {
  node -e 'fs.createReadStream(process.argv[1]).pipe(zlib.createBrotliDecompress()).pipe(process.stdout)' "$folder/node_modules/$package/bin/$1.br"
}
decompress swiftshader.tar | tar -x -C "$folder"
decompress chromium >"$folder/unpacked"
chmod +x "$folder/unpacked"
mv "$folder/unpacked" "$folder/chromium"
