// Package follow keeps the sources that the person has added to OBS up to date.
// While they are, it holds no connection and no timer.
//
// Start at [Session.Show] for how a source gets there, and at [Follower.Run] for how it is followed.
package follow

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
	"tokentray/auth/phrase"
)

const (
	// patience is how long an edit waits for OBS to take it, before leaving that to the background.
	patience = 3 * time.Second
	// Retries fall on whole multiples of retryEvery, when the keeper is awake anyway.
	retryEvery = 4 * time.Second
	// passwordRetry is longer, because OBS logs each wrong password and may announce it.
	passwordRetry = time.Minute
)

// Feeds is what the follower needs of the list of feeds.
type Feeds interface {
	// Followed returns the sources of the feeds that have been added to OBS.
	Followed() []Source
	Source(id string) (Source, error)
	// Login is what the person had to type to reach OBS.
	Login() control.OBSLogin
	// Added and Updated store what OBS has been given.
	Added(id, location string, typed control.OBSLogin) error
	Updated(id, location string) error
}

// Source is one feed as OBS should show it.
type Source struct {
	obs.Source
	ID string
	// Location is the feed's address or path, and Given the one that OBS last got.
	Location, Given string
}

func (s Source) isBehind() bool { return s.Given != s.Location }

// Follower talks to one OBS at a time.
type Follower struct {
	feeds   Feeds
	find    func() obs.Finder
	changed func()
	// turn is full while something talks to OBS.
	turn  chan struct{}
	woken chan struct{}
	// reload is set from [Follower.Reload] until OBS has reloaded the overlays.
	reload atomic.Bool

	mu    sync.Mutex
	fault phrase.Fault
}

// New returns a follower, which calls changed when its [Follower.Problem] does.
func New(feeds Feeds, find func() obs.Finder, changed func()) *Follower {
	return &Follower{feeds: feeds, find: find, changed: changed, turn: make(chan struct{}, 1), woken: make(chan struct{}, 1)}
}

// Run follows until ctx ends.
func (f *Follower) Run(ctx context.Context) {
	for {
		var retry <-chan time.Time
		switch fault := f.update(ctx); fault {
		case "":
		case control.OBSPassword, phrase.Failed:
			retry = time.After(passwordRetry)
		default:
			retry = time.After(time.Until(time.Now().Truncate(retryEvery).Add(retryEvery)))
		}
		select {
		case <-ctx.Done():
			return
		case <-f.woken:
		case <-retry:
		}
	}
}

// Reload has OBS load our overlays again, which it never does by itself. It never blocks.
func (f *Follower) Reload() {
	f.reload.Store(true)
	f.wake()
}

// CatchUp follows a change of key, port or path, so that an OBS that is running has it when the change returns.
func (f *Follower) CatchUp(ctx context.Context) {
	if len(f.due(false)) == 0 {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if f.update(ctx) != "" {
		f.wake()
	}
}

// Problem says why some source is out of date, if one is.
func (f *Follower) Problem() phrase.Text {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch f.fault {
	case "":
		return nil
	case control.OBSPassword, phrase.Failed:
		return phrase.Of("Could not update this feed in OBS, because OBS rejected the connection. Add the feed to OBS again.")
	}
	return phrase.Of("This feed is not updated in OBS yet. It will be as soon as OBS is running with its WebSocket server on.")
}

func (f *Follower) takeTurn(ctx context.Context) error {
	select {
	case f.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (f *Follower) endTurn() { <-f.turn }

func (f *Follower) wake() {
	select {
	case f.woken <- struct{}{}:
	default:
	}
}

// due returns the sources that are out of date, and with reload every overlay.
func (f *Follower) due(reload bool) []Source {
	return slices.DeleteFunc(f.feeds.Followed(), func(s Source) bool {
		_, isBrowser := s.Source.(obs.Browser)
		return !s.isBehind() && (!reload || !isBrowser)
	})
}

// update connects only if there is something to do. It returns what kept it from that, if it must be tried again.
func (f *Follower) update(ctx context.Context) phrase.Fault {
	if f.takeTurn(ctx) != nil {
		return control.OBSSilent
	}
	defer f.endTurn()
	reload := f.reload.Swap(false)
	fault := phrase.Explain(f.updateSources(ctx, f.due(reload))).Fault
	switch {
	case reload && fault == control.OBSSilent: // It is loading its scenes, and may have found the port closed.
		f.reload.Store(true)
	case len(f.due(false)) == 0: // An OBS that starts later needs no reload.
		fault = ""
	}
	f.mu.Lock()
	news := f.fault != fault
	f.fault = fault
	f.mu.Unlock()
	if news {
		f.changed()
	}
	return fault
}

func (f *Follower) updateSources(ctx context.Context, sources []Source) error {
	if len(sources) == 0 {
		return nil
	}
	// Listing the processes would only tell why OBS does not answer, and is too dear to repeat all day.
	finder := obs.Finder{Folders: f.find().Folders, Running: func() bool { return false }}
	session, err := finder.Connect(ctx, control.OBSLogin{}, f.feeds.Login())
	if err != nil {
		return err
	}
	defer session.Close()
	for _, s := range sources {
		err := session.Update(ctx, s.Source)
		if err == nil && s.isBehind() {
			err = f.feeds.Updated(s.ID, s.Location)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
