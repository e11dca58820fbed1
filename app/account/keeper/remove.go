package keeper

import (
	"context"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Remove revokes the grant where that is possible and wanted, and deletes the account.
// If revoking fails the account stays, since without it nobody could revoke later.
func (k *Keeper) Remove(ctx context.Context, request control.RemoveRequest) error {
	a, err := k.lookUp(request.Account)
	if err != nil {
		return err
	}
	k.mu.Lock()
	revoke := !request.NoRevoke && k.revocable(a)
	needsLiveToken := a.provider.Revoke.Style == "header" || a.provider.Revoke.Token == "access" && a.Refresh != ""
	k.mu.Unlock()
	var tokenErr error
	if revoke && needsLiveToken {
		// An expired token would be taken for revoked, while its refresh token lived on.
		_, tokenErr = k.Token(ctx, a.id, 0)
	}
	k.mu.Lock()
	client, token, now := k.client(a), a.token(), k.now()
	dead := a.endReason(now) != nil || a.Hold == spent && !a.usableFor(0, now)
	k.mu.Unlock()
	if tokenErr != nil && !dead {
		return notRevoked(tokenErr)
	}
	if revoke {
		if err := client.Revoke(ctx, token); err != nil && !dead {
			if err := k.afterFailedRevocation(ctx, a, err); err != nil {
				return notRevoked(err)
			}
		}
	}
	latest, err := k.discard(a, revoke)
	if err != nil {
		return err
	}
	if revoke && latest.Access != token.Access {
		k.revokeIfRemoved(a, client, latest)
	}
	k.Log.Info("removed", "account", a.id, "revoked", revoke)
	return nil
}

// afterFailedRevocation returns nil if the sign-in turns out to be dead:
// some servers refuse to revoke a token that they have deleted.
func (k *Keeper) afterFailedRevocation(ctx context.Context, a *account, err error) error {
	refusal := phrase.Explain(err)
	if !refusal.TurnedDown() {
		return err
	}
	k.mu.Lock()
	r, provider := a.record, a.provider
	k.mu.Unlock()
	var refreshErr error
	if r.renewable() {
		refreshErr = k.refreshWith(ctx, a, attempt{why: forTest})
	} else if provider.CanCheck() {
		_, _ = k.verify(ctx, a, forTest) // It records its own result.
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	switch {
	case a.endReason(k.now()) != nil:
		return nil
	case phrase.Explain(refreshErr).Field == auth.FieldSecret:
		return refreshErr
	}
	about := phrase.With{"Provider": provider.Name}
	return phrase.Failure("{{.Provider}} does not allow this app to revoke access.", about).And(refusal.Quote).
		And(phrase.Of("Remove the account without revoking, and end its access in your {{.Provider}} settings.", about))
}

func notRevoked(cause error) error {
	return phrase.Failure("Could not revoke access, so the account was not removed.").
		Because(cause).With(control.NotRevoked)
}

// revocable reports whether the grant can be revoked without signing out another account, or another computer.
// It needs mu held.
func (k *Keeper) revocable(a *account) bool {
	if a.Hold.isElsewhere() || a.WasMoved && a.provider.Revoke.WholeGrant {
		return false
	}
	for _, other := range k.accounts {
		if other != a && other.sharesGrantWith(a) {
			return false
		}
	}
	return k.client(a).CanRevoke()
}

// sharesGrantWith reports whether revoking one account would end the other. Some providers give two sign-ins
// one token, and some keep one grant for each user.
func (a *account) sharesGrantWith(other *account) bool {
	sameToken := a.Access == other.Access || a.Refresh != "" && a.Refresh == other.Refresh
	samePerson := a.IsSame(other.User) && a.Client.ID == other.Client.ID
	return a.Provider == other.Provider && a.Refusal == "" && (sameToken || samePerson && a.provider.Revoke.WholeGrant)
}

// discard returns the last token that the account held.
func (k *Keeper) discard(a *account, revokeLate bool) (auth.Token, error) {
	a.writing.Lock()
	defer a.writing.Unlock()
	if err := k.Store.Delete(accountsFolder + "/" + a.id); err != nil {
		return auth.Token{}, phrase.Failure("Could not delete the account's file.").And(disk.Advice(err))
	}
	k.rememberRemoved(a.record)
	k.mu.Lock()
	defer k.mu.Unlock()
	a.removed, a.revokeLate = true, revokeLate
	delete(k.accounts, a.id)
	k.sendChange(a)
	return a.token(), nil
}

func (k *Keeper) revokeIfRemoved(a *account, client *auth.Client, token auth.Token) {
	k.mu.Lock()
	revoke := a.removed && a.revokeLate
	k.mu.Unlock()
	if !revoke {
		return
	}
	if err := client.Revoke(context.Background(), token); err != nil {
		k.Log.Warn("a token that came after its account's removal was not revoked", "reason", err)
	}
}
