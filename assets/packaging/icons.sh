#!/bin/sh
# Renders the icons from their SVG sources. Tray hosts take PNG, and Windows takes ICO.
set -eu
cd "$(dirname "$0")/../icons"
rsvg-convert -w 256 app.svg >app.png
convert app.png -define icon:auto-resize=256,64,48,32,24,16 app.ico
for icon in app:tray tray-retrying:tray-retrying tray-attention:tray-attention; do
  rsvg-convert -w 64 "${icon%:*}.svg" >"${icon#*:}.png"
  convert "${icon#*:}.png" -define icon:auto-resize=32,24,20,16 "${icon#*:}.ico"
done
