// Package feed hands tokens and heart rate to other programs, through files and
// local addresses that stay the same while the token behind them changes.
//
// Start at [Hub.Add], and at kind.go for what a kind of feed is. A refresh comes in at [Hub.TokenChanged], which wakes
// the run in kind_token_file.go, and that hands the token to a [file.Writer]. This package is the list and the kinds:
// file takes care of files, port serves the addresses, and follow keeps OBS up to date.
package feed

import (
	"context"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/file"
	"tokentray/app/feed/obs"
	"tokentray/app/feed/obs/follow"
	"tokentray/app/feed/port"
	"tokentray/app/feed/pulse"
	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// startPatience is how long the start waits for the first look at each file.
	startPatience = 250 * time.Millisecond
	// stopPatience is how long quitting, an edit or a removal waits for a feed's goroutine.
	stopPatience = 2 * time.Second
)

// Accounts is what the hub needs of the keeper.
type Accounts interface {
	Account(ref string) (control.Account, error)
	Details(ref string) (control.AccountDetails, error)
	ProviderOf(id string) *auth.Provider
	Token(ctx context.Context, ref string, minValid time.Duration) (string, error)
	Current(id string) (string, error)
	Secrets() []string
}

// Surroundings is what the hub needs to know of this computer.
type Surroundings struct {
	// Folder is Tokentray's own.
	Folder    string
	FindOBS   func() obs.Finder
	Translate func(phrase.Text) string
	Disk      file.FileSystem
	Clock     file.Clock
	// PostSentry has a heart-rate file emptied after a crash. It may be nil.
	PostSentry func(path string) (dismiss func())
	// Patience replaces [control.Patience] in tests.
	Patience time.Duration
}

func (s Surroundings) overlayFolder() string { return filepath.Join(s.Folder, "overlays") }

// Hub runs the feeds of one vault.
//
// Its locks are taken in this order: a feed's changing, the turn with OBS, editing, mu. Neither editing nor mu is
// ever held while OBS or a feed's file is touched, so one slow drive delays no other feed.
type Hub struct {
	Port *port.Port
	OBS  *follow.Follower

	store    vault.Store
	accounts Accounts
	relay    *pulse.Relay
	around   Surroundings
	changed  func()
	ctx      context.Context
	cancel   context.CancelFunc
	// unreadable is why the document was left alone.
	unreadable   error
	files        *file.Files
	repaired     chan struct{}
	following    sync.WaitGroup
	commandTimes commandTimes

	// editing is held from reading the list of feeds to saving it.
	editing sync.Mutex

	mu          sync.Mutex
	feeds       []*feed
	usedUnsaved bool
	obsLogin    control.OBSLogin
}

// Start runs the stored feeds until [Hub.Stop]. It calls changed when what [Hub.List] gives has changed.
func Start(store vault.Store, accounts Accounts, relay *pulse.Relay, around Surroundings, changed func()) *Hub {
	saved, err := vault.Load[stored](store, document)
	h := &Hub{
		store: store, accounts: accounts, relay: relay, around: around, changed: changed, unreadable: err, obsLogin: saved.OBS,
		files: file.New(store, around.Disk, around.Clock), repaired: make(chan struct{}), commandTimes: usualCommandTimes(),
	}
	h.ctx, h.cancel = context.WithCancel(context.Background())
	h.OBS = follow.New(obsFeeds{h}, around.FindOBS, changed)
	h.Port = port.New(port.Config{
		Number: saved.Port, Folder: around.overlayFolder(), Token: accounts.Token, Relay: relay, Translate: around.Translate,
		Private: h.private(), Used: h.noteUse, Loading: h.askForRound, Opened: h.OBS.Reload, Changed: changed,
	})
	for _, r := range saved.Feeds {
		h.launch(h.newFeed(r))
	}
	h.publish()
	h.following.Go(func() { h.OBS.Run(h.ctx) })
	go func() {
		defer close(h.repaired)
		h.files.Repair()
	}()
	h.awaitAll(startPatience)
	return h
}

// publish tells the port and the watchers of the list as it stands. It needs editing held.
func (h *Hub) publish() {
	var served []port.Feed
	for _, r := range h.stored().Feeds {
		if about := r.describe(); hasAddress(r) && !r.Unconfirmed {
			served = append(served, port.Feed{Door: about.door, Feed: about.Feed, Size: about.size})
		}
	}
	if h.unreadable == nil && h.ctx.Err() == nil {
		h.Port.Serve(served)
	} else {
		h.Port.Close()
	}
	h.changed()
}

func (h *Hub) noteUse(id string) {
	if f, err := h.find(id); err == nil {
		f.noteUse()
	}
}

func (h *Hub) askForRound(id string) {
	if f, err := h.find(id); err == nil {
		f.rounds.request()
	}
}

// launch puts a feed to work, and on the list.
func (h *Hub) launch(f *feed) {
	f.start()
	h.mu.Lock()
	h.feeds = append(h.feeds, f)
	h.mu.Unlock()
}

func (h *Hub) awaitAll(patience time.Duration) {
	ctx, cancel := context.WithTimeout(h.ctx, patience)
	defer cancel()
	h.awaitRounds(ctx, storesToken)
}

// Stop writes the last tokens, closes the port and blanks the heart-rate files. It leaves a stuck write behind.
func (h *Hub) Stop() {
	h.awaitAll(stuckAfter)
	h.cancel()
	running := []<-chan struct{}{h.repaired}
	h.mu.Lock()
	for _, f := range h.feeds {
		if !f.rounds.stuck() {
			running = append(running, f.stopped)
		}
	}
	used := h.usedUnsaved
	h.mu.Unlock()
	awaitClosed(stopPatience, running...)
	h.following.Wait()

	h.editing.Lock()
	defer h.editing.Unlock()
	h.Port.Close()
	if used {
		_ = h.save(h.stored()) // Only the times of last use are at stake.
	}
}

func (h *Hub) stored() stored {
	h.mu.Lock()
	defer h.mu.Unlock()
	saved := stored{Port: h.Port.Chosen(), OBS: h.obsLogin}
	for _, f := range h.feeds {
		saved.Feeds = append(saved.Feeds, f.record)
	}
	return saved
}

// save needs editing held.
func (h *Hub) save(saved stored) error {
	if h.unreadable != nil {
		return h.unreadable
	}
	if !slices.ContainsFunc(saved.Feeds, inOBS) {
		saved.OBS = control.OBSLogin{}
	}
	if err := vault.Save(h.store, document, saved); err != nil {
		return phrase.Failure("Could not save the feeds.").And(disk.Advice(err))
	}
	h.mu.Lock()
	h.obsLogin = saved.OBS
	h.mu.Unlock()
	return nil
}

func everyFeed(record) bool { return true }

func storesToken(r record) bool { return r.kind.describe().storesToken }

func (h *Hub) selectFeeds(wanted func(record) bool) []*feed {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(h.feeds), func(f *feed) bool { return !wanted(f.record) })
}

// Problems describes the faults that belong to no one feed. A closed port is the problem of each feed that needs it.
func (h *Hub) Problems() []phrase.Text {
	if _, loader := h.Port.Problems(); loader != nil {
		return append(h.Unreadable(), loader)
	}
	return h.Unreadable()
}

// Unreadable says why the stored feeds cannot be read, if that is so.
func (h *Hub) Unreadable() []phrase.Text {
	if h.unreadable == nil {
		return nil
	}
	return []phrase.Text{phrase.Explain(h.unreadable).Message}
}
