package app

import (
	"context"
	"sync"
	"time"

	"tokentray/app/control"
)

// snapshotGap merges a run of changes into one snapshot.
const snapshotGap = 50 * time.Millisecond

// watchers are the clients that follow the keeper's state.
type watchers struct {
	mu     sync.Mutex
	all    map[*watcher]struct{}
	closed bool
}

type watcher struct {
	isWindow bool
	dirty    chan struct{}
	// events is closed when the keeper stops.
	events chan control.Event
}

func (ws *watchers) add(isWindow bool) (w *watcher, remove func()) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	w = &watcher{isWindow: isWindow, dirty: make(chan struct{}, 1), events: make(chan control.Event, 8)}
	if ws.closed {
		close(w.events)
		return w, func() {}
	}
	if ws.all == nil {
		ws.all = map[*watcher]struct{}{}
	}
	ws.all[w] = struct{}{}
	w.dirty <- struct{}{}
	return w, func() {
		ws.mu.Lock()
		defer ws.mu.Unlock()
		delete(ws.all, w)
	}
}

func (ws *watchers) changed() {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		select {
		case w.dirty <- struct{}{}:
		default:
		}
	}
}

// sendToWindows reports whether there was a window.
func (ws *watchers) sendToWindows(event control.Event) (found bool) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		if !w.isWindow {
			continue
		}
		found = true
		select {
		case w.events <- event:
		default:
		}
	}
	return found
}

func (ws *watchers) close() {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		close(w.events)
	}
	ws.all, ws.closed = nil, true
}

func (s *Server) watch(ctx context.Context, isWindow bool, send func(control.Event)) {
	w, remove := s.watchers.add(isWindow)
	defer remove()
	var tick, gapOver <-chan time.Time
	dirty := w.dirty
	if isWindow {
		tick = time.Tick(time.Second)
		s.askToNotify()
	} else if s.options.HasTray {
		tick = time.Tick(trayGlance())
	}
	cards := cardPulses{}
	defer cards.close()
	var shown control.Snapshot
	state := s.snapshot // Only the first looks afresh: the ticks keep up after that.
	hasTray := func() bool { return s.options.HasTray && (!isWindow || s.options.Desktop.HasTrayHost()) }
	for {
		select {
		case <-ctx.Done():
			return
		case event, open := <-w.events:
			if !open {
				return
			}
			send(event)
		case <-gapOver:
			dirty = w.dirty
		case <-dirty:
			shown, state = forScreen(state()), s.knownState
			shown.HasTray = hasTray()
			send(control.Event{Snapshot: &shown})
			if u := s.open.Load(); u != nil && isWindow {
				cards.follow(u.relay, shown.Accounts)
			}
			// The longer the list, the more a snapshot costs everyone.
			dirty, gapOver = nil, time.After(snapshotGap+time.Duration(len(shown.Accounts))*time.Millisecond/2)
		case <-tick:
			s.updateStreaming(StreamingSoftware.Glance)
			if pulses, changed := cards.read(); changed {
				send(control.Event{Pulses: pulses})
			}
			if !shown.HasTray && hasTray() {
				s.watchers.changed()
			}
		}
	}
}
