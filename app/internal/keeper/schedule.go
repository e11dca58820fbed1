package keeper

import (
	"cmp"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// pace is the least time between background requests, so that a wake causes no burst.
	pace      = 150 * time.Millisecond
	pokeDelay = 50 * time.Millisecond
	// unknownExpiryRefresh is just under the hour that such tokens most often last.
	unknownExpiryRefresh = 50 * time.Minute
	checkEvery           = 6 * time.Hour
	// failuresBeforeAlert lets the network come up after a wake before anyone is told.
	failuresBeforeAlert = 4
	// graceWindow is how long providers that forgive a repeated refresh do so.
	graceWindow = time.Minute
)

// refreshAt is when the background refresh is due, or zero for never.
func (a *account) refreshAt() time.Time {
	switch {
	case a.Refresh == "" || a.Refusal != "":
		return time.Time{}
	case a.trouble.count > 0:
		return a.trouble.retryAt
	case a.Manual:
		return time.Time{}
	}
	wait := cmp.Or(a.provider.RefreshEvery, unknownExpiryRefresh)
	if !a.ExpiresAt.IsZero() {
		lifetime := a.ExpiresAt.Sub(a.IssuedAt)
		wait = lifetime - margin(lifetime, a.provider.RefreshMargin)
	}
	// The refresh token can be the first to run out.
	if lifetime := a.LapsesAt.Sub(a.IssuedAt); lifetime > time.Hour {
		wait = min(wait, lifetime-margin(lifetime, 0))
	}
	return a.IssuedAt.Add(a.drift + max(wait, time.Second))
}

// margin is how much of a lifetime is left when the token is refreshed.
func margin(lifetime, providersOwn time.Duration) time.Duration {
	return min(cmp.Or(providersOwn, min(max(lifetime/10, 30*time.Second), 24*time.Hour)), lifetime/2)
}

// checkInterval is how often to ask whether the token still works, or 0 for never.
func (a *account) checkInterval() time.Duration {
	switch {
	case a.Refusal != "" || !a.provider.CanCheck():
		return 0
	case a.Source != "" && a.provider.Validate.URL == "" && a.Flow != auth.FlowPaste:
		return 0 // An unknown provider's userinfo may refuse a token that its API takes.
	case a.Refresh == "":
		return cmp.Or(a.provider.Validate.Every, checkEvery)
	}
	return a.provider.Validate.Every
}

func (k *Keeper) schedule() {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for {
		select {
		case <-k.ctx.Done():
			return
		case <-timer.C:
		case <-k.poke:
			// Looking at every account should neither delay the caller of this change nor be done for each of many.
			if sleep(k.ctx, pokeDelay) != nil {
				return
			}
		}
		timer.Reset(k.startWhatIsDue())
	}
}

// startWhatIsDue starts at most one request, and returns how long to sleep.
func (k *Keeper) startWhatIsDue() time.Duration {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.now()
	wake := now.Add(maxSleep)
	var first *account
	var firstAt time.Time
	for _, a := range k.accounts {
		wake = earlier(wake, k.tend(a, now))
		if at := a.requestAt(now); !at.IsZero() && (first == nil || at.Before(firstAt)) {
			first, firstAt = a, at
		}
	}
	if first == nil {
		return wake.Sub(now)
	}
	if start := later(firstAt, later(k.nextStart, k.clock.settledAt)); start.After(now) {
		return earlier(wake, start).Sub(now)
	}
	k.nextStart = now.Add(pace)
	if at := first.refreshAt(); !at.IsZero() && !at.After(now) {
		k.startRefresh(first, first.Narrowed, now)
	} else {
		k.startCheck(first, now)
	}
	return pace
}

// requestAt is the account's place in the queue for a refresh or a check, or zero for none.
func (a *account) requestAt(now time.Time) time.Time {
	if a.flight != nil {
		return time.Time{}
	}
	at := a.refreshAt()
	if !at.IsZero() && !at.After(now) && now.Sub(a.trouble.unsureSince) < graceWindow {
		return time.Unix(0, 0) // Ahead of all others.
	}
	if a.checkInterval() > 0 && a.validFor(0, now) {
		at = earlier(at, later(a.checkAt, now))
	}
	return at
}

// tend starts the work that needs no network, and returns when to look again, or zero.
func (k *Keeper) tend(a *account, now time.Time) (again time.Time) {
	if a.unsaved() {
		if !a.saveAt.After(now) {
			a.saveAt = now.Add(saveRetry)
			k.work.Go(func() { k.resave(a) })
		}
		again = a.saveAt
	}
	if a.told {
		return again
	}
	if text := k.alertFor(a, now); text != nil {
		a.told = true
		k.work.Go(func() {
			if text[0].Pattern == ranOut {
				k.keep(a, func(r *record) bool { r.note(now, text); return true }, nil)
			}
			k.changed(a.id)
			k.Alert(a.id, text)
		})
	}
	if expiry := a.expiry(); expiry.After(now) {
		again = earlier(again, expiry)
	}
	return again
}

// alertFor says what the person must hear about the account, if anything.
func (k *Keeper) alertFor(a *account, now time.Time) phrase.Text {
	if reason := a.signInReason(now); reason != nil {
		return reason
	}
	if a.clientRefused() {
		return a.trouble.fault.Message
	}
	lasting := a.trouble.count >= failuresBeforeAlert || a.trouble.retryAt.Sub(now) > maxRetry
	if !lasting || a.validFor(0, now) {
		return nil
	}
	for _, other := range k.accounts {
		// One outage is one piece of news.
		if other.told && other.view(now).Mend == control.MendRetry && other.trouble.fault.Message.Equal(a.trouble.fault.Message) {
			a.told = true
			return nil
		}
	}
	return phrase.Of("The token has expired, and Tokentray keeps trying to refresh it.").And(a.trouble.fault.WhileRetrying())
}
