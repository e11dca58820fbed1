// Package ui is all that a person sees: the window, the tray and the desktop's services.
// With the build tag nogui it leaves out the first two, and with them Fyne and cgo.
package ui

import (
	"tokentray/app/cli"
	"tokentray/ui/desktop"
)

// Host returns what this executable adds to the commands, given the text of FyneApp.toml.
func Host(manifestText string) cli.Host {
	m := manifest(manifestText)
	d := desktop.New(m.detail("Name"), m.detail("ID"))
	return cli.Host{Version: m.detail("Version"), Desktop: d, GUI: newGUI(m, d)}
}
