package host

import "golang.org/x/sys/windows"

// PassForeground lets another process come to the front, until the person's next input.
// Windows gives that right to the process that the person has just used: the tray or a second launch,
// and never the window's own process. Without the right, it does nothing.
func PassForeground() {
	const anyProcess = 0xFFFFFFFF // ASFW_ANY
	_, _, _ = windows.NewLazySystemDLL("user32.dll").NewProc("AllowSetForegroundWindow").Call(anyProcess)
}
