//go:build !linux

package desktop

type system struct{}

// CanOfferTray is true here.
func (d *Desktop) CanOfferTray() bool { return true }

// HasTrayHost is true here.
func (d *Desktop) HasTrayHost() bool { return true }

// CheckClipboard finds no fault: the clipboard is part of the system.
func (d *Desktop) CheckClipboard() error { return nil }

// OnSessionEnd never calls ended: here the tray hears of the session's end.
func (d *Desktop) OnSessionEnd(ended func()) {}
