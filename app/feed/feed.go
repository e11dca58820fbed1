package feed

import (
	"context"
	"reflect"
	"slices"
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
	// exposure is what [Hub.AskGit] last found.
	exposure phrase.Text
}

// problem is why a feed fails. The zero value is nothing.
type problem struct {
	text phrase.Text
	// fix is the edit that ends it, if one does.
	fix control.FeedMend
	// isForeign is set if a file holds a value that is not ours.
	isForeign bool
	// output is a failed command's.
	output string
	// untilAsked is a failure for as long as a person's own page has asked for no heart rate.
	untilAsked phrase.Text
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

// view does no I/O.
func (f *feed) view() control.Feed {
	h := f.hub
	h.mu.Lock()
	r, failure, exposure := f.record, f.problem, f.exposure
	h.mu.Unlock()

	about := r.describe()
	v := about.Feed
	v.Output = failure.output
	if hasAddress(r) {
		v.Address = h.Port.Address(about.door)
	}
	if about.door.IsPage() {
		v.Loader = h.Port.Loader(r.ID)
	}
	portProblem, _ := h.Port.Problems()
	obsProblem := h.OBS.Problem()
	asked, pageProblem := h.Port.PageState(r.ID)
	account, err := h.accounts.Account(r.Account)
	v.Account, v.Warnings = account.Name, h.lackOfPermission(account, about.needs)
	if exposure != nil {
		v.Warnings = slices.Insert(v.Warnings, 0, control.Warning{Text: exposure})
	}
	switch {
	case err != nil:
		v.Problem = phrase.Of("Could not read this feed's account. Restore the account, or remove the feed.")
	case v.Problem != nil:
	case r.Unconfirmed:
		v.Problem, v.Mend = about.consent, control.MendImported
	case hasAddress(r) && portProblem != nil:
		v.Problem = portProblem
	case f.rounds.runningFor() > hungAfter:
		v.Problem = errNoAnswer().Message
	case failure.text != nil:
		v.Problem, v.Mend = failure.text, failure.fix
	case failure.untilAsked != nil && !asked:
		v.Problem = failure.untilAsked
	case account.State == control.NeedsSignIn:
		v.Problem = account.Problem
	case obsProblem != nil && v.InOBS && r.OBS.Given != v.Location():
		v.Problem, v.Mend = obsProblem, control.MendOBS
	case pageProblem != nil:
		v.Problem = pageProblem
	case about.heartRate:
		v.Problem = h.relay.Latest(r.Account).State.Problem()
	case about.storesToken && account.Expired(time.Now()):
		v.Problem = phrase.Of("The token in the file has expired. Refresh it.")
	}
	return v
}

func errNoAnswer() *phrase.Error {
	return phrase.Failure("The drive with this file is not responding. Check that it is connected.")
}
