package keeper

import (
	"context"
	"time"

	"tokentray/auth/phrase"
)

// flightPatience is how long a caller with a good token at hand waits for the next one, which may kill it.
const flightPatience = 2 * time.Second

// Token returns an access token that is good for at least minValid, refreshing once if need be.
// Every token for use leaves through here or [Keeper.Current], so none leaves expired.
func (k *Keeper) Token(ctx context.Context, ref string, minValid time.Duration) (string, error) {
	a, err := k.lookUp(ref)
	if err != nil {
		return "", err
	}
	k.awaitConfirmation(ctx, a)
	refreshErr := k.ensure(ctx, a, minValid)

	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.now()
	switch err := a.needsSignIn(now); {
	case a.removed:
		return "", justRemoved()
	case err != nil:
		return "", err
	case a.usableFor(minValid, now):
		return a.Access, nil
	case refreshErr != nil:
		return "", phrase.Failure("Could not refresh the token, which has expired or soon will.").Because(refreshErr)
	}
	a.fellShort = a.fellShort || minValid > 0
	return "", phrase.Failure("The token is valid for only {{.Time}}, which is less than you asked for. Ask for less.",
		phrase.With{"Time": max(0, a.expiry().Sub(now)).Round(time.Second).String()})
}

// ensure does what can be done to make the token good for minValid.
func (k *Keeper) ensure(ctx context.Context, a *account, minValid time.Duration) error {
	for waited := false; ; waited = true {
		k.mu.Lock()
		now := k.now()
		f, t := a.flight, a.trouble
		hold := t.holdUntil.Sub(now)
		good := a.usableFor(a.worthRefreshingFor(minValid), now)
		hopeless := a.removed || !a.renewable() || a.Refusal != ""
		if !good && !hopeless && hold <= 0 {
			f = k.startRefresh(a, attempt{why: automatic}, now)
		}
		k.mu.Unlock()

		switch {
		case good && f != nil && t.count == 0:
			patience, cancel := context.WithTimeout(ctx, flightPatience)
			defer cancel()
			return f.wait(patience)
		case good, hopeless:
			return nil
		case f != nil:
			return f.wait(ctx)
		case waited || hold > time.Second:
			return t.fault
		}
		if err := sleep(ctx, hold); err != nil {
			return err
		}
	}
}

// AwaitRefresh returns when it is known whether the token is being replaced. The provider may end a token before
// its reply arrives, and if that reply is lost, only the next try brings the new one.
func (k *Keeper) AwaitRefresh(ctx context.Context, ref string) error {
	a, err := k.lookUp(ref)
	for err == nil {
		k.mu.Lock()
		f := a.flight
		k.mu.Unlock()
		if f != nil {
			_ = f.wait(ctx) // The account shows its result.
		}
		if !k.refreshIsImminent(a) {
			break
		}
		err = sleep(ctx, pace)
	}
	return err
}

func (k *Keeper) refreshIsImminent(a *account) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.now()
	at := a.refreshAt(now)
	if at.IsZero() || a.removed || k.ctx.Err() != nil {
		return false
	}
	return a.trouble.count == 0 && !at.After(now) || a.awaitsLostReply(now)
}

// worthRefreshingFor returns how long the token must last to be handed out with no refresh.
func (a *account) worthRefreshingFor(minValid time.Duration) time.Duration {
	if a.fellShort && minValid >= a.ExpiresAt.Sub(a.IssuedAt) {
		minValid = 0 // Another refresh would fall short too, and may kill the token that others hold.
	}
	// A token with under a second left would be dead on arrival.
	return max(minValid, min(time.Second, a.ExpiresAt.Sub(a.IssuedAt)/4))
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Current returns the access token if it is valid now, and never causes a request.
func (k *Keeper) Current(id string) (string, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	a, err := k.find(id)
	if err != nil {
		return "", err
	}
	now := k.now()
	if err := a.needsSignIn(now); err != nil {
		return "", err
	}
	if !a.usableFor(0, now) {
		return "", phrase.Failure("The token has expired, and has not been refreshed yet.")
	}
	return a.Access, nil
}

// HeartRateAccess returns where and with what token to listen for heart rate.
// Like all background work, it waits a moment after the computer wakes.
func (k *Keeper) HeartRateAccess(ctx context.Context, id string) (address, token string, err error) {
	unsettled, err := inspect(k, id, func(_ *account, now time.Time) time.Duration {
		return k.clock.settledAt.Sub(now)
	})
	if err == nil && unsettled > 0 {
		err = sleep(ctx, unsettled)
	}
	if err == nil {
		token, err = k.Token(ctx, id, 0)
	}
	return k.ProviderOf(id).HeartRateURL, token, err
}
