// Package keeper keeps sign-ins alive: the accounts, their states and the schedule.
//
// To follow a refresh, read schedule.go for when it is due, refresh.go for the request, permit.go for when it must not
// be sent, refresh_result.go and save.go for its result, and announce.go for how the feeds hear of it.
// Tokens leave through [Keeper.Token], and new sign-ins come in through [Keeper.Admit].
package keeper

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"sync"
	"time"

	"tokentray/app/account/apps"
	"tokentray/app/account/catalog"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Store keeps the accounts, as [vault.Reserved] does.
type Store interface {
	vault.Store
	Reserve(name string)
	SetFlag(name string, on bool)
	HasFlag(name string) bool
}

// stoppedDocument has the time of the last stop, by which the next start notices a clock that was set back.
const stoppedDocument = "stopped"

// Config is what a keeper works with.
type Config struct {
	Store     Store
	Catalog   *catalog.Catalog
	Transport http.RoundTripper
	Log       *slog.Logger
	// Wall reads the wall clock, which can jump.
	Wall func() time.Time
	// OnChange hears that an account has a new token, shows something else, or is gone. Each call has a goroutine of
	// its own, so one that hangs delays nothing, and they come in no fixed order.
	OnChange func(account string)
	// HideNames reports whether streaming mode is on, in which messages and pages do not say who the person is.
	HideNames func() bool
}

// Keeper holds the accounts of one vault.
type Keeper struct {
	Config
	// Apps are stored and exported with the accounts, whose refreshes show which of them still work.
	Apps *apps.Book

	ctx    context.Context
	cancel context.CancelFunc
	// work counts what must finish before the keeper stops.
	work sync.WaitGroup
	// listening counts the calls of the listeners that have not returned.
	listening sync.WaitGroup
	poke      chan struct{}

	// naming is held from finding a name free to taking it.
	naming sync.Mutex
	// removing is held from reading the list of removed accounts to saving it.
	removing sync.Mutex

	// mu guards all below, and every account. It is never held across a request or a write.
	mu       sync.Mutex
	clock    clock
	accounts map[string]*account
	// unreadable holds the reason for each account file that was left alone, by document name.
	unreadable map[string]phrase.Text
	nextStart  time.Time
	stopped    bool
	// pauses counts the callers of Pause who have not resumed.
	pauses int
}

// Start loads the accounts and keeps them alive until [Keeper.Stop].
func Start(config Config) *Keeper {
	k := &Keeper{
		Config:     config,
		Apps:       apps.Open(config.Store),
		poke:       make(chan struct{}, 1),
		accounts:   map[string]*account{},
		unreadable: map[string]phrase.Text{},
	}
	k.ctx, k.cancel = context.WithCancel(context.Background())
	k.load()
	k.work.Go(k.schedule)
	return k
}

// Stop lets each refresh in flight finish, and makes a last try at what is unsaved.
func (k *Keeper) Stop() {
	k.mu.Lock()
	k.cancel()
	now, hasAccounts := k.now(), len(k.accounts) > 0
	k.mu.Unlock()
	k.work.Wait()
	k.Flush()
	if hasAccounts {
		_ = vault.Save(k.Store, stoppedDocument, now) // The next start can do without it.
	}
	k.awaitListeners()
}

func (k *Keeper) inOrder() []*account {
	return slices.SortedFunc(maps.Values(k.accounts), func(a, b *account) int {
		return cmp.Or(a.ConnectedAt.Compare(b.ConnectedAt), cmp.Compare(a.ID, b.ID))
	})
}

// find needs mu held.
func (k *Keeper) find(ref string) (*account, error) {
	if a := cmp.Or(k.accounts[ref], k.named(phrase.Printable(ref))); a != nil {
		return a, nil
	}
	var names []string
	hides := k.HideNames()
	for _, a := range k.inOrder() {
		names = append(names, a.shown(hides))
	}
	typed := phrase.Printable(ref)
	return nil, phrase.Failure("There is no account called “{{.Name}}”.", phrase.With{"Name": typed}).
		And(phrase.DidYouMean(typed, names)).And(phrase.Of("Run “tokentray list” to see the names."))
}

// inspect calls read with mu held, on the account with that ID or name.
func inspect[T any](k *Keeper, ref string, read func(a *account, now time.Time) T) (result T, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	a, err := k.find(ref)
	if err != nil {
		return result, err
	}
	return read(a, k.now()), nil
}

// inspectAll calls read with mu held, on every account, oldest first.
func inspectAll[T any](k *Keeper, read func(a *account, now time.Time) T) []T {
	k.mu.Lock()
	defer k.mu.Unlock()
	now, results := k.now(), make([]T, 0, len(k.accounts))
	for _, a := range k.inOrder() {
		results = append(results, read(a, now))
	}
	return results
}

func (k *Keeper) lookUp(ref string) (*account, error) {
	return inspect(k, ref, func(a *account, _ time.Time) *account { return a })
}

// accountsWhere calls wanted with mu held.
func (k *Keeper) accountsWhere(wanted func(*account) bool) (found []*account) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, a := range k.accounts {
		if wanted(a) {
			found = append(found, a)
		}
	}
	return found
}

// client needs either of the account's locks held.
func (k *Keeper) client(a *account) *auth.Client { return a.NewClient(a.provider, k.Transport) }

// faultOrNil is [phrase.Explain] for the result of a request, where nil stands for success.
func faultOrNil(err error) *phrase.Error {
	if err == nil {
		return nil
	}
	return phrase.Explain(err)
}
