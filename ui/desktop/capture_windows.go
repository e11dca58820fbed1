package desktop

// HideFromCapture keeps a window out of screen recordings, or lets it back in.
func HideFromCapture(window uintptr, hide bool) {
	const none, blackBox, excluded = 0, 0x01, 0x11 // WDA_NONE, WDA_MONITOR, WDA_EXCLUDEFROMCAPTURE
	setAffinity := func(affinity uintptr) bool { return call(user32, "SetWindowDisplayAffinity", window, affinity) != 0 }
	if !hide {
		setAffinity(none)
		return
	}
	if !setAffinity(excluded) { // Windows before 10 version 2004 can only black the window out.
		setAffinity(blackBox)
	}
}
