package apps_test

import (
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
)

func TestADeletedApplicationLeadsToANewClientIDOrComesBack(t *testing.T) {
	t.Parallel()
	for _, refusal := range []string{`{"error":"deleted_client"}`, `{"error":"invalid_client","error_description":"The client was deleted."}`} {
		acme.Run(t, func(s *acme.Server) {
			request := control.SignInRequest{ClientID: "old", ClientSecret: "hush"}
			a, restored := s.SignedIn(request), s.SignedIn(request)
			s.Refuse("/token", 401, refusal)
			for _, a := range []control.Account{a, restored} {
				s.WantError(s.Refresh(a.ID), "has been deleted", "")
			}
			if mend := s.View(a).Mend; mend != control.MendReconnect {
				s.T.Errorf("the card offers %q", mend)
			}
			s.Before = nil
			s.Reopen()
			for _, reconnect := range []string{a.ID, ""} {
				_, _, err := s.SignIn(control.SignInRequest{Reconnect: reconnect})
				s.WantError(err, "Register a new one", control.FieldClientID)
			}
			if form, err := s.SignIns.DescribeAccount(s.T.Context(), a.ID); err != nil || form.ClientID != "" {
				s.T.Errorf("the window is given the client %q: %v", form.ClientID, err)
			}
			s.SignedIn(control.SignInRequest{Reconnect: a.ID, ClientID: "new", ClientSecret: "hush"})
			s.Must(s.Refresh(restored.ID))
			for id, want := range map[string]string{a.ID: "new", restored.ID: "old"} {
				if s.SignedIn(control.SignInRequest{Reconnect: id}); s.Page.Get("client_id") != want {
					s.T.Errorf("a later reconnect used %v, want %s", s.Page, want)
				}
			}
		})
	}
}

func TestARestoredApplicationServesTheNextAccount(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		a := s.SignedIn(control.SignInRequest{ClientID: "id"})
		s.Refuse("/token", 401, `{"error":"deleted_client"}`)
		s.WantError(s.Refresh(a.ID), "has been deleted", "")
		s.Before = nil
		s.Must(s.Refresh(a.ID))
		if s.SignedIn(control.SignInRequest{}); s.Page.Get("client_id") != "id" {
			s.T.Errorf("the consent page got %v", s.Page)
		}
	})
}

func TestARememberedSecretIsNotOfferedToAHostThatNeverHadIt(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string]string{"": "old", "refresh_url = 'https://other.example/token'": ""} {
		acme.Run(t, func(s *acme.Server) {
			s.SignedIn(control.SignInRequest{ClientID: "id", ClientSecret: "old"})
			s.File += keys
			second, err := s.Keeper.Profile(s.SignedIn(control.SignInRequest{ClientID: "id"}).ID)
			if err != nil || second.Setup.Client.Secret != want {
				s.T.Errorf("%q gave %+v and %v", keys, second.Setup.Client, err)
			}
		})
	}
}
