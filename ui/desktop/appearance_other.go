//go:build !linux

package desktop

// WatchDarkMode tells nothing. Fyne finds out by itself how the system looks when the window opens.
func (d *Desktop) WatchDarkMode(func(dark bool)) {}
