package control

import "sync"

// Watchers are the clients that follow the keeper's state.
type Watchers struct {
	mu     sync.Mutex
	all    map[*Watcher]struct{}
	closed bool
}

// Watcher is the keeper's end of one [Client.Watch].
type Watcher struct {
	isWindow bool
	// Dirty has a value while the watcher needs a new snapshot.
	Dirty chan struct{}
	// Events is closed when the keeper stops.
	Events chan Event
}

// Add returns a watcher that needs its first snapshot.
func (ws *Watchers) Add(isWindow bool) (w *Watcher, remove func()) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	w = &Watcher{isWindow: isWindow, Dirty: make(chan struct{}, 1), Events: make(chan Event, 8)}
	if ws.closed {
		close(w.Events)
		return w, func() {}
	}
	if ws.all == nil {
		ws.all = map[*Watcher]struct{}{}
	}
	ws.all[w] = struct{}{}
	w.Dirty <- struct{}{}
	return w, func() {
		ws.mu.Lock()
		defer ws.mu.Unlock()
		delete(ws.all, w)
	}
}

// Changed has a new snapshot sent to every watcher. It never waits.
func (ws *Watchers) Changed() {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		select {
		case w.Dirty <- struct{}{}:
		default:
		}
	}
}

// SendToWindows reports whether there was a window.
func (ws *Watchers) SendToWindows(event Event) (found bool) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		if !w.isWindow {
			continue
		}
		found = true
		select {
		case w.Events <- event:
		default:
		}
	}
	return found
}

// Close ends every stream.
func (ws *Watchers) Close() {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for w := range ws.all {
		close(w.Events)
	}
	ws.all, ws.closed = nil, true
}
