package keeper

import (
	"errors"
	"time"

	"tokentray/auth"
)

const checkRetry = 5 * time.Minute

// startCheck asks the provider whether the token still works. It needs mu held.
func (k *Keeper) startCheck(a *account, now time.Time) {
	a.checkAt = now.Add(a.checkInterval())
	token, client := a.token(), k.client(a.provider, a.Client)
	k.work.Go(func() {
		_, err := client.Check(k.ctx, token)
		fault, failed := errors.AsType[*auth.Error](err)
		switch {
		case !failed:
		case fault.Kind != auth.Refused:
			k.mu.Lock()
			a.checkAt = earlier(a.checkAt, k.now().Add(max(checkRetry, fault.RetryAfter)))
			k.mu.Unlock()
		case token.Refresh != "":
			// The refresh decides whether the sign-in has ended, and records its own failure.
			_ = k.Rejected(k.ctx, a.id, token.Access)
		default:
			k.keep(a, func(r *record) bool {
				if r.Access != token.Access {
					return false
				}
				r.refuse(k.clock.lastWall, fault.Message)
				return true
			}, nil)
			k.changed(a.id)
		}
	})
}
