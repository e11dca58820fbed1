package keeper

import (
	"cmp"
	"context"
	"errors"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const identityPatience = 8 * time.Second

const (
	connected   phrase.Pattern = "Connected."
	reconnected phrase.Pattern = "Reconnected."
)

// adopt turns the draft into an account, or into the new sign-in of the one that it replaces.
// The result's Problem holds what the person should know about it. If that needs their yes, the draft holds the sign-in instead.
func (k *Keeper) adopt(d *draft, token auth.Token) (control.Account, error) {
	received := stamp{k.Wall().Round(0), time.Now()}
	ctx, cancel := context.WithTimeout(k.ctx, identityPatience)
	defer cancel()
	person, err := k.client(d.provider, d.record).Who(ctx, token)
	whoFault, _ := errors.AsType[*phrase.Error](err) // Who has no other kind of error.

	d.result = signInResult{token, received, person, whoFault}
	if question := k.checkPerson(d, d.result); question != nil {
		return control.Account{}, question
	}
	return k.finishSignIn(d)
}

func (k *Keeper) finishSignIn(d *draft) (control.Account, error) {
	k.naming.Lock()
	view, err := k.storeSignIn(d, d.result)
	k.moveStandIns()
	k.naming.Unlock()

	k.learnIDs(func(a *account) bool { return a.id == d.ID })
	if d.typedClient && !d.Registered {
		k.shareCredentials(d.record, d.provider)
	}
	view.Problem = d.caution.And(k.twinWarning(d), identityWarning(d.result.whoFault), expiryWarning(view))
	return view, err
}

// signInResult is what the provider gave.
type signInResult struct {
	token    auth.Token
	received stamp
	person   auth.Person
	whoFault *phrase.Error
}

// storeSignIn needs naming held.
func (k *Keeper) storeSignIn(d *draft, result signInResult) (control.Account, error) {
	a := cmp.Or(d.replaces, &account{id: d.ID})
	a.writing.Lock()
	defer a.writing.Unlock()
	if a.removed {
		return control.Account{}, phrase.Failure("The account was removed while you were signing in. Add it again.")
	}
	next := k.revise(a)
	if d.replaces == nil {
		next.label, next.ConnectedAt = k.newLabel(d.Name, d.provider.Name, result.person), next.now
	}
	next.takeSignIn(d, result)
	saveErr := k.save(next)

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, saveErr)
	k.admit(a, d.provider)
	d.caution = d.caution.And(a.scopeCaution())
	k.Log.Info("signed in", "account", a.id, "flow", d.Flow)
	if a.saveFault != nil {
		return a.view(k.now()), phrase.Saying(a.saveFault)
	}
	return a.view(k.now()), nil
}

// takeSignIn replaces the record with the draft's, but for what belongs to the account rather than to one sign-in.
func (r *revision) takeSignIn(d *draft, result signInResult) {
	old := r.record
	r.record = d.record
	if d.newPerson {
		old.Identity, old.Email, r.UserID, r.Login = "", "", "", ""
	}
	r.label, r.Manual, r.History, r.ConnectedAt = old.label, old.Manual, old.History, old.ConnectedAt
	r.Version, r.WasMoved = version{SignIns: old.Version.SignIns + 1}, old.WasMoved
	r.Identity, r.Email = cmp.Or(result.person.Name, old.Identity), cmp.Or(result.person.Email, old.Email)
	r.Issued = old.Issued
	r.grant = grant{Scopes: d.Requested, SignedInAt: r.now, Identified: result.whoFault == nil && d.provider.CanCheck()}
	r.ScopesUnstated = result.token.ScopesBlank
	r.take(result.token, result.received.earliest(r.now), r.now)
	r.Granted, r.LapseIsFixed = r.Scopes, d.provider.LapseIsFixed && !r.LapsesAt.IsZero()
	r.NoticeTold = dueNotice(d.provider, r.now) // The set-up has shown it.
	r.takeIDs(result.person, result.whoFault == nil)

	if d.replaces == nil {
		r.note(r.now, phrase.Of(connected))
	} else {
		r.note(r.now, phrase.Of(reconnected))
	}
	if fault := result.whoFault; fault != nil {
		r.note(r.now, identityWarning(fault))
		if fault.TurnedDown() && isMadeForChecks(r.record, d.provider) {
			r.TokenDoubt.add(r.now, fault.Message)
			r.TokenDoubt.Refreshed = r.renewable() // A refresh would give nothing newer.
		}
	}
}

func identityWarning(fault *phrase.Error) phrase.Text {
	if fault == nil {
		return nil
	}
	return phrase.Of("Could not get your name.").And(fault.WhileRetrying())
}

func expiryWarning(a control.Account) phrase.Text {
	if a.Refreshable || a.ExpiresAt.IsZero() {
		return nil
	}
	return phrase.Of("This token cannot be refreshed, so you will have to reconnect when it expires ({{.Time}}).",
		phrase.With{"Time": localTime(a.ExpiresAt)})
}

// admit gives an account with a new sign-in a clean start, and announces it. It needs both locks held.
func (k *Keeper) admit(a *account, provider *auth.Provider) {
	a.generation++
	a.provider, a.trouble, a.told, a.fellShort = provider.ForFlow(a.Flow), trouble{}, 0, false
	now := k.now()
	a.confirmation = confirmation{}
	a.postponeCheck(now)
	if a.TokenDoubt.Answers > 0 {
		a.checkAt = now.Add(a.TokenDoubt.pause())
	}
	k.accounts[a.id] = a
	k.announce(a)
}
