package obs

import (
	"runtime"
	"slices"
	"strings"
)

// Text is a file's content in a text source.
type Text struct {
	Path string
	// FormerPaths are where the file once was.
	FormerPaths []string
}

func (t Text) errNoKind() error     { return errNoText() }
func (t Text) reloadButton() string { return "" }

func (t Text) margin(c canvas) int { return c.margin() }

func (t Text) kinds() []string {
	return []string{"text_gdiplus_v3", "text_gdiplus_v2", "text_gdiplus", "text_ft2_source_v2", "text_ft2_source"}
}

// isGDI tells Windows's own text source from FreeType's, whose settings have other names.
func isGDI(kind string) bool { return strings.HasPrefix(kind, "text_gdiplus") }

// fileOf returns the file that a text source reads, if it reads one.
func fileOf(in input) string {
	switch {
	case isGDI(in.Kind) && in.Settings.ReadFromFile:
		return in.Settings.File
	case !isGDI(in.Kind) && in.Settings.FromFile:
		return in.Settings.TextFile
	}
	return ""
}

func (t Text) owns(in input) bool {
	isItsFile := func(path string) bool { return samePath(fileOf(in), path) }
	return isItsFile(t.Path) || slices.ContainsFunc(t.FormerPaths, isItsFile)
}

func (t Text) reading(kind string) fields {
	if isGDI(kind) {
		return fields{"read_from_file": true, "file": t.Path}
	}
	return fields{"from_file": true, "text_file": t.Path}
}

// initial gives bold white digits with a dark outline, which can be read over any scene.
func (t Text) initial(kind string, c canvas) fields {
	const fontSize, bold = 160, 1
	const white, black uint32 = 0xffffffff, 0xff000000
	face := "Arial"
	if runtime.GOOS == "linux" {
		face = "Sans Serif"
	}
	settings := t.reading(kind)
	settings["font"] = fields{"face": face, "style": "Bold", "flags": bold, "size": c.scaled(fontSize)}
	settings["outline"] = true
	if isGDI(kind) {
		settings["color"], settings["outline_color"], settings["outline_size"] = white, black, c.scaled(8)
	} else {
		settings["color1"], settings["color2"] = white, white
	}
	return settings
}

// changes leaves the font and colour alone: they are the person's to change in OBS.
func (t Text) changes(in input, _ *canvas) fields {
	if samePath(fileOf(in), t.Path) {
		return nil
	}
	return t.reading(in.Kind)
}
