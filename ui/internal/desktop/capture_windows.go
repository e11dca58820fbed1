package desktop

// HideFromCapture keeps a window out of screen recordings, or lets it back in.
func HideFromCapture(window uintptr, hide bool) {
	const none, blackBox, excluded = 0, 0x01, 0x11 // WDA_NONE, WDA_MONITOR, WDA_EXCLUDEFROMCAPTURE
	if !hide {
		call(user32, "SetWindowDisplayAffinity", window, none)
	} else if call(user32, "SetWindowDisplayAffinity", window, excluded) == 0 {
		call(user32, "SetWindowDisplayAffinity", window, blackBox)
	}
}
