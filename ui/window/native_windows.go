//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"

	"tokentray/ui/desktop"
)

func hideFromCapture(w fyne.Window, hide bool) { desktop.HideFromCapture(nativeHandle(w), hide) }

// raise does not leave it to GLFW, which never restores a minimised window.
func raise(w fyne.Window) { desktop.Raise(nativeHandle(w)) }
