package desktop

import "errors"

// Choice says what the system's file dialog is to pick. [Desktop.Choose] shows it.
type Choice struct {
	Title string
	// Folder is set when a folder is picked, and not a file that exists.
	Folder bool
	// Action is the label of the button that picks. Without one the system uses its own.
	Action string
	// Parent is the window that the dialog belongs to, as the system knows it: an X11 window or an HWND. It may be 0.
	Parent uintptr
}

// ErrNoDialog means that the system showed no file dialog, so the caller should show its own.
var ErrNoDialog = errors.New("the system has no file dialog")
