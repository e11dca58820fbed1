package keeper

import (
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// account is a record and what the running keeper knows beside it.
type account struct {
	// id is the record's, and never changes.
	id string

	// writing is held from copying the record to installing the copy. Take it before Keeper.mu.
	writing sync.Mutex

	// These change only with both locks held, so either is enough to read them.
	record
	// provider is as it treats the tokens of the account's flow.
	provider *auth.Provider
	// generation grows with each sign-in, so that a late result can tell that it is late.
	generation int
	removed    bool

	// Keeper.mu guards the rest.

	// revokeLate is set when tokens that arrive after the removal must be revoked too.
	revokeLate bool
	// drift is how far the clock has been set back since the record's times were written.
	drift time.Duration

	flight  *flight
	trouble trouble
	// fellShort is set once even a new token has lasted less than a caller asked for.
	fellShort bool

	// saveFault is why the record is not on disk.
	saveFault phrase.Text
	saveAt    time.Time

	checkAt      time.Time
	confirmation confirmation
	// idsAt is the earliest time for the next question about the IDs.
	idsAt    time.Time
	idsTries int

	announced      control.Account
	announcedToken string
}

// newAccount takes up a stored record. Anything may have become of its token since lastRan, which is zero if unknown.
func newAccount(r record, provider *auth.Provider, now, lastRan time.Time) *account {
	a := &account{id: r.ID, record: r, provider: provider.ForFlow(r.Flow)}
	clockWentBack := later(r.IssuedAt, lastRan).After(now.Add(clockSlack))
	if clockWentBack && r.renewable() && r.ExpiresAt.After(now) {
		a.drift = now.Sub(r.ExpiresAt) // The token's age is unknown, so it counts as expired.
	}
	if !r.UnansweredSince.IsZero() && r.Refusal == "" {
		fault := phrase.Failure("The last refresh got no answer.")
		a.trouble = trouble{count: 1, since: now, fault: fault, retryAt: now}
	}
	a.askToConfirm(now)
	a.announced, a.announcedToken = a.view(now), r.Access
	return a
}

// expiry is zero when it is unknown.
func (a *account) expiry() time.Time { return a.drifted(a.ExpiresAt) }

// refreshFrom is the earliest time at which the refresh token may be sent, or zero.
func (a *account) refreshFrom() time.Time { return a.drifted(a.RefreshFrom) }

func (a *account) drifted(t time.Time) time.Time {
	if t.IsZero() {
		return t
	}
	return t.Add(a.drift)
}

func (a *account) validFor(span time.Duration, now time.Time) bool {
	return a.ExpiresAt.IsZero() || a.expiry().After(now.Add(span))
}

// usableFor is validFor, for a token that the provider has not turned away.
func (a *account) usableFor(span time.Duration, now time.Time) bool {
	return a.validFor(span, now) && !a.TokenDoubt.Withheld
}

// clientRefused is true of a guess only once that has lasted.
func (a *account) clientRefused() bool {
	fault := a.trouble.fault
	return a.trouble.count > 0 && fault.Kind == phrase.ClientRefused && (!fault.Doubtful() || a.RefreshDoubt.lasts())
}

func (a *account) hasHeartRate() bool {
	scope := a.provider.HeartRateScope
	return a.provider.HeartRateURL != "" && (scope == "" || len(a.provider.MissingScopes([]string{scope}, a.Scopes)) == 0)
}
