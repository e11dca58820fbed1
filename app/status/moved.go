package status

// Remind goes with app/notify.go.
func (a *Alerts) Remind(subject string, available, repeat func() bool) {
	a.reminders.start(subject, available, repeat)
}
