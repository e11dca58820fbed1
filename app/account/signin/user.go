package signin

import (
	"cmp"
	"slices"

	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// This file compares who has signed in with the account's last user, and with the other accounts.

// checkUser decides which account the sign-in is for. A reconnect that was made as another user must not reach the
// account's feeds unasked, so it returns the question to ask first. But if the account still works, and nobody meant
// to switch users, there is no question: the sign-in becomes a new account.
func (s *Attempts) checkUser(d *draft, in *keeper.SignIn) (question *phrase.Error) {
	if d.old == nil {
		return nil
	}
	old, err := s.keeper.Profile(d.old.Account.ID)
	if err != nil { // It has been removed, which saving reports.
		old = *d.old
	}
	in.Replaces = old.Account.ID

	isApp, wasApp := d.Flow == auth.FlowApp, old.Setup.Flow == auth.FlowApp
	gotNoAnswer := in.PersonFault != nil && in.Person.ID == "" && in.Person.Name == ""
	couldNotCheck := gotNoAnswer && old.Identified
	sameUser := !isApp && !wasApp && !couldNotCheck && !isAnotherUser(old, in.Person, d.Client.ID)
	if sameUser || isApp && wasApp {
		return nil
	}
	in.UserChanged = true

	stillWorks := old.Account.Mend != control.MendReconnect
	names := phrase.With{"New": cmp.Or(in.Person.Name, in.Person.ID), "Old": cmp.Or(old.User.Identity, old.User.UserID)}
	switch {
	case d.acceptPerson:
		return nil
	case isApp:
		question = phrase.Failure("This is an app token, but this account was a user's sign-in.")
	case wasApp:
		question = phrase.Failure("This is a user's sign-in, but this account had an app token.")
	case couldNotCheck:
		question = phrase.Failure("Could not check that you signed in as the same user as before.").
			And(in.PersonFault.WhileRetrying())
	case stillWorks && !d.chooseAccount:
		in.Replaces = ""
		d.caution = d.caution.And(phrase.Of("You signed in as a different user, so this was saved as a new account. The old one still works."))
		return nil
	case s.keeper.HideNames() || names["New"] == names["Old"]:
		question = phrase.Failure("You signed in as a different user than before.")
	default:
		question = phrase.Failure("You signed in as “{{.New}}”, but this account was “{{.Old}}”.", names)
	}
	return question.And(phrase.Of("If you continue, the account and its feeds will use this sign-in.")).
		With(control.OtherPerson)
}

// isAnotherUser goes by the provider's ID, and by names only where there is none.
func isAnotherUser(old keeper.Profile, person auth.Person, clientID string) bool {
	differs := func(before, now string) bool { return before != "" && now != "" && before != now }
	user := old.User
	sameEmail := person.Email != "" && person.Email == user.Email
	if user.UserID == "" || person.ID == "" {
		return !sameEmail && (differs(user.Identity, person.Name) || differs(user.Email, person.Email))
	}
	// Some providers give each app its own ID for a user.
	sameUserInAnotherApp := clientID != old.Setup.Client.ID && sameEmail && person.Name == user.Identity
	return user.UserID != person.ID && !sameUserInAnotherApp
}

// usersAt returns the accounts at the provider's server, without app tokens.
func (s *Attempts) usersAt(provider *auth.Provider) []keeper.Profile {
	return slices.DeleteFunc(s.keeper.Profiles(), func(p keeper.Profile) bool {
		return p.Setup.Flow == auth.FlowApp || p.Provider.TokenURL != provider.TokenURL
	})
}

// twinOf returns another account of the same user.
func (s *Attempts) twinOf(id string, provider *auth.Provider) (twin control.Account, found bool) {
	own, _ := s.keeper.Profile(id) // One that has gone has no user, and so no twin.
	for _, other := range s.usersAt(provider) {
		if other.Account.ID != id && own.User.IsSame(other.User) {
			return other.Account, true
		}
	}
	return twin, false
}

// expectsWrongUser reports whether the browser is likely to be signed in as the user of another account.
func (s *Attempts) expectsWrongUser(d *draft) bool {
	if d.old == nil {
		return len(s.usersAt(d.provider)) > 0
	}
	_, hasTwin := s.twinOf(d.old.Account.ID, d.provider)
	return hasTwin
}

func (s *Attempts) twinWarning(id string, provider *auth.Provider) phrase.Text {
	twin, found := s.twinOf(id, provider)
	if !found {
		return nil
	}
	name := twin.Shown(s.keeper.HideNames()).Name
	return phrase.Of("This is the same user as your account “{{.Name}}”.", phrase.With{"Name": name}).
		And(phrase.Of("If you meant someone else, sign out of {{.Provider}} in the browser, and reconnect this account.",
			phrase.With{"Provider": provider.Name}))
}
