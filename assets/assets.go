// Package assets holds the files that are built into the program.
package assets

import "embed"

// Files holds the presets, the web pages, the icons and the translations.
//
//go:embed providers web translations icons/*.png icons/tray*.ico icons/goal-*.svg
var Files embed.FS
