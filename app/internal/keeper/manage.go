package keeper

import (
	"context"
	"fmt"
	"strconv"
	"time"
	"unicode/utf8"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const maxNameLength = 100

// checkName returns the name cleaned, if no account but owner has it. It needs mu held.
func (k *Keeper) checkName(typed string, owner *account) (string, error) {
	name := auth.Printable(typed)
	switch other := k.named(name); {
	case name == "":
		return "", control.Failure("The name is empty. Type one.").At(control.FieldName)
	case utf8.RuneCountInString(name) > maxNameLength:
		return "", control.Failure("The name is longer than {{.Count}} characters. Shorten it.", phrase.With{"Count": strconv.Itoa(maxNameLength)}).At(control.FieldName)
	case other != nil && other != owner:
		return "", control.Failure("Another account is called “{{.Name}}”. Choose another name, or reconnect that account.",
			phrase.With{"Name": name}).At(control.FieldName)
	}
	return name, nil
}

// freeName numbers a name until no account has it. It needs mu held.
func (k *Keeper) freeName(wanted string) string {
	runes := []rune(wanted)
	stem := auth.Printable(string(runes[:min(len(runes), maxNameLength)]))
	name := stem
	for n := 2; k.named(name) != nil; n++ {
		name = fmt.Sprintf("%s %d", stem, n)
	}
	return name
}

// Edit renames an account, switches its automatic refresh, or corrects its client secret.
func (k *Keeper) Edit(ctx context.Context, change control.AccountEdit) error {
	a, err := k.lookUp(change.Account)
	if err != nil {
		return err
	}
	if change.ClientSecret != nil {
		return k.correctSecret(ctx, a, auth.Clean(*change.ClientSecret))
	}
	k.naming.Lock()
	defer k.naming.Unlock()
	var nameErr error
	err = k.edit(a, func(r *record) bool {
		if change.Name != nil {
			r.Name, nameErr = k.checkName(*change.Name, a)
		}
		if change.AutoRefresh != nil {
			r.Manual = !*change.AutoRefresh
		}
		return nameErr == nil
	}, nil)
	if nameErr != nil {
		return nameErr
	}
	return err
}

// correctSecret tries the secret with a refresh, and passes it on to the client's other accounts if it works.
// One that is not seen to work stays only in the place of one that was refused.
func (k *Keeper) correctSecret(ctx context.Context, a *account, secret string) error {
	if secret == "" {
		return control.Failure("The secret is empty. Copy it from the provider's console.").At(control.FieldSecret)
	}
	// The attempt goes on if the caller hangs up, and its result must decide all the same.
	ctx = context.WithoutCancel(ctx)
	var old string
	var wasRefused bool
	var underWay *flight
	k.setSecret(a, secret, func() { old, wasRefused, underWay = a.Client.Secret, a.clientRefused(), a.flight })
	if underWay != nil {
		_ = underWay.wait(ctx) // It left with the old secret.
	}
	err := k.Refresh(ctx, control.RefreshRequest{Account: a.id})
	if err != nil && !wasRefused {
		k.setSecret(a, old, func() {
			if a.clientRefused() { // That was the new secret's doing.
				a.trouble, a.told = trouble{}, false
			}
		})
	}
	if err == nil {
		k.mu.Lock()
		r, provider := a.record, a.provider
		k.mu.Unlock()
		r.Client.Secret = secret // The account may have been removed, or given another.
		k.shareCredentials(r, provider.TokenURL)
	}
	return err
}

// setSecret calls before with mu held, just ahead of the change.
func (k *Keeper) setSecret(a *account, secret string, before func()) {
	k.keep(a, func(r *record) bool {
		before()
		r.Client.Secret = secret
		return true
	}, func() {
		if a.trouble.count > 0 {
			a.trouble.retryAt, a.trouble.holdUntil = k.now().Add(firstRetry), time.Time{}
		}
	})
	k.changed(a.id)
}

// Remove revokes the grant where that is possible and wanted, and deletes the account.
// If revoking fails the account stays, since without it nobody could revoke later.
func (k *Keeper) Remove(ctx context.Context, request control.RemoveRequest) error {
	a, err := k.lookUp(request.Account)
	if err != nil {
		return err
	}
	k.mu.Lock()
	revoke := !request.NoRevoke && k.revocable(a)
	needsLiveToken := a.provider.Revoke.Token == "access" || a.provider.Revoke.Style == "header"
	k.mu.Unlock()
	if revoke && needsLiveToken {
		// An expired token would be taken for revoked, while its refresh token lived on.
		if _, err := k.Token(ctx, a.id, 0); err != nil && control.Explain(err).Fault != control.SignInNeeded {
			return notRevoked(err)
		}
	}
	k.mu.Lock()
	client, token, dead := k.client(a.provider, a.Client), a.token(), a.signInReason(k.now()) != nil
	k.mu.Unlock()
	if revoke {
		if err := client.Revoke(ctx, token); err != nil && !dead {
			return notRevoked(err)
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
	k.changed(a.id)
	return nil
}

func notRevoked(cause error) error {
	return control.Failure("Access could not be revoked, so the account was kept.").Because(cause).With(control.NotRevoked)
}

// revocable reports whether the grant can be revoked without signing another account out. It needs mu held.
func (k *Keeper) revocable(a *account) bool {
	for _, other := range k.accounts {
		if other != a && other.sharesGrantWith(a) {
			return false
		}
	}
	return k.client(a.provider, a.Client).CanRevoke()
}

// sharesGrantWith knows of providers that give two sign-ins one token, and of those that keep one grant for each person.
func (a *account) sharesGrantWith(other *account) bool {
	sameToken := a.Access == other.Access || a.Refresh != "" && a.Refresh == other.Refresh
	samePerson := a.Identity != "" && a.Identity == other.Identity && a.Email == other.Email && a.Client.ID == other.Client.ID
	return a.Provider == other.Provider && a.Refusal == "" && (sameToken || samePerson && a.provider.Revoke.WholeGrant)
}

// discard returns the last token that the account held.
func (k *Keeper) discard(a *account, revokeLate bool) (auth.Token, error) {
	a.writing.Lock()
	defer a.writing.Unlock()
	if err := k.Store.Delete(accountsFolder + "/" + a.id); err != nil {
		return auth.Token{}, control.Failure("The account's file could not be deleted.").And(safefile.Advice(err))
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	a.removed, a.revokeLate = true, revokeLate
	delete(k.accounts, a.id)
	return a.token(), nil
}
