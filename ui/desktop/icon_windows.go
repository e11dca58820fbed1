package desktop

import (
	"context"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The messages of the tray icon's hidden window.
const (
	wmClose           = 0x0010
	wmQueryEndSession = 0x0011
	wmEndSession      = 0x0016
	wmTimer           = 0x0113
	// wmIcon is the message that fyne.io/systray asks the taskbar for.
	wmIcon           = 0x0401
	balloonUserClick = 0x0405 // NIN_BALLOONUSERCLICK
)

// timedTries bounds the tries that no new taskbar prompts: each one uses up one of Go's 2,000 callbacks.
const timedTries = 60

// iconWindow stands in front of the window procedure of fyne.io/systray, and handles what that gets wrong.
type iconWindow struct {
	handle, libraryProcedure uintptr
	taskbarCreated           uintptr
	added                    bool
	shutdownReason           func() string
}

// RunIcon runs the tray icon's message loop until ctx ends. It must be on the main thread.
//
// add has fyne.io/systray make its window and its icon, and reports whether the taskbar took the icon. At login the
// taskbar may be missing or busy, and the library tries only once. ready runs on a goroutine when the icon is there.
// shutdownReason is what Windows shows if the keeper is slow to stop.
func RunIcon(ctx context.Context, add func() bool, ready func(), shutdownReason func() string) {
	w := &iconWindow{shutdownReason: shutdownReason}
	w.taskbarCreated = call(user32, "RegisterWindowMessageW", uintptr(unsafe.Pointer(wide("TaskbarCreated"))))
	procedure := windows.NewCallback(w.procedure)
	for try := 1; ctx.Err() == nil; try++ {
		w.added = add()
		w.handle = trayWindow()
		if w.handle == 0 {
			break
		}
		w.libraryProcedure = w.setProcedure(procedure)
		if w.added {
			go func(window uintptr) {
				ready()
				balloons.attach(window)
			}(w.handle)
			w.pump(ctx)
			break
		}
		if try < timedTries {
			call(user32, "SetTimer", w.handle, 1, uintptr(min(try, 10)*1000), 0)
		}
		w.pump(ctx)
		w.discard()
	}
	<-ctx.Done()
}

func (w *iconWindow) setProcedure(procedure uintptr) (previous uintptr) {
	const windowProcedure = ^uintptr(3) // GWLP_WNDPROC
	return call(user32, "SetWindowLongPtrW", w.handle, windowProcedure, procedure)
}

func (w *iconWindow) procedure(window, message, wParam, lParam uintptr) uintptr {
	message = uintptr(uint32(message)) // The upper half of the register is undefined.
	switch {
	case message == wmQueryEndSession:
		// wmEndSession returns when any refresh is saved. Without a reason, which only the window's own thread can give,
		// Windows ends a program that shows no window after 5 s of that. It does so at once if the answer here is no.
		call(user32, "ShutdownBlockReasonCreate", window, uintptr(unsafe.Pointer(wide(w.shutdownReason()))))
		return 1
	case message == wmEndSession:
		defer call(user32, "ShutdownBlockReasonDestroy", window)
		if uint32(wParam) == 0 { // The shutdown was cancelled. The library would quit.
			return 0
		}
	case !w.added && (message == wmTimer || message == w.taskbarCreated):
		call(user32, "KillTimer", window, 1)
		call(user32, "PostQuitMessage", 0) // That ends only the pump, for the next try.
		return 0
	case message == w.taskbarCreated:
		defer func() { go balloons.attach(window) }() // By then the library has added the icon again.
	case message == wmIcon && lParam == balloonUserClick:
		go balloons.click()
	}
	return call(user32, "CallWindowProcW", w.libraryProcedure, window, message, wParam, lParam)
}

// pump handles messages until the window is closed, which it is when ctx ends.
func (w *iconWindow) pump(ctx context.Context) {
	window := w.handle
	defer context.AfterFunc(ctx, func() { call(user32, "PostMessageW", window, wmClose, 0, 0) })()
	var message [6]uint64 // MSG
	for int32(call(user32, "GetMessageW", uintptr(unsafe.Pointer(&message)), 0, 0, 0)) > 0 {
		call(user32, "TranslateMessage", uintptr(unsafe.Pointer(&message)))
		call(user32, "DispatchMessageW", uintptr(unsafe.Pointer(&message)))
	}
}

// discard removes what a failed try left, unseen by the library, which would take it for the program's end.
func (w *iconWindow) discard() {
	notifyIcon(iconDelete, &notifyIconData{window: w.handle}) // A try that timed out may have added it after all.
	w.setProcedure(user32.NewProc("DefWindowProcW").Addr())
	call(user32, "DestroyWindow", w.handle)
	call(user32, "UnregisterClassW", uintptr(unsafe.Pointer(wide(trayClass))), call(kernel32, "GetModuleHandleW", 0))
}

const trayClass = "SystrayClass"

// trayWindow returns the hidden window that fyne.io/systray made in this process, or 0. Other programs have one too.
func trayWindow() (window uintptr) {
	for {
		window = call(user32, "FindWindowExW", 0, window, uintptr(unsafe.Pointer(wide(trayClass))), 0)
		if window == 0 {
			return 0
		}
		var process uint32
		_, err := windows.GetWindowThreadProcessId(windows.HWND(window), &process)
		if err == nil && process == windows.GetCurrentProcessId() {
			return window
		}
	}
}
