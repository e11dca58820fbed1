package keeper

import (
	"cmp"
	"time"
)

const (
	// pace is the least time between background requests, so that a wake causes no burst.
	pace      = 150 * time.Millisecond
	pokeDelay = 50 * time.Millisecond
	// unknownExpiryRefresh is just under the hour that such tokens most often last.
	unknownExpiryRefresh = 50 * time.Minute
	// graceWindow is how long providers that forgive a repeated refresh do so.
	graceWindow = time.Minute
)

// refreshAt is when the background refresh is due, or zero for never.
func (a *account) refreshAt(now time.Time) time.Time {
	switch {
	case !a.renewable() || a.Refusal != "" || a.holdAt(now) != "":
		return time.Time{}
	case a.trouble.count > 0:
		return later(a.trouble.retryAt, a.refreshFrom())
	case a.RefreshDoubt.Answers > 0: // It was failing before the restart.
		return later(a.drifted(a.IssuedAt), a.refreshFrom())
	case a.Manual:
		return time.Time{}
	}
	return later(a.drifted(a.IssuedAt).Add(a.refreshAfter()), a.refreshFrom())
}

// refreshAfter is the age at which the token is refreshed.
func (a *account) refreshAfter() time.Duration {
	wait := cmp.Or(time.Duration(a.provider.RefreshEvery), unknownExpiryRefresh)
	if !a.ExpiresAt.IsZero() {
		lifetime := a.ExpiresAt.Sub(a.IssuedAt)
		wait = lifetime - margin(lifetime, time.Duration(a.provider.RefreshMargin))
	}
	// The refresh token can be the first to run out.
	toLapse := time.Duration(a.provider.RefreshTokenLifetime)
	if !a.LapsesAt.IsZero() {
		toLapse = a.LapsesAt.Sub(a.IssuedAt)
	}
	switch {
	case !a.LapseIsFixed && toLapse > 2*clockSlack: // The other half is for a computer that is switched off.
		wait = min(wait, toLapse/2)
	case toLapse > time.Hour: // No refresh puts it off, but a late one gives a last access token.
		wait = min(wait, toLapse-margin(toLapse, 0))
	}
	return max(wait, time.Second)
}

// margin is how much of a lifetime is left when the token is refreshed.
func margin(lifetime, providersOwn time.Duration) time.Duration {
	return min(cmp.Or(providersOwn, min(max(lifetime/10, 30*time.Second), 24*time.Hour)), lifetime/2)
}

// reschedule has the schedule look at the accounts again.
func (k *Keeper) reschedule() {
	select {
	case k.poke <- struct{}{}:
	default:
	}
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
		wake = earlier(wake, k.doLocalWork(a, now))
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
	switch {
	case isDue(first.refreshAt(now), now):
		k.startRefresh(first, attempt{why: automatic}, now)
	case isDue(first.checkDueAt(now), now):
		k.startCheck(first, now)
	default:
		k.startAskingForIDs(first, now)
	}
	return pace
}

// requestAt is the account's place in the queue for a refresh, a check or its IDs, or zero for none.
func (a *account) requestAt(now time.Time) time.Time {
	if a.flight != nil {
		return time.Time{}
	}
	at := a.refreshAt(now)
	if isDue(at, now) && a.awaitsLostReply(now) {
		return time.Unix(0, 0) // Ahead of all others.
	}
	return earlier(at, earlier(a.checkDueAt(now), a.idsDueAt(now)))
}

// isDue takes a zero time for never.
func isDue(at, now time.Time) bool { return !at.IsZero() && !at.After(now) }

// awaitsLostReply reports whether the provider may have rotated, and would still forgive another try.
func (a *account) awaitsLostReply(now time.Time) bool {
	return now.Sub(a.trouble.unsureSince) < graceWindow || a.isInGrace(now)
}

// doLocalWork starts the work that needs no network, and returns when to look again, or zero.
func (k *Keeper) doLocalWork(a *account, now time.Time) (again time.Time) {
	if a.unsaved() {
		if !a.saveAt.After(now) {
			a.saveAt = now.Add(saveRetry)
			k.work.Go(func() { k.resave(a) })
		}
		again = a.saveAt
	}
	again = earlier(again, k.holdIfSpent(a, now))
	if a.validFor(0, now) {
		again = earlier(again, a.expiry())
	} else if state, _ := a.state(now); state != a.announced.State { // Expiry alone can change it.
		k.announce(a)
	}
	k.noteIfRanOut(a, now)
	return again
}
