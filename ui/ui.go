// Package ui is all that a person sees: the window, the tray and the desktop's services.
// With the build tag nogui it leaves out the first two, and with them Fyne and cgo.
//
// Start at [Host].
package ui

import (
	"github.com/pelletier/go-toml/v2"

	"tokentray/app/cli"
	"tokentray/ui/desktop"
)

// manifest is FyneApp.toml, the one source of the program's name, id and version.
type manifest struct {
	Details struct {
		Name, ID, Version string
		Build             int
	}
	Migrations map[string]bool
}

// Host returns what this executable adds to the commands, given the text of FyneApp.toml.
func Host(manifestText string) cli.Host {
	var m manifest
	if err := toml.Unmarshal([]byte(manifestText), &m); err != nil {
		panic(err) // The text is built in.
	}
	d := desktop.New(m.Details.Name, m.Details.ID)
	return cli.Host{Version: m.Details.Version, Desktop: d, GUI: newGUI(m, d)}
}
