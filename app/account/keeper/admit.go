package keeper

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"

	"tokentray/app/account/apps"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// This file is where a finished sign-in comes in.

const identityPatience = 8 * time.Second

const (
	connected   phrase.Pattern = "Connected."
	reconnected phrase.Pattern = "Reconnected."
)

// SignIn is a token on its way to an account. [Keeper.Identify] makes one, and [Keeper.Admit] saves it.
type SignIn struct {
	// Person is who the provider says has signed in. PersonFault is why it said less, or nothing.
	Person      auth.Person
	PersonFault *phrase.Error

	// Replaces is the ID of the account that is being reconnected. Without one, Name may name the new account.
	Replaces, Name string
	// UserChanged drops what is known of the account's last user.
	UserChanged bool
	// TypedApp is set if the person typed the credentials, which other accounts can then use.
	TypedApp bool

	setup    apps.Setup
	provider *auth.Provider
	token    auth.Token
	received stamp
}

// Identify asks the provider whose token has just come. It changes no account.
func (k *Keeper) Identify(ctx context.Context, setup apps.Setup, provider *auth.Provider, token auth.Token) SignIn {
	in := SignIn{setup: setup, provider: provider, token: token, received: stamp{k.Wall().Round(0), time.Now()}}
	ctx, cancel := context.WithTimeout(ctx, identityPatience)
	defer cancel()
	person, err := setup.NewClient(provider, k.Transport).Who(ctx, token)
	in.Person, in.PersonFault = person, faultOrNil(err)
	return in
}

// Admit makes an account of the sign-in, or gives it to the one that it replaces. The result's Problem holds what the
// person should know about it. An account that cannot be saved stands all the same, and comes with the error.
func (k *Keeper) Admit(in SignIn) (control.Account, error) {
	k.naming.Lock()
	view, err := k.saveSignIn(in)
	k.moveStandIns()
	k.naming.Unlock()

	if in.TypedApp && !in.setup.Registered {
		k.shareCredentials(in.setup, in.provider)
	}
	return view, err
}

// saveSignIn needs naming held.
func (k *Keeper) saveSignIn(in SignIn) (control.Account, error) {
	removed := phrase.Failure("The account was removed while you were signing in. Add it again.")
	a := &account{id: newID()}
	if in.Replaces != "" {
		if a, _ = k.lookUp(in.Replaces); a == nil {
			return control.Account{}, removed
		}
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	if a.removed {
		return control.Account{}, removed
	}
	next := k.revise(a)
	if in.Replaces == "" {
		next.ID, next.label, next.ConnectedAt = a.id, k.newLabel(in.Name, in.provider.Name, in.Person), next.now
	}
	next.takeSignIn(in)
	saveErr := k.save(next)

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, saveErr)
	k.startAfresh(a, in.provider)
	k.Log.Info("signed in", "account", a.id, "flow", a.Flow)
	view := a.view(k.now())
	view.Problem = a.scopeCaution().And(identityWarning(in.PersonFault), expiryWarning(view))
	if a.saveFault != nil {
		return view, phrase.Saying(a.saveFault)
	}
	return view, nil
}

func newID() string { return strings.ToLower(rand.Text()[:12]) }

// takeSignIn replaces what belongs to one sign-in, and keeps what belongs to the account.
func (r *revision) takeSignIn(in SignIn) {
	answered := in.PersonFault == nil
	r.Setup, r.Version = in.setup, version{SignIns: r.Version.SignIns + 1}
	r.grant = grant{
		Scopes: r.Requested, ScopesUnstated: in.token.ScopesBlank,
		SignedInAt: r.now, Identified: answered && in.provider.CanCheck(),
	}
	r.take(in.token, in.received.earliest(r.now), r.now)
	r.Granted, r.LapseIsFixed = r.Scopes, in.provider.LapseIsFixed && !r.LapsesAt.IsZero()
	r.NoticeTold = dueNotice(in.provider, r.now) // The set-up has shown it.

	if in.UserChanged {
		r.User = User{}
	}
	r.Identity, r.Email = cmp.Or(in.Person.Name, r.Identity), cmp.Or(in.Person.Email, r.Email)
	r.takeIDs(in.Person, answered)

	if in.Replaces == "" {
		r.note(r.now, phrase.Of(connected))
	} else {
		r.note(r.now, phrase.Of(reconnected))
	}
	if fault := in.PersonFault; fault != nil {
		r.note(r.now, identityWarning(fault))
		if fault.TurnedDown() && r.canTrustRejection(in.provider) {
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
	const asGoodAsNever = 5 * 365 * 24 * time.Hour // Pulsoid's personal tokens last twenty years.
	if a.Refreshable || a.ExpiresAt.IsZero() || a.ExpiresAt.Sub(a.IssuedAt) > asGoodAsNever {
		return nil
	}
	return phrase.Of("This token cannot be refreshed, so you will have to reconnect when it expires ({{.Time}}).",
		phrase.With{"Time": localTime(a.ExpiresAt)})
}

// startAfresh gives an account with a new sign-in a clean start, and announces it. It needs both locks held.
func (k *Keeper) startAfresh(a *account, provider *auth.Provider) {
	a.generation++
	a.provider, a.trouble, a.fellShort = provider.ForFlow(a.Flow), trouble{}, false
	now := k.now()
	a.confirmation, a.idsAt, a.idsTries = confirmation{}, time.Time{}, 0
	a.postponeCheck(now)
	if a.TokenDoubt.Answers > 0 {
		a.checkAt = now.Add(a.TokenDoubt.pause())
	}
	k.accounts[a.id] = a
	k.announce(a)
}
