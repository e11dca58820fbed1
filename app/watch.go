package app

import (
	"context"
	"maps"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/pulse"
)

const (
	// snapshotGap merges a run of changes into one snapshot.
	snapshotGap = 50 * time.Millisecond
	// maxCardPulses bounds the sockets that an open window causes.
	maxCardPulses = 8
)

// watchers are the clients that follow the keeper's state.
type watchers struct {
	mu     sync.Mutex
	all    map[*watcher]struct{}
	closed bool
}

type watcher struct {
	isWindow bool
	dirty    chan struct{}
	// told is closed when the keeper stops.
	told chan control.Event
}

func (ws *watchers) add(isWindow bool) (w *watcher, remove func()) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	w = &watcher{isWindow: isWindow, dirty: make(chan struct{}, 1), told: make(chan control.Event, 8)}
	if ws.closed {
		close(w.told)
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

// tellWindows reports whether there was one to tell.
func (ws *watchers) tellWindows(event control.Event) (found bool) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		if !w.isWindow {
			continue
		}
		found = true
		select {
		case w.told <- event:
		default:
		}
	}
	return found
}

func (ws *watchers) close() {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		close(w.told)
	}
	ws.all, ws.closed = nil, true
}

func (s *Server) watch(ctx context.Context, isWindow bool, send func(control.Event)) {
	w, remove := s.watchers.add(isWindow)
	defer remove()
	var tick, rested <-chan time.Time
	dirty := w.dirty
	if isWindow {
		tick = time.Tick(time.Second)
	}
	cards := cardPulses{listeners: map[string]*pulse.Listener{}}
	defer cards.follow(nil, nil)
	var shown control.Snapshot
	hasTray := func() bool { return s.options.HasTray && (!isWindow || s.options.Desktop.HasTrayHost()) }
	for {
		select {
		case <-ctx.Done():
			return
		case event, open := <-w.told:
			if !open {
				return
			}
			send(event)
		case <-rested:
			dirty = w.dirty
		case <-dirty:
			shown = s.screenSnapshot()
			shown.HasTray = hasTray()
			send(control.Event{Snapshot: &shown})
			if u := s.open.Load(); u != nil && isWindow {
				cards.follow(u.relay, shown.Accounts)
			}
			// The longer the list, the more a snapshot costs everyone.
			dirty, rested = nil, time.After(snapshotGap+time.Duration(len(shown.Accounts))*time.Millisecond/2)
		case <-tick:
			if pulses, changed := cards.read(); changed {
				send(control.Event{Pulses: pulses})
			}
			if !shown.HasTray && hasTray() {
				s.watchers.changed()
			}
		}
	}
}

// cardPulses listens to the heart rates that the window's cards show.
type cardPulses struct {
	relay     *pulse.Relay
	listeners map[string]*pulse.Listener
	last      map[string]control.Pulse
}

func (c *cardPulses) follow(relay *pulse.Relay, accounts []control.Account) {
	old := c.listeners
	c.relay, c.listeners = relay, map[string]*pulse.Listener{}
	for _, a := range accounts {
		if !a.HeartRate || len(c.listeners) == maxCardPulses {
			continue
		}
		if c.listeners[a.ID] = old[a.ID]; old[a.ID] == nil {
			c.listeners[a.ID] = relay.Listen(a.ID)
		}
		delete(old, a.ID)
	}
	for _, listener := range old {
		listener.Close()
	}
}

func (c *cardPulses) read() (pulses map[string]control.Pulse, changed bool) {
	pulses = map[string]control.Pulse{}
	for id := range c.listeners {
		pulses[id] = c.relay.Latest(id).Pulse
	}
	changed, c.last = !maps.Equal(pulses, c.last), pulses
	return pulses, changed
}
