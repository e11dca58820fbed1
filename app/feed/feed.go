package feed

import (
	"context"
	"reflect"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// feed is a feed at work.
type feed struct {
	hub         *Hub
	id, account string
	rounds      rounds
	// gone is closed when the feed is removed.
	gone chan struct{}

	// changing is held across an edit or the removal, and guards the two fields below it.
	changing sync.Mutex
	stop     context.CancelFunc
	// stopped is closed when the kind's run has returned. It is set with the hub's mu held too, for [Hub.Stop].
	stopped chan struct{}

	// The hub's mu guards the rest.
	record  record
	problem problem
	// failingSince is when a problem was first reported, however it has changed since.
	failingSince time.Time
	// exposure is what [Hub.AskGit] last found.
	exposure phrase.Text
}

// problem is why a feed fails. The zero value is nothing.
type problem struct {
	text phrase.Text
	// fix is the edit that ends it, if one does.
	fix control.FeedMend
	// mayBeSaving is set for what an editor causes for a moment, when it saves in two steps.
	mayBeSaving bool
	// lacksToken is set if the account had no token to deliver.
	lacksToken bool
	// isForeign is set if a file holds a value that is not ours.
	isForeign bool
	// output is a failed command's.
	output string
	// errorUntilFirstRequest is shown until the person's own overlay asks for a heart rate.
	errorUntilFirstRequest phrase.Text
}

func (h *Hub) newFeed(r record) *feed {
	f := &feed{hub: h, id: r.ID, account: r.Account, record: r, gone: make(chan struct{})}
	f.rounds.init()
	return f
}

func (f *feed) current() record {
	f.hub.mu.Lock()
	defer f.hub.mu.Unlock()
	return f.record
}

// start runs the feed's kind, after any earlier run has returned. It needs changing held.
func (f *feed) start() {
	r := f.current()
	ctx, stop := context.WithCancel(f.hub.ctx)
	earlier, stopped := f.stopped, make(chan struct{})
	f.hub.mu.Lock()
	f.stop, f.stopped = stop, stopped
	f.hub.mu.Unlock()
	go func() {
		defer close(stopped)
		if earlier != nil {
			<-earlier
		}
		if !r.Unconfirmed {
			r.kind.run(ctx, f)
		}
	}()
}

func (f *feed) report(p problem) {
	f.hub.mu.Lock()
	news := !reflect.DeepEqual(f.problem, p)
	if f.problem.text == nil || f.problem.lacksToken {
		f.failingSince = time.Now()
	}
	f.problem = p
	f.hub.mu.Unlock()
	if news {
		f.hub.changed()
	}
}

// noteUse records that the feed has delivered.
func (f *feed) noteUse() {
	now := time.Now().Round(0)
	f.hub.mu.Lock()
	// The window shows minutes, so it need not hear of every use.
	news := !now.Truncate(time.Minute).Equal(f.record.LastUsed.Truncate(time.Minute))
	f.record.LastUsed, f.hub.usedUnsaved = now, true
	f.hub.mu.Unlock()
	if news {
		f.hub.changed()
	}
}

func errNoAnswer() *phrase.Error {
	return phrase.Failure("The drive with this file is not responding. Check that it is connected.")
}
