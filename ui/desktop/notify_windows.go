package desktop

import (
	"sync"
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

const iconModify, iconDelete = 1, 2 // NIM_MODIFY, NIM_DELETE

func notifyIcon(action uintptr, data *notifyIconData) bool {
	data.size, data.id = uint32(unsafe.Sizeof(*data)), 100 // fyne.io/systray gives its icon this id.
	return int32(call(shell32, "Shell_NotifyIconW", action, uintptr(unsafe.Pointer(data)))) != 0
}

type balloon struct {
	title, text string
	clicked     func()
}

// maxWaiting keeps a keeper that never gets an icon from collecting notifications.
const maxWaiting = 5

// balloonQueue holds notifications until the taskbar takes them.
type balloonQueue struct {
	mu sync.Mutex
	// window is 0 until there is an icon.
	window  uintptr
	waiting []balloon
	last    balloon
}

// balloons belongs to the process, as the icon does.
var balloons balloonQueue

func (q *balloonQueue) add(b balloon) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.waiting = append(q.waiting[max(0, len(q.waiting)+1-maxWaiting):], b)
	q.show()
}

func (q *balloonQueue) attach(window uintptr) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.window = window
	q.show()
}

// show needs mu held.
func (q *balloonQueue) show() {
	const hasInfo = 0x10 // NIF_INFO
	for q.window != 0 && len(q.waiting) > 0 {
		next := q.waiting[0]
		data := notifyIconData{window: q.window, flags: hasInfo}
		copy(data.title[:len(data.title)-1], utf16.Encode([]rune(next.title)))
		copy(data.text[:len(data.text)-1], utf16.Encode([]rune(next.text)))
		if !notifyIcon(iconModify, &data) {
			return
		}
		q.last, q.waiting = next, q.waiting[1:]
	}
}

// click goes to the newest balloon, since Windows does not say which one was clicked.
func (q *balloonQueue) click() {
	q.mu.Lock()
	clicked := q.last.clicked
	q.mu.Unlock()
	if clicked != nil {
		clicked()
	}
}

// NotifyWithClick has the tray icon show a notification, as soon as there is an icon.
// That is native and needs no script, which antivirus programs block.
func (d *Desktop) NotifyWithClick(title, text string, clicked func()) {
	balloons.add(balloon{title, text, clicked})
}

// PersonIsAvailable is false during a full-screen game or a presentation, and while the screen is locked.
func (d *Desktop) PersonIsAvailable() bool {
	const notPresent, presenting = 1, 4 // QUNS_NOT_PRESENT to QUNS_PRESENTATION_MODE
	var state uint32
	call(shell32, "SHQueryUserNotificationState", uintptr(unsafe.Pointer(&state)))
	return state < notPresent || state > presenting
}

// ShowFailure shows a message box, which needs no icon, and waits until it is closed.
func (d *Desktop) ShowFailure(title, text string) {
	_, _ = windows.MessageBox(0, wide(text), wide(title), windows.MB_ICONERROR|windows.MB_SETFOREGROUND) // It is the last resort.
}

// AskToNotify does nothing: notifications need no permission here.
func (d *Desktop) AskToNotify() {}
