//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
)

// nativeHandle is the window as the system knows it, or 0 if the system has not made it.
func nativeHandle(w fyne.Window) (handle uintptr) {
	if native, is := w.(driver.NativeWindow); is {
		native.RunNative(func(context any) {
			switch system := context.(type) {
			case driver.X11WindowContext:
				handle = system.WindowHandle
			case driver.WindowsWindowContext:
				handle = system.HWND
			case driver.MacWindowContext:
				handle = system.NSWindow
			}
		})
	}
	return handle
}
