package keeper

import (
	"net/http"
	"net/url"
	"testing"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestASignInByAddressFindsHowTheSecretIsWantedAndARefreshNeverGuesses(t *testing.T) {
	t.Parallel()
	const secret = "a+b/c="
	for way, accepts := range map[string]func(r *http.Request) bool{
		"body":      func(r *http.Request) bool { return r.PostFormValue("client_secret") == secret },
		"basic-raw": func(r *http.Request) bool { _, got, _ := r.BasicAuth(); return got == secret },
		"basic":     func(r *http.Request) bool { _, got, _ := r.BasicAuth(); return got == url.QueryEscape(secret) },
	} {
		atServer(t, func(s *server) {
			refused, closed := 0, false
			s.before = func(w http.ResponseWriter, r *http.Request) bool {
				if r.URL.Path != "/token" || accepts(r) && !closed {
					return false
				}
				refused++
				http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
				return true
			}
			request := control.SignInRequest{Provider: control.ProviderRef{Name: "acme.example"}, ClientID: "id", ClientSecret: "typo"}
			_, _, err := s.signIn(request)
			s.wantError(err, "Copy both again", auth.FieldSecret)
			request.ClientSecret = secret
			a := s.signedIn(request)
			s.reopen()
			refused = 0
			s.must(s.refresh(a.ID))
			s.signedIn(control.SignInRequest{Reconnect: a.ID})
			if closed = true; s.refresh(a.ID) == nil || refused != 1 {
				s.t.Errorf("%s: %d requests were refused, want only the last refresh", way, refused)
			}
		})
	}
}

func TestAFlowThatSendsNoSecretNeverAsksForOne(t *testing.T) {
	t.Parallel()
	const refusal = `{"error":"invalid_client","error_description":"AADSTS7000218: The request body must contain the following parameter: 'client_assertion' or 'client_secret'."}`
	atServer(t, func(s *server) {
		s.file += "[[flows]]\nkind = 'browser'\nsecret = 'none'\n"
		s.refuse("/token", 401, refusal)
		s.refuse("/common/oauth2/v2.0/token", 401, refusal)
		_, _, err := s.signIn(control.SignInRequest{ClientID: "id"})
		s.wantError(err, "change your app's type to public or desktop", "")
		_, _, err = s.signIn(control.SignInRequest{Provider: control.ProviderRef{Name: "microsoft"}, ClientID: "id"})
		s.wantError(err, "turn on “Allow public client flows”", "")
		s.before = nil
		s.signedIn(control.SignInRequest{ClientID: "id"})
	})
}

func TestADeletedApplicationLeadsToANewClientIDOrComesBack(t *testing.T) {
	t.Parallel()
	for _, refusal := range []string{`{"error":"deleted_client"}`, `{"error":"invalid_client","error_description":"The client was deleted."}`} {
		atServer(t, func(s *server) {
			request := control.SignInRequest{ClientID: "old", ClientSecret: "hush"}
			a, restored := s.signedIn(request), s.signedIn(request)
			s.refuse("/token", 401, refusal)
			for _, a := range []control.Account{a, restored} {
				s.wantError(s.refresh(a.ID), "has been deleted", "")
			}
			if mend := s.view(a).Mend; mend != control.MendReconnect {
				s.t.Errorf("the card offers %q", mend)
			}
			s.before = nil
			s.reopen()
			for _, reconnect := range []string{a.ID, ""} {
				_, _, err := s.signIn(control.SignInRequest{Reconnect: reconnect})
				s.wantError(err, "Register a new one", control.FieldClientID)
			}
			if form, err := s.keeper.DescribeAccount(s.t.Context(), a.ID); err != nil || form.ClientID != "" {
				s.t.Errorf("the window is given the client %q: %v", form.ClientID, err)
			}
			s.signedIn(control.SignInRequest{Reconnect: a.ID, ClientID: "new", ClientSecret: "hush"})
			s.must(s.refresh(restored.ID))
			for id, want := range map[string]string{a.ID: "new", restored.ID: "old"} {
				if s.signedIn(control.SignInRequest{Reconnect: id}); s.page.Get("client_id") != want {
					s.t.Errorf("a later reconnect used %v, want %s", s.page, want)
				}
			}
		})
	}
}

func TestARestoredApplicationServesTheNextAccount(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		a := s.signedIn(control.SignInRequest{ClientID: "id"})
		s.refuse("/token", 401, `{"error":"deleted_client"}`)
		s.wantError(s.refresh(a.ID), "has been deleted", "")
		s.before = nil
		s.must(s.refresh(a.ID))
		if s.signedIn(control.SignInRequest{}); s.page.Get("client_id") != "id" {
			s.t.Errorf("the consent page got %v", s.page)
		}
	})
}

func TestAServerThatSpendsTheCodeOnAWrongWayConnectsAtTheSecondTry(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		spent := false
		s.before = func(w http.ResponseWriter, r *http.Request) bool {
			if _, _, basic := r.BasicAuth(); basic {
				spent = true
				http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
				return true
			}
			if spent {
				http.Error(w, `{"error":"invalid_grant"}`, http.StatusBadRequest)
			}
			return spent
		}
		request := control.SignInRequest{Provider: control.ProviderRef{Name: "https://acme.example"}, ClientID: "id", ClientSecret: "hush"}
		_, _, err := s.signIn(request)
		s.wantError(err, "again", "")
		spent = false
		s.signedIn(request)
	})
}

func TestARefusedRevocationRemovesOnlyADeadSignIn(t *testing.T) {
	t.Parallel()
	for status, body := range map[int]string{400: `{"error":"invalid_request"}`, 401: "", 403: `{"error":"invalid_client"}`} {
		atServer(t, func(s *server) {
			live, dead := s.signedIn(control.SignInRequest{ClientID: "id"}), s.signedIn(control.SignInRequest{})
			s.refuse("/revoke", status, body)
			s.wantError(s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: live.ID}), "Remove the account without revoking", "")
			s.must(s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: live.ID, NoRevoke: true}))
			s.refuse("/token", 400, `{"error":"invalid_grant"}`)
			s.must(s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: dead.ID}))
			if left := s.keeper.Accounts(); len(left) != 0 {
				s.t.Errorf("%d left %+v", status, left)
			}
		})
	}
}
