package keeper

// This file compares who has signed in with the account's last person, and with the other accounts.

import (
	"cmp"
	"slices"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// isSomeoneElse goes by the provider's id, and by names only where there is none.
func (r *record) isSomeoneElse(person auth.Person, clientID string) bool {
	differs := func(old, now string) bool { return old != "" && now != "" && old != now }
	sameEmail := person.Email != "" && person.Email == r.Email
	if r.UserID == "" || person.ID == "" {
		return !sameEmail && (differs(r.Identity, person.Name) || differs(r.Email, person.Email))
	}
	// Some providers give each application its own id for a person.
	ownIDs := clientID != r.Client.ID && sameEmail && person.Name == r.Identity
	return r.UserID != person.ID && !ownIDs
}

func (r *record) isSamePerson(other *record) bool {
	if r.UserID != "" && other.UserID != "" {
		return r.UserID == other.UserID
	}
	return r.Identity != "" && r.Identity == other.Identity && r.Email == other.Email
}

// siblings returns the other accounts at the draft's server that are a person's. It needs mu held.
func (k *Keeper) siblings(d *draft) []*account {
	return slices.DeleteFunc(k.inOrder(), func(a *account) bool {
		return a.id == d.ID || a.Flow == auth.FlowApp || a.provider.TokenURL != d.provider.TokenURL
	})
}

// twinOf returns the record of another account of the same person, or nil. It needs mu held.
func (k *Keeper) twinOf(d *draft) *record {
	own := k.accounts[d.ID]
	for _, other := range k.siblings(d) {
		if own != nil && own.isSamePerson(&other.record) {
			return new(other.record)
		}
	}
	return nil
}

// expectsSomeoneElse reports whether the browser is likely to be signed in as the wrong person.
func (k *Keeper) expectsSomeoneElse(d *draft) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return d.replaces == nil && len(k.siblings(d)) > 0 || k.twinOf(d) != nil
}

func (k *Keeper) twinWarning(d *draft) phrase.Text {
	k.mu.Lock()
	twin := k.twinOf(d)
	k.mu.Unlock()
	if twin == nil {
		return nil
	}
	text := phrase.Of("This is the same user as your account “{{.Name}}”.", phrase.With{"Name": k.shownName(twin.label)})
	return text.And(phrase.Of("If you meant someone else, sign out of {{.Provider}} in the browser, and reconnect this account.", phrase.With{"Provider": d.provider.Name}))
}

// checkPerson keeps a reconnect made as someone else from the account's feeds: it returns the question that needs a yes.
// A sign-in that is well, and that nobody meant to switch, is not given up at all: the draft becomes an account of its own.
func (k *Keeper) checkPerson(d *draft, result signInResult) (question *phrase.Error) {
	if d.replaces == nil {
		return nil
	}
	k.mu.Lock()
	old, well := d.replaces.record, d.replaces.view(k.now()).Mend != control.MendReconnect
	k.mu.Unlock()
	person := result.person
	unknown := result.whoFault != nil && old.Identified && person.ID == "" && person.Name == ""
	isApp, wasApp := d.Flow == auth.FlowApp, old.Flow == auth.FlowApp
	if isApp == wasApp && (isApp || !unknown && !old.isSomeoneElse(person, d.Client.ID)) {
		return nil
	}
	d.newPerson = true
	names := phrase.With{"New": cmp.Or(person.Name, person.ID), "Old": cmp.Or(old.Identity, old.UserID)}
	switch {
	case d.acceptPerson:
		return nil
	case isApp:
		question = phrase.Failure("This is an app token, but this account was a user's sign-in.")
	case wasApp:
		question = phrase.Failure("This is a user's sign-in, but this account had an app token.")
	case unknown:
		question = phrase.Failure("Could not check that you signed in as the same user as before.").And(result.whoFault.WhileRetrying())
	case well && !d.chooseAccount:
		d.replaces, d.ID, d.Name, d.ImportedFrom = nil, newID(), "", ""
		d.caution = d.caution.And(phrase.Of("You signed in as a different user, so this was saved as a new account. The old one still works."))
		return nil
	case k.HideNames() || names["New"] == names["Old"]:
		question = phrase.Failure("You signed in as a different user than before.")
	default:
		question = phrase.Failure("You signed in as “{{.New}}”, but this account was “{{.Old}}”.", names)
	}
	return question.And(phrase.Of("If you continue, the account and its feeds will use this sign-in.")).With(control.OtherPerson)
}

// AcceptPerson saves a sign-in that ended with [control.OtherPerson].
func (k *Keeper) AcceptPerson(id string) (control.Account, error) {
	k.mu.Lock()
	var accept func() (control.Account, error)
	if s := k.signIns[id]; s != nil {
		accept, s.accept = s.accept, nil
	}
	k.mu.Unlock()
	if accept == nil {
		return control.Account{}, signInOver()
	}
	return accept()
}
