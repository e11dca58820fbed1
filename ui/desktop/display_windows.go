package desktop

import "golang.org/x/sys/windows"

// HasDisplay is false in session 0, which has no desktop. Services run there, and so does all that OpenSSH starts.
func (d *Desktop) HasDisplay() bool {
	var session uint32
	return windows.ProcessIdToSessionId(windows.GetCurrentProcessId(), &session) != nil || session != 0
}

// CheckDisplay finds no fault: there is no connection to a display that could fail.
func (d *Desktop) CheckDisplay() error { return nil }
