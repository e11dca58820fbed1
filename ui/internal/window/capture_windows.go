//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"

	"tokentray/ui/internal/desktop"
)

func hideFromCapture(w fyne.Window, hide bool) {
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			if windows, ok := context.(driver.WindowsWindowContext); ok {
				desktop.HideFromCapture(windows.HWND, hide)
			}
		})
	}
}
