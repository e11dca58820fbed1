package feed

import (
	"context"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

const (
	// checkEvery is how often a feed checks what it has delivered.
	checkEvery = 2 * time.Second
	// stuckAfter is how long a round may run before nobody waits for its feed.
	stuckAfter = time.Second
	// hungAfter is how long a round may run before the feed shows a problem.
	hungAfter = 10 * time.Second
)

// rounds lets others ask a feed's goroutine for one more round of its work, and wait for that.
type rounds struct {
	wanted chan struct{}

	mu sync.Mutex
	// next is closed when the round that starts next has ended.
	next chan struct{}
	// startedAt is zero between rounds.
	startedAt time.Time
	// overdue is set from when a wait runs out until the running round ends.
	overdue bool
}

func (r *rounds) init() { r.wanted, r.next = make(chan struct{}, 1), make(chan struct{}) }

// request never blocks. It returns a channel that is closed when a round that starts after this call has ended.
func (r *rounds) request() <-chan struct{} {
	r.mu.Lock()
	defer r.mu.Unlock()
	select {
	case r.wanted <- struct{}{}:
	default:
	}
	return r.next
}

func (r *rounds) do(round func()) {
	r.mu.Lock()
	ended := r.next
	r.next, r.startedAt = make(chan struct{}), time.Now()
	r.mu.Unlock()
	round()
	r.mu.Lock()
	r.startedAt, r.overdue = time.Time{}, false
	r.mu.Unlock()
	close(ended)
}

func (r *rounds) runningFor() time.Duration {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.startedAt.IsZero() {
		return 0
	}
	return time.Since(r.startedAt)
}

func (r *rounds) stuck() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.overdue || !r.startedAt.IsZero() && time.Since(r.startedAt) > stuckAfter
}

func (r *rounds) markOverdue() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.overdue = !r.startedAt.IsZero()
}

// nextCheck fires at the same moment for all feeds, so that the idle keeper wakes once for them all.
func nextCheck() <-chan time.Time {
	return time.After(time.Until(time.Now().Truncate(checkEvery).Add(checkEvery)))
}

// keepUp calls deliver with the current token until ctx ends: at once, on each new token, and every [checkEvery].
// What deliver returns is the feed's problem.
func (f *feed) keepUp(ctx context.Context, deliver func(token string) problem) {
	for ctx.Err() == nil {
		f.rounds.do(func() {
			if token, err := f.hub.accounts.Current(f.account); err != nil {
				f.report(problem{text: phrase.Explain(err).Message, lacksToken: true})
			} else {
				f.report(deliver(token))
			}
		})
		select {
		case <-ctx.Done():
		case <-f.rounds.wanted:
		case <-nextCheck():
		}
	}
}

// TokenChanged has the account's feeds deliver its current token, each on its own goroutine. It never blocks.
func (h *Hub) TokenChanged(accountID string) {
	for _, f := range h.selectFeeds(func(r record) bool { return r.Account == accountID }) {
		f.rounds.request()
	}
}

// AwaitWritten returns when each of the account's files holds the current token or has a problem, or when ctx ends.
// It does not wait for a feed whose earlier write is stuck.
func (h *Hub) AwaitWritten(ctx context.Context, accountID string) {
	h.awaitRounds(ctx, func(r record) bool { return r.Account == accountID && storesToken(r) })
}

// awaitRounds asks each wanted feed for a round, and waits for those that are not stuck. Their kinds must work in rounds.
func (h *Hub) awaitRounds(ctx context.Context, wanted func(record) bool) {
	waits := map[*feed]<-chan struct{}{}
	for _, f := range h.selectFeeds(func(r record) bool { return wanted(r) && !r.Unconfirmed }) {
		ended := f.rounds.request()
		if !f.rounds.stuck() {
			waits[f] = ended
		}
	}
	for f, ended := range waits {
		select {
		case <-ended:
		case <-f.gone:
		case <-h.ctx.Done():
		case <-ctx.Done():
			if !isClosed(ended) {
				f.rounds.markOverdue()
			}
		}
	}
}

func isClosed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// awaitClosed reports whether all the channels were closed within the time.
func awaitClosed(patience time.Duration, channels ...<-chan struct{}) bool {
	timeout := time.After(patience)
	for _, c := range channels {
		select {
		case <-c:
		case <-timeout:
			return false
		}
	}
	return true
}
