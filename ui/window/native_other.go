//go:build !nogui && !windows

package window

import "fyne.io/fyne/v2"

// hideFromCapture does nothing: only Windows has a way that recorders respect.
func hideFromCapture(fyne.Window, bool) {}

func raise(w fyne.Window) { w.RequestFocus() }
