package signin_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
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
		acme.Run(t, func(s *acme.Server) {
			refused, closed := 0, false
			s.Before = func(w http.ResponseWriter, r *http.Request) bool {
				if r.URL.Path != "/token" || accepts(r) && !closed {
					return false
				}
				refused++
				http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
				return true
			}
			request := control.SignInRequest{Provider: control.ProviderRef{Name: "acme.example"}, ClientID: "id", ClientSecret: "typo"}
			_, _, err := s.SignIn(request)
			s.WantError(err, "Copy both again", auth.FieldSecret)
			request.ClientSecret = secret
			a := s.SignedIn(request)
			s.Reopen()
			refused = 0
			s.Must(s.Refresh(a.ID))
			s.SignedIn(control.SignInRequest{Reconnect: a.ID})
			if closed = true; s.Refresh(a.ID) == nil || refused != 1 {
				s.T.Errorf("%s: %d requests were refused, want only the last refresh", way, refused)
			}
		})
	}
}

func TestAFlowThatSendsNoSecretNeverAsksForOne(t *testing.T) {
	t.Parallel()
	const refusal = `{"error":"invalid_client","error_description":"AADSTS7000218: The request body must contain the following parameter: 'client_assertion' or 'client_secret'."}`
	acme.Run(t, func(s *acme.Server) {
		s.File += "[[flows]]\nkind = 'browser'\nsecret = 'none'\n"
		s.Refuse("/token", 401, refusal)
		s.Refuse("/common/oauth2/v2.0/token", 401, refusal)
		_, _, err := s.SignIn(control.SignInRequest{ClientID: "id"})
		s.WantError(err, "change your app's type to public or desktop", "")
		_, _, err = s.SignIn(control.SignInRequest{Provider: control.ProviderRef{Name: "microsoft"}, ClientID: "id"})
		s.WantError(err, "turn on “Allow public client flows”", "")
		s.Before = nil
		s.SignedIn(control.SignInRequest{ClientID: "id"})
	})
}

func TestAServerThatSpendsTheCodeOnAWrongWayConnectsAtTheSecondTry(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		spent := false
		s.Before = func(w http.ResponseWriter, r *http.Request) bool {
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
		_, _, err := s.SignIn(request)
		s.WantError(err, "again", "")
		spent = false
		s.SignedIn(request)
	})
}

func TestASecretIsDroppedWhenAVariableChangesTheTokenServer(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		s.File = strings.ReplaceAll(acme.PlainFile, "acme.example", "{site}") + "[[variables]]\nname = 'site'\nlabel = 'Site'\nkind = 'host'\nsuffixes = ['.acme.example']\n"
		a := s.SignedIn(control.SignInRequest{ClientID: "id", ClientSecret: "hush", Values: map[string]string{"site": "one.acme.example"}})
		var sent url.Values
		s.Before = func(_ http.ResponseWriter, r *http.Request) bool {
			_, secret, _ := r.BasicAuth()
			sent = url.Values{r.URL.Host: {secret + r.PostFormValue("client_secret")}}
			return false
		}
		s.SignedIn(control.SignInRequest{Reconnect: a.ID, ClientID: "id", Values: map[string]string{"site": "two.acme.example"}})
		if !sent.Has("two.acme.example") || sent.Get("two.acme.example") != "" {
			s.T.Errorf("sent %v", sent)
		}
	})
}

func TestAnApplicationBringsItsOwnClientAndKeepsItFromPeople(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		_, err := s.ConnectApp(control.SignInRequest{})
		s.WantError(err, "needs a client ID", control.FieldClientID)
		_, err = s.ConnectApp(control.SignInRequest{ClientID: "machine"})
		s.WantError(err, "needs the client secret", auth.FieldSecret)

		person := s.SignedIn(control.SignInRequest{ClientID: "people"})
		s.Machine()
		if s.SignedIn(control.SignInRequest{}); s.Page.Get("client_id") != "people" {
			s.T.Errorf("the next person was sent to %v", s.Page)
		}
		_, err = s.ConnectApp(control.SignInRequest{Reconnect: person.ID, ClientID: "machine"})
		s.WantError(err, "this account was a user's sign-in", "")
		got, err := s.ConnectApp(control.SignInRequest{Reconnect: person.ID, ClientID: "machine", AcceptPerson: true})
		if err != nil || got.ID != person.ID || got.Identity != "" || s.Asked[len(s.Asked)-1] != "reports" {
			s.T.Errorf("a person's account became %+v, with %v, after asking for %q", got, err, s.Asked)
		}
		_, _, err = s.SignIn(control.SignInRequest{Reconnect: person.ID, Flow: auth.FlowBrowser})
		if s.WantError(err, "this account had an app token", ""); s.Page.Get("scope") != "profile" {
			s.T.Errorf("going back asked for %v", s.Page)
		}
	})
}

func TestAnApplicationConnectsByAddressInTheWayThatTheServerTakes(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		tokens := s.Before
		s.Before = func(w http.ResponseWriter, r *http.Request) bool {
			if !strings.Contains(r.URL.Path, "well-known") {
				return tokens(w, r)
			}
			fmt.Fprint(w, `{"token_endpoint":"https://acme.example/token","grant_types_supported":["client_credentials"],"scopes_supported":["openid"]}`)
			return true
		}
		a, err := s.ConnectApp(control.SignInRequest{
			Provider: control.ProviderRef{Name: "https://acme.example"}, ClientID: "machine", ClientSecret: "right",
		})
		s.Must(err)
		s.Must(s.Refresh(a.ID))
		if !slices.Equal(s.Asked, []string{"", "", ""}) { // Basic, then the body twice.
			s.T.Errorf("it asked for %q", s.Asked)
		}
	})
}
