package signin_test

import (
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
	"tokentray/auth/phrase"
)

const bob = `{"sub":"2","name":"Bob"}`

func TestASecondAccountGetsTheChooserAndOnePersonTwiceIsSaidAndCanBeFixed(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		s.File += acme.Chooser
		first := s.SignedIn(control.SignInRequest{ClientID: "id"})
		s.WantChooser(false)
		bot := s.SignedIn(control.SignInRequest{Name: "bot"})
		s.WantChooser(true)
		s.WantText(bot.Problem, "the same user as your account “Acme”")

		s.Person = bob
		_, signIn, err := s.SignIn(control.SignInRequest{Reconnect: bot.ID})
		s.WantChooser(true)
		s.WantError(err, "as “Bob”, but this account was “Ann”", "")
		fixed, err := s.SignIns.Accept(signIn)
		if err != nil || strings.Contains(fixed.Problem.String(), "same user") || fixed.Name != "bot" || fixed.Identity != "Bob" {
			s.T.Errorf("got %+v and %v", fixed, err)
		}

		s.Person = `{"sub":"3","name":"Ann"}`
		s.WantText(s.SignedIn(control.SignInRequest{}).Problem, "")
		s.Person = `{"sub":"1","name":"Ann"}`
		for _, choose := range []bool{false, true} {
			s.SignedIn(control.SignInRequest{Reconnect: first.ID, ChooseAccount: choose})
			s.WantChooser(choose)
		}
	})
}

func TestADeadSignInGoesToSomeoneElseOnlyWithAYes(t *testing.T) {
	t.Parallel()
	const ann = `{"sub":"1","name":"Ann"}`
	for _, c := range []struct{ before, after, question string }{
		{ann, `{"sub":"1","name":"Anna"}`, ""},
		{ann, bob, "as “Bob”"},
		{ann, `{"sub":"2","name":"Ann"}`, "as a different user"},
		{ann, `{"error":"busy"}`, "Could not check"},
		{`{"name":"Ann"}`, `{"name":"Anna"}`, "as “Anna”"},
	} {
		acme.Run(t, func(s *acme.Server) {
			s.Person = c.before
			a := s.SignedIn(control.SignInRequest{ClientID: "id"})
			s.Refuse("/token", 400, `{"error":"invalid_grant"}`)
			s.WantError(s.Refresh(a.ID), "Reconnect the account", "")
			s.Before, s.Person = nil, c.after
			_, signIn, err := s.SignIn(control.SignInRequest{Reconnect: a.ID})
			if s.WantError(err, c.question, ""); c.question != "" {
				if token, _ := s.Keeper.Token(s.T.Context(), a.ID, 0); token != "" || phrase.Explain(err).Fault != control.OtherPerson {
					s.T.Errorf("%+v: the token %q is out, after %v", c, token, err)
				}
				_, err = s.SignIns.Accept(signIn)
				s.Must(err)
			}
			if _, again := s.SignIns.Accept(signIn); again == nil || s.View(a).State != control.Connected || len(s.Keeper.Accounts()) != 1 {
				s.T.Errorf("%+v: got %+v, and a second yes gave %v", c, s.Keeper.Accounts(), again)
			}
		})
	}
}

func TestUserIDsThatDifferByAppCountAsOnePerson(t *testing.T) {
	t.Parallel()
	for clientID, question := range map[string]string{"second": "", "first": "as a different user"} {
		acme.Run(t, func(s *acme.Server) {
			s.Person = `{"sub":"1","name":"Ann","email":"ann@example.com"}`
			a := s.SignedIn(control.SignInRequest{ClientID: "first"})
			s.Person = `{"sub":"2","name":"Ann","email":"ann@example.com"}`
			_, _, err := s.SignIn(control.SignInRequest{Reconnect: a.ID, ClientID: clientID, ChooseAccount: true})
			s.WantError(err, question, "")
		})
	}
}
