//go:build nogui

package ui

import (
	"tokentray/app/cli"
	"tokentray/ui/desktop"
)

func newGUI(manifest, *desktop.Desktop) cli.GUI { return nil }
