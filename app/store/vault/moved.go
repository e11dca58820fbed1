package vault

// State goes once the notifications have moved.
func (l *Lock) State() Status { return l.Status() }
