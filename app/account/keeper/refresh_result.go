package keeper

import (
	"math/rand/v2"
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	firstRetry = 2 * time.Second
	// maxRetry is short enough that every account is back within a minute of the network.
	maxRetry = 30 * time.Second
	// Asking again with the same wrong secret rarely helps, and can get a client blocked.
	clientRetry = time.Hour
)

// trouble is a run of failed refreshes.
type trouble struct {
	count int
	fault *phrase.Error
	// since is when the first of them was sent.
	since time.Time
	// retryAt is the next try in the background. Before holdUntil, not even a caller who needs a token causes one.
	retryAt, holdUntil time.Time
	// unsureSince is when a reply was first lost: the provider may have rotated, and its grace period is running.
	unsureSince time.Time
	lostLast    bool
}

// finishRefresh saves a flight's result and then shows it. It reports false, and changes nothing,
// if the account was removed or reconnected meanwhile.
func (k *Keeper) finishRefresh(
	a *account, f *flight, secret string, token auth.Token, fault *phrase.Error,
) (current bool) {
	a.writing.Lock()
	defer a.writing.Unlock()
	next := k.revise(a)
	current = !a.removed && a.generation == f.generation
	secretRefused := f.why == forSecret && fault != nil && fault.TurnedDown() && !fault.MayHaveSpent()

	changed := current && next.settleUnanswered(f, fault)
	if current && !secretRefused {
		var taken bool
		fault, taken = next.takeResult(f, secret, token, fault)
		changed = changed || taken
	}
	var saveErr error
	if changed {
		saveErr = k.save(next)
	}
	if saveErr == nil {
		k.Store.SetFlag(next.document(), false)
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	a.flight = nil
	if changed {
		k.install(a, next, saveErr)
	}
	switch {
	case a.removed:
		f.err = justRemoved()
	case !current:
		f.err = phrase.Failure("The account has just been reconnected, so this refresh was not used. Try again.")
	case secretRefused:
		f.err = secretNotAccepted(a.provider, fault)
	case fault == nil:
		k.refreshWorked(a)
	default:
		f.err = k.refreshFailed(a, fault, f.sent)
		f.clientRefused = a.clientRefused()
	}
	k.announce(a)
	return current
}

// takeResult returns the refresh's fault, which a reply that looked good can still turn out to have.
func (r *revision) takeResult(
	f *flight, secret string, token auth.Token, fault *phrase.Error,
) (_ *phrase.Error, changed bool) {
	if fault == nil && r.isRepeatOfDead(token) {
		fault = phrase.Failure("The provider sent the same token again, which has expired or was rejected.")
		fault.Evidence = phrase.Unexplained
	}
	// A secret that has not been seen to work may stay only in the place of one that was refused.
	newSecret := secret != f.before.Client.Secret && (fault == nil || f.why == forSecret && f.secretWasRefused)
	if newSecret {
		r.Client.Secret = secret
	}
	if fault == nil {
		if secret != "" && secret == r.Client.Secret {
			r.SpareSecret = ""
		}
		r.takeRefreshed(f, token)
		return nil, true
	}
	return fault, r.takeFailure(token, fault) || newSecret
}

func (r *revision) isRepeatOfDead(token auth.Token) bool {
	expiry := r.expiryBy(token, r.now)
	expired := !expiry.IsZero() && !expiry.After(r.now)
	return token.Access == r.Access && (expired || r.TokenDoubt.Withheld)
}

const lastToken phrase.Pattern = "The provider does not allow another refresh. The token works until it expires. Reconnect before then."

func (r *revision) takeRefreshed(f *flight, token auth.Token) {
	if !slices.Equal(f.narrowed, r.Narrowed) {
		r.Narrowed, r.Scopes = f.narrowed, f.narrowed
		if len(f.narrowed) == 0 {
			r.Scopes = r.Granted
		}
	}
	if d := &r.TokenDoubt; d.Answers > 0 && token.Access != r.Access {
		d.Reason, d.Withheld, d.Refreshed = nil, false, true
	} else if d.Answers > 0 {
		d.Refreshed = true
	}
	r.take(token, f.sent.earliest(r.now), r.now)
	r.note(r.now, phrase.Of("Refreshed."))
	if !r.renewable() {
		r.note(r.now, phrase.Of(lastToken))
	}
}

func (r *revision) takeFailure(token auth.Token, fault *phrase.Error) (changed bool) {
	if fault.Definite() && r.replyWasLost() {
		r.refuse(r.now, phrase.Of("The reply to an earlier refresh was lost, and the old refresh token no longer works. Reconnect the account.").
			And(fault.Quote))
		return true
	}
	if fault.Definite() {
		r.refuse(r.now, fault.Message)
		return true
	}
	changed = token.Refresh != r.Refresh || fault.ClientGone && !r.ClientGone
	r.ClientGone = r.ClientGone || fault.ClientGone
	r.takeRefreshToken(token, r.now)
	if fault.Doubtful() {
		r.RefreshDoubt.add(r.now, fault.WhileRetrying())
		changed = true
	}
	if text := phrase.Of("Refresh failed.").And(fault.Message); r.lastNote() != text.String() {
		r.note(r.now, text)
		changed = true
	}
	return changed
}

// refreshWorked needs mu held.
func (k *Keeper) refreshWorked(a *account) {
	a.trouble, a.confirmation = trouble{}, confirmation{}
	if a.TokenDoubt.Answers > 0 {
		a.checkAt = k.now()
	}
	k.Log.Info("refreshed", "account", a.id)
}

// refreshFailed plans the next try, and returns the error for the flight's callers. It needs mu held.
func (k *Keeper) refreshFailed(a *account, fault *phrase.Error, sent stamp) error {
	now, t := k.now(), &a.trouble
	if t.count == 0 || !t.fault.Message.Equal(fault.Message) {
		k.Log.Warn("refresh failed", "account", a.id, "reason", fault)
	}
	isFirstRefusal := fault.TurnedDown() && (t.count == 0 || !t.fault.TurnedDown())
	if isFirstRefusal && fault.Kind != phrase.ClientRefused {
		k.confirmSiblings(a, now)
	} else if fault.MayHaveSpent() && t.count == 0 {
		a.askToConfirm(now)
	}
	if a.Refusal != "" {
		a.trouble = trouble{}
		if fault.Definite() {
			return a.needsSignIn(now)
		}
		return phrase.Saying(a.endReason(now)).And(phrase.Of("The second try failed too.")).
			Because(fault).With(control.SignInNeeded)
	}
	if t.count == 0 {
		t.since = sent.earliest(now)
	}
	t.count++
	t.fault = fault
	if fault.ReplyLost && !t.lostLast {
		t.unsureSince = now
	}
	t.lostLast = fault.ReplyLost

	wait, hold := a.retryPauses(now)
	t.holdUntil = now.Add(max(hold, fault.RetryAfter))
	// The wait counts from the request's start: a request that timed out has waited already.
	next := sent.earliest(now).Add(wait - rand.N(wait/4))
	if lastChance := a.drifted(a.UnansweredSince).Add(resendWindow - 2*firstRetry); lastChance.After(now) {
		next = earlier(next, lastChance)
	}
	t.retryAt = later(t.holdUntil, next)

	if problem := a.problem(now); fault.TurnedDown() && problem.needsSignIn {
		return phrase.Saying(problem.text).With(control.SignInNeeded)
	}
	return fault
}

// retryPauses returns how long the background waits after the latest failure, and how long a caller must.
func (a *account) retryPauses(now time.Time) (wait, hold time.Duration) {
	t := a.trouble
	wait = min(firstRetry<<min(t.count-1, 8), maxRetry)
	switch {
	case a.clientRefused():
		return min(maxRetry<<min(t.count, 8), clientRetry), time.Minute
	case t.fault.Doubtful() && a.RefreshDoubt.lasts():
		return a.RefreshDoubt.pause(), a.RefreshDoubt.pause() / 4
	case now.Sub(t.unsureSince) < graceWindow/4:
		return min(wait, 2*firstRetry), time.Second
	}
	return wait, time.Second
}
