// Package feed hands tokens and heart rate to other programs, through files and
// local addresses that stay the same while the token behind them changes.
//
// Start at [Hub.Add].
package feed

import (
	"context"
	"slices"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/pulse"
	"tokentray/app/internal/safefile"
	"tokentray/app/internal/vault"
	"tokentray/auth/phrase"
)

const (
	document = "feeds"
	// retryEvery is how often a port that was taken or a file that could not be written is tried again.
	retryEvery = 3 * time.Second
)

// Accounts is what the hub needs of the keeper.
type Accounts interface {
	Account(ref string) (control.Account, error)
	Token(ctx context.Context, ref string, minValid time.Duration) (string, error)
	Current(id string) (string, error)
}

// stored is the hub's document. Its JSON, and that of record, is part of the stored format.
type stored struct {
	Port  int      `json:"port,omitempty"`
	Feeds []record `json:"feeds"`
}

type record struct {
	ID      string           `json:"id"`
	Account string           `json:"account"`
	Kind    control.FeedKind `json:"kind"`
	Path    string           `json:"path,omitempty"`
	Entry   string           `json:"entry,omitempty"`
	// Created is set when the file did not exist before, and so goes with the feed.
	Created  bool          `json:"created,omitempty"`
	Key      string        `json:"key,omitempty"`
	CORS     bool          `json:"cors,omitempty"`
	Style    control.Style `json:"style,omitzero"`
	LastUsed time.Time     `json:"last_used,omitzero"`
}

func givesHeartRate(kind control.FeedKind) bool {
	return kind == control.FeedOverlay || kind == control.FeedBPMFile
}

// feed is a record and what the running hub knows beside it.
type feed struct {
	record
	problem phrase.Text
	// ctx ends when the feed is removed or given a new key, and its connections with it.
	ctx    context.Context
	cancel context.CancelFunc
	// restyled is closed, and replaced, when the style changes.
	restyled chan struct{}
	// lease keeps the upstream socket open between polls.
	lease    *time.Timer
	leaseCtx context.Context
}

// Hub runs the feeds of one vault.
type Hub struct {
	store    vault.Store
	accounts Accounts
	relay    *pulse.Relay
	changed  func()
	ctx      context.Context
	cancel   context.CancelFunc
	workers  sync.WaitGroup
	// unreadable is why the document was left alone.
	unreadable error

	// editing is held across a change to the feeds. Take it first, then writing, then mu.
	editing sync.Mutex
	// stopServing is nil while the port is closed. It is guarded by editing.
	stopServing func()
	// writing is held across a write to a feed's file: two feeds can share one.
	writing sync.Mutex

	mu          sync.Mutex
	feeds       []*feed
	port        int
	portProblem phrase.Text
	usedUnsaved bool
}

// Start runs the stored feeds until [Hub.Stop]. It calls changed when what [Hub.List] gives has changed.
func Start(store vault.Store, accounts Accounts, relay *pulse.Relay, changed func()) *Hub {
	h := &Hub{store: store, accounts: accounts, relay: relay, changed: changed}
	h.ctx, h.cancel = context.WithCancel(context.Background())
	saved, err := vault.Load[stored](store, document)
	h.unreadable, h.port = err, saved.Port
	for _, r := range saved.Feeds {
		h.run(r)
	}
	h.syncPort()
	h.workers.Go(h.retry)
	return h
}

// run puts a feed to work.
func (h *Hub) run(r record) *feed {
	f := &feed{record: r, restyled: make(chan struct{})}
	f.ctx, f.cancel = context.WithCancel(h.ctx)
	if r.Kind == control.FeedFile {
		f.problem = phrase.Of("The file has not been written yet.")
	}
	h.mu.Lock()
	h.feeds = append(h.feeds, f)
	h.mu.Unlock()
	if r.Kind == control.FeedBPMFile {
		h.workers.Go(func() { h.followPulse(f) })
	}
	return f
}

func (h *Hub) retry() {
	for {
		h.writeTokens(func(f *feed) bool { return f.problem != nil })
		select {
		case <-h.ctx.Done():
			return
		case <-time.After(retryEvery):
		}
		h.editing.Lock()
		h.syncPort()
		h.editing.Unlock()
	}
}

// Stop closes the port and blanks the heart-rate files.
func (h *Hub) Stop() {
	h.mu.Lock()
	h.cancel()
	h.mu.Unlock()
	h.workers.Wait()
	h.editing.Lock()
	defer h.editing.Unlock()
	h.syncPort()
	if saved, used := h.stored(); used {
		_ = h.save(saved) // Only the times of last use are at stake.
	}
}

// stored also reports whether a feed has been used since the start.
func (h *Hub) stored() (saved stored, used bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	saved.Port = h.port
	for _, f := range h.feeds {
		saved.Feeds = append(saved.Feeds, f.record)
	}
	return saved, h.usedUnsaved
}

func (h *Hub) save(saved stored) error {
	if h.unreadable != nil {
		return h.unreadable
	}
	if err := vault.Save(h.store, document, saved); err != nil {
		return control.Failure("The feeds could not be saved.").And(safefile.Advice(err))
	}
	return nil
}

func (h *Hub) selectFeeds(wanted func(*feed) bool) []*feed {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(h.feeds), func(f *feed) bool { return !wanted(f) })
}

// report records a use of the feed, or why it failed.
func (h *Hub) report(f *feed, problem phrase.Text) {
	h.mu.Lock()
	now := time.Now().Round(0)
	// The window shows minutes, so it need not hear of every use.
	news := !f.problem.Equal(problem) || problem == nil && !now.Truncate(time.Minute).Equal(f.LastUsed.Truncate(time.Minute))
	if f.problem = problem; problem == nil {
		f.LastUsed, h.usedUnsaved = now, true
	}
	h.mu.Unlock()
	if news {
		h.changed()
	}
}

// Problems describes the faults that belong to no one feed.
func (h *Hub) Problems() (problems []phrase.Text) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.unreadable != nil {
		problems = append(problems, control.Explain(h.unreadable).Message)
	}
	if h.portProblem != nil {
		problems = append(problems, h.portProblem)
	}
	return problems
}

// List returns the feeds, with their addresses.
func (h *Hub) List() []control.Feed {
	views := []control.Feed{}
	for _, f := range h.selectFeeds(func(*feed) bool { return true }) {
		views = append(views, h.view(f))
	}
	return views
}

func (h *Hub) view(f *feed) control.Feed {
	h.mu.Lock()
	v := control.Feed{
		ID: f.ID, AccountID: f.Account, Kind: f.Kind, Path: f.Path, Entry: f.Entry, Address: f.address(h.port),
		CORS: f.CORS, Style: f.Style, LastUsed: f.LastUsed, Problem: f.problem,
	}
	if f.Key != "" && h.portProblem != nil {
		v.Problem = h.portProblem
	}
	h.mu.Unlock()

	account, err := h.accounts.Account(v.AccountID)
	v.Account = account.Name
	switch {
	case err != nil:
		v.Problem = phrase.Of("Its account cannot be read. Restore the account, or remove this feed.")
	case v.Problem != nil:
	case account.State == control.NeedsSignIn:
		v.Problem = account.Problem
	case givesHeartRate(v.Kind):
		v.Problem = h.relay.Latest(v.AccountID).State.Problem()
	case v.Kind == control.FeedFile && account.Expired(time.Now()):
		v.Problem = phrase.Of("The token in the file has expired. Refresh the account.")
	}
	return v
}
