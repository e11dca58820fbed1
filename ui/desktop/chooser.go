package desktop

// Choice says what the system's file dialog is to pick.
type Choice struct {
	Title string
	// Folder is set when a folder is picked, and not a file that exists.
	Folder bool
	// Action is the label of the button that picks, and Parent the X11 window that asks. Only the portal uses them.
	Action string
	Parent uintptr
}
