package keeper

import (
	"context"
	"time"

	"tokentray/auth"
)

// This file is about a token that may have died unseen: while Tokentray was not running, on another computer, or in a
// refresh that went wrong. The provider is asked about it soon, and until it answers.

// confirmation is a question to the provider that is still open.
type confirmation struct {
	wanted bool
	// failures counts the tries that got no answer.
	failures int
	// firstTry is closed when that has ended, or has taken longer than a caller should wait. It is nil until it starts.
	firstTry <-chan struct{}
}

// askToConfirm needs mu held.
func (a *account) askToConfirm(now time.Time) {
	a.confirmation, a.checkAt = confirmation{wanted: true}, now
}

// pause is short at first, because the network often comes up after Tokentray does.
func (c confirmation) pause() time.Duration { return min(firstRetry<<min(c.failures, 8), checkRetry) }

// confirmSiblings is for a sign-in that seems to have ended: some providers end all of a user's at once.
// It needs mu held.
func (k *Keeper) confirmSiblings(a *account, now time.Time) {
	for _, other := range k.accounts {
		if other.Provider == a.Provider && other.UserID == a.UserID && !other.confirmation.wanted {
			other.askToConfirm(now)
		}
	}
}

// startCheck asks about the token in the background. It needs mu held.
func (k *Keeper) startCheck(a *account, now time.Time) {
	patience, done := context.WithTimeout(k.ctx, flightPatience)
	if a.confirmation.firstTry == nil {
		a.confirmation.firstTry = patience.Done()
	}
	a.postponeCheck(now)
	k.work.Go(func() {
		defer done()
		_, _ = k.verify(k.ctx, a, automatic) // It records its own result.
	})
}

// awaitConfirmation gives the provider a moment to say that the token is dead, before a caller gets it.
func (k *Keeper) awaitConfirmation(ctx context.Context, a *account) {
	k.mu.Lock()
	now := k.now()
	isOpen := a.confirmation.wanted && !a.checkDueAt(now).IsZero() && k.ctx.Err() == nil
	if isOpen && a.confirmation.firstTry == nil && a.flight == nil {
		k.startCheck(a, now)
	}
	firstTry := a.confirmation.firstTry
	k.mu.Unlock()
	if firstTry != nil {
		select {
		case <-firstTry:
		case <-ctx.Done():
		}
	}
}

// correctAge believes the provider's clock over this computer's, which may have been set back unseen.
func (r *revision) correctAge(checked auth.Token) (changed bool) {
	const slack = 10 * time.Second
	expiry := r.expiryBy(checked, r.now)
	excess := r.ExpiresAt.Sub(expiry)
	if changed = r.renewable() && !r.ExpiresAt.IsZero() && excess > slack; changed {
		r.shift(-excess)
	}
	return changed
}

// expiryBy is when the present token expires, going by a reply that has just come about it.
func (r *record) expiryBy(reply auth.Token, now time.Time) time.Time {
	switch {
	case reply.Lifetime > 0:
		return now.Add(reply.Lifetime)
	case r.ExpiresAt.IsZero() || reply.Date.IsZero() || r.ProviderIssuedAt.IsZero():
		return r.ExpiresAt
	}
	age := reply.Date.Sub(r.ProviderIssuedAt)
	return now.Add(r.ExpiresAt.Sub(r.IssuedAt) - age)
}
