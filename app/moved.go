package app

import (
	"tokentray/app/control"
	"tokentray/app/system/host"
)

// This file goes with notify.go.

type watchers struct{ control.Watchers }

func (w *watchers) changed() { w.Changed() }

type window struct{ *host.Window }

func (w window) running() bool { return w.Running() }

type reminders struct{ *Server }

func (r reminders) start(subject string, available, repeat func() bool) {
	r.alerts.Remind(subject, available, repeat)
}
