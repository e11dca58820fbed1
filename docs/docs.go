// Package docs builds the manual into the program, so that the window can show it with no internet.
package docs

import "embed"

// Files are the pages, in Markdown, and their pictures.
//
//go:embed *.md pictures
var Files embed.FS
