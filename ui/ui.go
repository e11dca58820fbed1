// Package ui is all that a person sees: the window, the tray and the desktop's services.
// With the build tag nogui it leaves out the first two, and with them Fyne and cgo.
package ui

import (
	"github.com/BurntSushi/toml"

	"tokentray/app/cli"
	"tokentray/ui/internal/desktop"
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
	if _, err := toml.Decode(manifestText, &m); err != nil {
		panic(err) // The text is built in.
	}
	d := desktop.New(m.Details.Name, m.Details.ID)
	return cli.Host{Version: m.Details.Version, Desktop: d, GUI: newGUI(m, d)}
}
