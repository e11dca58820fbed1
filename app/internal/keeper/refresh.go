package keeper

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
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

// flight is one refresh, which every caller shares.
type flight struct {
	narrowed []string
	done     chan struct{}
	err      error
}

func (f *flight) wait(ctx context.Context) error {
	select {
	case <-f.done:
		return f.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Refresh makes or joins one attempt, and returns its result.
func (k *Keeper) Refresh(ctx context.Context, request control.RefreshRequest) error {
	for {
		f, err := k.joinRefresh(request)
		if err != nil {
			return err
		}
		// An attempt that was under way with other scopes is not the one asked for.
		if err := f.wait(ctx); err != nil || request.Scopes == nil || slices.Equal(f.narrowed, request.Scopes) {
			return err
		}
	}
}

func (k *Keeper) joinRefresh(request control.RefreshRequest) (*flight, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	a, err := k.find(request.Account)
	if err != nil {
		return nil, err
	}
	now := k.now()
	if err := a.needsSignIn(now); err != nil {
		return nil, err
	}
	if a.Refresh == "" {
		return nil, control.Failure("{{.Provider}} gave no refresh token for this sign-in, so it cannot be refreshed. The token works until it expires; reconnect for a new one.",
			phrase.With{"Provider": a.provider.Name})
	}
	narrowed := a.Narrowed
	if request.Scopes != nil {
		narrowed = request.Scopes
		if !a.provider.RefreshNarrowsScope {
			return nil, control.Failure("{{.Provider}} cannot narrow a token's permissions on refresh. Connect again with fewer.",
				phrase.With{"Provider": a.provider.Name})
		}
		if slices.ContainsFunc(narrowed, func(scope string) bool { return !slices.Contains(a.Granted, scope) }) {
			return nil, control.Failure("A refresh can only narrow what was granted: {{.Scopes}}. Connect again for more.",
				phrase.With{"Scopes": strings.Join(a.Granted, ", ")})
		}
	}
	return k.startRefresh(a, narrowed, now), nil
}

func (a *account) needsSignIn(now time.Time) error {
	if reason := a.signInReason(now); reason != nil {
		return control.Saying(reason).With(control.SignInNeeded)
	}
	return nil
}

// startRefresh returns the account's flight, starting one if there is none. It needs mu held.
func (k *Keeper) startRefresh(a *account, narrowed []string, now time.Time) *flight {
	if a.flight != nil {
		return a.flight
	}
	f := &flight{narrowed: narrowed, done: make(chan struct{})}
	if k.ctx.Err() != nil {
		f.err = Stopping()
		close(f.done)
		return f
	}
	a.flight = f
	before, generation, client, sent := a.record, a.generation, k.client(a.provider, a.Client), stamp{now, time.Now()}
	k.work.Go(func() {
		// No caller's context applies: to abandon the request could lose the only live refresh token.
		token, err := client.Refresh(context.Background(), before.token(), auth.RefreshOptions{RedirectURI: before.RedirectURI, Scopes: narrowed})
		if landed := k.land(a, generation, sent, token, err); !landed && err == nil {
			k.revokeIfRemoved(a, client, token)
		}
		if control.Explain(err).Field == control.FieldSecret {
			k.forgetRegistration(before.Provider, before.Client.ID)
		}
		k.changed(a.id)
		close(f.done)
	})
	return f
}

// Stopping is the answer to a call that comes too late.
func Stopping() error {
	return control.Failure("Tokentray is quitting. Start it again, and try once more.")
}

// land stores a flight's result, unless the account was removed or reconnected meanwhile.
func (k *Keeper) land(a *account, generation int, sent stamp, token auth.Token, err error) (landed bool) {
	fault, failed := errors.AsType[*auth.Error](err)
	k.keep(a, func(r *record) (save bool) {
		if landed = a.generation == generation; !landed {
			return false
		}
		now := k.clock.lastWall
		switch {
		case !failed:
			r.takeRefreshed(token, a.flight.narrowed, sent.earliest(now))
			r.note(now, phrase.Of("Refreshed."))
		case fault.Kind == auth.Refused:
			r.refuse(now, fault.Message)
		case token.Refresh == r.Refresh && a.trouble.count > 0 && a.trouble.fault.Message.Equal(fault.Message):
			return false
		default:
			r.Refresh = token.Refresh
			r.note(now, phrase.Of("Refresh failed.").And(fault.Message))
		}
		return true
	}, func() {
		f := a.flight
		a.flight = nil
		if landed {
			f.err = k.conclude(a, fault, sent)
		}
	})
	return landed
}

func (r *record) takeRefreshed(token auth.Token, narrowed []string, issued time.Time) {
	if !slices.Equal(narrowed, r.Narrowed) {
		r.Narrowed, r.Scopes = narrowed, narrowed
		if len(narrowed) == 0 {
			r.Scopes = r.Granted
		}
	}
	r.take(token, issued)
}

// conclude updates the account's trouble, and returns the error for the flight's callers. It needs mu held.
func (k *Keeper) conclude(a *account, fault *auth.Error, sent stamp) error {
	if fault == nil {
		a.trouble, a.told = trouble{}, false
		k.Log.Info("refreshed", "account", a.ID)
		return nil
	}
	now, t := k.now(), &a.trouble
	if t.count == 0 || !t.fault.Message.Equal(fault.Message) {
		k.Log.Warn("refresh failed", "account", a.ID, "reason", fault)
	}
	if fault.Kind == auth.Refused {
		a.trouble, a.told = trouble{}, false
		return a.needsSignIn(now)
	}
	if fault.Kind == auth.ClientRefused && !a.clientRefused() {
		a.told = false // This is news, even after an outage was told.
	}
	t.count++
	t.fault = fault
	if fault.ReplyLost && !t.lostLast {
		t.unsureSince = now
	}
	t.lostLast = fault.ReplyLost

	wait, hold := min(firstRetry<<min(t.count-1, 8), maxRetry), time.Second
	switch {
	case fault.Kind == auth.ClientRefused:
		wait, hold = min(maxRetry<<min(t.count, 8), clientRetry), time.Minute
	case now.Sub(t.unsureSince) < graceWindow/4:
		wait = min(wait, 2*firstRetry)
	}
	t.holdUntil = now.Add(max(hold, fault.RetryAfter))
	// The wait counts from the request's start: a request that timed out has waited already.
	t.retryAt = later(t.holdUntil, sent.earliest(now).Add(wait-rand.N(wait/4)))
	return control.Explain(fault)
}

func (k *Keeper) revokeIfRemoved(a *account, client *auth.Client, token auth.Token) {
	k.mu.Lock()
	revoke := a.removed && a.revokeLate
	k.mu.Unlock()
	if revoke {
		if err := client.Revoke(context.Background(), token); err != nil {
			k.Log.Warn("a token that came after its account's removal was not revoked", "reason", err)
		}
	}
}
