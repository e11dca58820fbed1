package desktop

// Raise brings a window to the front, from the taskbar too. If Windows refuses, Windows flashes its button.
func Raise(window uintptr) {
	const restore = 9 // SW_RESTORE, which would also shrink a maximised window.
	if int32(call(user32, "IsIconic", window)) != 0 {
		call(user32, "ShowWindow", window, restore)
	}
	call(user32, "SetForegroundWindow", window)
}
