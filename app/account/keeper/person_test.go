package keeper

import (
	"strings"
	"testing"

	"tokentray/app/control"
)

const (
	chooser = "[chooser_params]\nforce_verify = 'true'\n"
	bob     = `{"sub":"2","name":"Bob"}`
)

func (s *server) wantChooser(want bool) {
	s.t.Helper()
	if s.page.Has("force_verify") != want {
		s.t.Errorf("the consent page got %v", s.page)
	}
}

func TestASecondAccountGetsTheChooserAndOnePersonTwiceIsSaidAndCanBeFixed(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		s.file += chooser
		first := s.signedIn(control.SignInRequest{ClientID: "id"})
		s.wantChooser(false)
		bot := s.signedIn(control.SignInRequest{Name: "bot"})
		s.wantChooser(true)
		s.wantText(bot.Problem, "the same user as your account “Acme”")

		s.person = bob
		_, signIn, err := s.signIn(control.SignInRequest{Reconnect: bot.ID})
		s.wantChooser(true)
		s.wantError(err, "as “Bob”, but this account was “Ann”", "")
		fixed, err := s.keeper.AcceptPerson(signIn)
		if err != nil || strings.Contains(fixed.Problem.String(), "same user") || fixed.Name != "bot" || fixed.Identity != "Bob" {
			s.t.Errorf("got %+v and %v", fixed, err)
		}

		s.person = `{"sub":"3","name":"Ann"}`
		s.wantText(s.signedIn(control.SignInRequest{}).Problem, "")
		s.person = `{"sub":"1","name":"Ann"}`
		for _, choose := range []bool{false, true} {
			s.signedIn(control.SignInRequest{Reconnect: first.ID, ChooseAccount: choose})
			s.wantChooser(choose)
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
		atServer(t, func(s *server) {
			s.person = c.before
			a := s.signedIn(control.SignInRequest{ClientID: "id"})
			s.refuse("/token", 400, `{"error":"invalid_grant"}`)
			s.wantError(s.refresh(a.ID), "Reconnect the account", "")
			s.before, s.person = nil, c.after
			_, signIn, err := s.signIn(control.SignInRequest{Reconnect: a.ID})
			if s.wantError(err, c.question, ""); c.question != "" {
				if token, _ := s.keeper.Token(s.t.Context(), a.ID, 0); token != "" || faultOf(err) != control.OtherPerson {
					s.t.Errorf("%+v: the token %q is out, after %v", c, token, err)
				}
				_, err = s.keeper.AcceptPerson(signIn)
				s.must(err)
			}
			if _, again := s.keeper.AcceptPerson(signIn); again == nil || s.view(a).State != control.Connected || len(s.keeper.Accounts()) != 1 {
				s.t.Errorf("%+v: got %+v, and a second yes gave %v", c, s.keeper.Accounts(), again)
			}
		})
	}
}
