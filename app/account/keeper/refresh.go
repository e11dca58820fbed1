package keeper

import (
	"context"
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// attempt is what a refresh is made with.
type attempt struct {
	why purpose
	// narrowed is the scopes to ask for. Nil keeps those of the last refresh.
	narrowed []string
	// trialSecret goes with forSecret. If it is turned down, the record does not change.
	trialSecret string
}

// flight is one refresh, which every caller shares.
type flight struct {
	attempt
	// generation and before are the account's as the request left.
	generation int
	before     record
	sent       stamp
	// secretWasRefused is set if the account's own secret was failing then.
	secretWasRefused bool
	// recorded is set once this flight has saved UnansweredSince.
	recorded bool
	// heldBack is why its request was stopped before it left.
	heldBack phrase.Text

	done chan struct{}
	err  error
	// clientRefused is set if that is how it ended.
	clientRefused bool
}

func failedFlight(how attempt, err error) *flight {
	f := &flight{attempt: how, done: make(chan struct{}), err: err}
	close(f.done)
	return f
}

func (f *flight) wait(ctx context.Context) error {
	select {
	case <-f.done:
		return f.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Refresh makes or joins one attempt, and returns its result. It is the person's own, so it tries even after a refusal.
func (k *Keeper) Refresh(ctx context.Context, request control.RefreshRequest) error {
	a, err := k.lookUp(request.Account)
	if err != nil {
		return err
	}
	how := attempt{why: requested, narrowed: request.Scopes}
	if request.Force {
		how.why = forced
	}
	return k.refreshWith(ctx, a, how)
}

func (k *Keeper) refreshWith(ctx context.Context, a *account, how attempt) error {
	for {
		f, isStale, err := k.joinRefresh(a, how)
		if err != nil {
			return err
		}
		err = f.wait(ctx)
		// A flight that was already under way may not be the one asked for.
		sameScopes := how.narrowed == nil || slices.Equal(f.narrowed, how.narrowed)
		isAsAsked := !isStale && sameScopes && f.trialSecret == how.trialSecret
		if isAsAsked || ctx.Err() != nil {
			return err
		}
	}
}

// joinRefresh also reports whether the flight is for a sign-in that has been replaced.
func (k *Keeper) joinRefresh(a *account, how attempt) (f *flight, isStale bool, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.now()
	if err := a.checkRefreshable(how, now); err != nil {
		return nil, false, err
	}
	f = k.startRefresh(a, how, now)
	return f, f == a.flight && f.generation != a.generation, nil
}

func (a *account) checkRefreshable(how attempt, now time.Time) error {
	provider := phrase.With{"Provider": a.provider.Name}
	switch {
	case a.removed:
		return justRemoved()
	case !a.renewable() && a.needsSignIn(now) != nil:
		return a.needsSignIn(now)
	case !a.renewable():
		return phrase.Failure("{{.Provider}} does not allow this token to be refreshed. It works until it expires. Reconnect to get a new one.", provider)
	case len(how.narrowed) == 0: // As before, or the whole grant, which any provider can give.
	case !a.provider.RefreshNarrowsScope:
		return phrase.Failure("{{.Provider}} cannot reduce a token's permissions during a refresh. Reconnect with fewer permissions.", provider)
	case !containsAll(a.Granted, how.narrowed):
		return phrase.Failure("A refresh cannot add permissions. This account has: {{.Scopes}}. Reconnect to get more.",
			phrase.With{"Scopes": strings.Join(a.Granted, ", ")})
	}
	return nil
}

func containsAll(list, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(item string) bool { return !slices.Contains(list, item) })
}

// startRefresh returns the account's flight, starting one if there is none. Every refresh starts here.
// It needs mu held.
func (k *Keeper) startRefresh(a *account, how attempt, now time.Time) *flight {
	if how.narrowed == nil {
		how.narrowed = a.Narrowed
	}
	switch denial := a.permit(how.why, now); {
	case a.flight != nil:
		return a.flight
	case k.ctx.Err() != nil:
		return failedFlight(how, Stopping())
	case k.pauses > 0:
		return failedFlight(how,
			phrase.Failure("Tokentray is quitting, or moving its accounts. Try again in a moment."))
	case denial != nil:
		return failedFlight(how, denial)
	}
	f := &flight{
		attempt: how, generation: a.generation, before: a.record, sent: stamp{now, time.Now()},
		secretWasRefused: a.clientRefused(), done: make(chan struct{}),
	}
	a.flight = f
	client := k.client(a)
	k.work.Go(func() {
		defer close(f.done)
		ctx, cancel := k.flightContext(a, f)
		defer cancel()
		token, fault := f.send(ctx, client)
		current := k.finishRefresh(a, f, client.Secret, token, fault)
		if !current && fault == nil {
			k.revokeIfRemoved(a, client, token)
		}
		if current && f.clientRefused {
			k.Apps.Disown(f.before.Setup, fault.ClientGone)
		}
		if fault == nil && f.before.ClientGone {
			k.Apps.Restore(f.before.Setup)
		}
	})
	return f
}

// send makes the request, and leaves in the client the secret that it was last made with.
func (f *flight) send(ctx context.Context, client *auth.Client) (auth.Token, *phrase.Error) {
	refresh := func() (auth.Token, *phrase.Error) {
		token, err := f.renew(ctx, client)
		if f.heldBack != nil {
			return token, phrase.Saying(f.heldBack)
		}
		return token, faultOrNil(err)
	}
	if f.why == forSecret {
		client.Secret = f.trialSecret
		return refresh()
	}
	token, fault := refresh()
	if fault == nil || token.Refresh != f.before.Refresh || !f.before.spareSecretMayMend(fault) {
		return token, fault
	}
	own := client.Secret
	client.Secret = f.before.SpareSecret
	spareToken, spareFault := refresh()
	spareRefused := spareFault != nil && spareFault.TurnedDown() && !spareFault.MayHaveSpent()
	if own != "" && spareRefused && spareToken.Refresh == token.Refresh {
		return token, fault
	}
	return spareToken, spareFault
}

func (f *flight) renew(ctx context.Context, client *auth.Client) (auth.Token, error) {
	if f.before.Flow == auth.FlowApp {
		return client.AppToken(ctx, f.before.Requested)
	}
	options := auth.RefreshOptions{RedirectURI: f.before.Redirect(), Scopes: f.narrowed, Granted: f.before.Granted}
	return client.Refresh(ctx, f.before.token(), options)
}

// spareSecretMayMend takes any refusal as a reason to try: some providers answer a wrong secret as a dead grant.
func (r *record) spareSecretMayMend(fault *phrase.Error) bool {
	secretMayBeWrong := fault.Kind == phrase.ClientRefused || r.Client.Secret != "" && fault.TurnedDown()
	return r.SpareSecret != "" && secretMayBeWrong && !fault.MayHaveSpent()
}

// Stopping is the answer to a call that comes too late.
func Stopping() error {
	return phrase.Failure("Tokentray is quitting. Start it again, and try once more.")
}

func justRemoved() error {
	return phrase.Failure("The account has just been removed. Add it again.")
}

// Pause waits for the refreshes under way, and lets no other start until resume is called.
func (k *Keeper) Pause() (resume func()) {
	k.mu.Lock()
	k.pauses++
	var flights []*flight
	for _, a := range k.accounts {
		if a.flight != nil {
			flights = append(flights, a.flight)
		}
	}
	k.mu.Unlock()

	for _, f := range flights {
		<-f.done
	}
	return func() {
		k.mu.Lock()
		defer k.mu.Unlock()
		k.pauses--
	}
}
