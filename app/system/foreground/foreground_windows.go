package foreground

import "golang.org/x/sys/windows"

// Pass lets another process come to the front, until the person's next input. Without the right, it does nothing.
func Pass() {
	const anyProcess = 0xFFFFFFFF // ASFW_ANY
	_, _, _ = windows.NewLazySystemDLL("user32.dll").NewProc("AllowSetForegroundWindow").Call(anyProcess)
}
