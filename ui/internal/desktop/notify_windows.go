package desktop

import (
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

// notifyIconData is NOTIFYICONDATAW.
type notifyIconData struct {
	size      uint32
	window    uintptr
	id, flags uint32
	_         uint32
	_         uintptr
	_         [128]uint16
	_, _      uint32
	text      [256]uint16
	_         uint32
	title     [64]uint16
	_         uint32
	_         windows.GUID
	_         uintptr
}

// Notify has the tray icon show a notification. That is native and needs no script, which antivirus programs block.
// A keeper without a tray icon shows none.
func (d *Desktop) Notify(title, text string) {
	// The window class and the id are those that fyne.io/systray gives its icon.
	const trayClass, trayIconID = "SystrayClass", 100
	const modify, hasInfo = 1, 0x10 // NIM_MODIFY, NIF_INFO
	class := windows.StringToUTF16Ptr(trayClass)
	for window := uintptr(0); ; {
		if window = call(user32, "FindWindowExW", 0, window, uintptr(unsafe.Pointer(class)), 0); window == 0 {
			return
		}
		var process uint32
		if _, err := windows.GetWindowThreadProcessId(windows.HWND(window), &process); err != nil || process != windows.GetCurrentProcessId() {
			continue
		}
		data := notifyIconData{window: window, id: trayIconID, flags: hasInfo}
		data.size = uint32(unsafe.Sizeof(data))
		copy(data.title[:len(data.title)-1], utf16.Encode([]rune(title)))
		copy(data.text[:len(data.text)-1], utf16.Encode([]rune(text)))
		call(windows.NewLazySystemDLL("shell32.dll"), "Shell_NotifyIconW", modify, uintptr(unsafe.Pointer(&data)))
		return
	}
}
