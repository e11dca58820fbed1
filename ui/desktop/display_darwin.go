package desktop

// HasDisplay is true here.
func (d *Desktop) HasDisplay() bool { return true }

// CheckDisplay finds no fault: there is no connection to a display that could fail.
func (d *Desktop) CheckDisplay() error { return nil }
