package app

import (
	"context"
	"runtime"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/pulse"
)

// snapshotGap merges a run of changes into one snapshot.
const snapshotGap = 50 * time.Millisecond

// trayGlance is how often streaming software is looked for while only the tray shows.
func trayGlance() time.Duration {
	if runtime.GOOS == "windows" { // There the tray does not hear that its menu opens.
		return 5 * time.Second
	}
	return 20 * time.Second
}

// watch sends a client a snapshot after each change, and a window its heart rates too.
func (s *Server) watch(ctx context.Context, isWindow bool, send func(control.Event)) {
	w, remove := s.watchers.Add(isWindow)
	defer remove()
	var tick, gapOver <-chan time.Time
	dirty := w.Dirty
	if isWindow {
		defer s.window.Left()
		tick = time.Tick(time.Second)
		// Asked at the first alert, the person may be away, and miss both the question and the alert.
		if s.settings.Get().Notifications {
			s.options.Desktop.AskToNotify()
		}
	} else if s.options.HasTray {
		tick = time.Tick(trayGlance())
	}
	var cards pulse.Cards
	defer cards.Close()
	var shown control.Snapshot
	s.lookAround() // The ticks keep up after this.
	hasTray := func() bool { return s.options.HasTray && (!isWindow || s.options.Desktop.HasTrayHost()) }
	for {
		select {
		case <-ctx.Done():
			return
		case event, open := <-w.Events:
			if !open {
				return
			}
			send(event)
		case <-gapOver:
			dirty = w.Dirty
		case <-dirty:
			shown = s.screenSnapshot()
			shown.HasTray = hasTray()
			send(control.Event{Snapshot: &shown})
			if isWindow && s.asksToQuit.Swap(false) {
				send(control.Event{Show: &control.ShowRequest{AskToQuit: true}})
			}
			if u := s.open.Load(); u != nil && isWindow {
				cards.Follow(u.relay, shown.Accounts)
			}
			// The longer the list, the more a snapshot costs everyone.
			dirty, gapOver = nil, time.After(snapshotGap+time.Duration(len(shown.Accounts))*time.Millisecond/2)
		case <-tick:
			s.streaming.Glance()
			if pulses, changed := cards.Read(); changed {
				send(control.Event{Pulses: pulses})
			}
			if !shown.HasTray && hasTray() {
				s.watchers.Changed()
			}
		}
	}
}
