package desktop

// HasDisplay is true here.
func (d *Desktop) HasDisplay() bool { return true }
