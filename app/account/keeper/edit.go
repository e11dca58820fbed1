package keeper

import (
	"context"

	"tokentray/app/control"
)

// Edit changes what the person can change about an account.
func (k *Keeper) Edit(ctx context.Context, change control.AccountEdit) error {
	a, err := k.lookUp(change.Account)
	if err != nil {
		return err
	}
	if change.ClientSecret != nil {
		return k.correctSecret(ctx, a, *change.ClientSecret)
	}
	k.naming.Lock()
	defer k.naming.Unlock()
	defer k.moveStandIns()
	a.writing.Lock()
	defer a.writing.Unlock()
	if a.removed {
		return justRemoved()
	}
	next := k.revise(a)
	if change.Name != nil {
		if next.Name, err = k.checkName(*change.Name, a); err != nil {
			return err
		}
		next.ScreenName = next.Name
	}
	if change.AutoRefresh != nil {
		next.Manual = !*change.AutoRefresh
	}
	if change.DismissScopes {
		next.Dismissed = next.ungrantedScopes(a.provider)
	}
	if err := k.save(next); err != nil {
		return notSaved(err)
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, nil)
	k.announce(a)
	return nil
}
