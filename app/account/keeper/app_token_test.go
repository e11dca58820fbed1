package keeper

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

// bothFile has all that must not apply to an application's token.
const bothFile = serverFile + `scopes = ["profile"]
register_url = "https://acme.example/register"
heart_rate_url = "wss://acme.example/pulse"
refresh_always_rotates = true
refresh_token_lifetime = "1h"
flows = [{kind = "browser"}, {kind = "app", scopes = ["reports"]}]
`

// appServer gives tokens to the client “machine”, and records every request for one.
type appServer struct {
	*server
	secret string
	asked  []string
}

func atAppServer(t *testing.T, test func(s *appServer)) {
	t.Parallel()
	atServer(t, func(base *server) {
		s := &appServer{server: base, secret: "right"}
		s.file, s.extra = bothFile, `,"scope":"as.spelt.here"`
		s.before = func(w http.ResponseWriter, r *http.Request) bool {
			if r.PostFormValue("grant_type") != "client_credentials" {
				return false
			}
			s.asked = append(s.asked, r.PostFormValue("scope"))
			wrong := r.PostFormValue("client_id") != "machine" || r.PostFormValue("client_secret") != s.secret
			if wrong {
				http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
			}
			return wrong
		}
		test(s)
	})
}

func (s *server) connectApp(request control.SignInRequest) (control.Account, error) {
	request.Flow = auth.FlowApp
	if request.Provider.Name == "" {
		request.Provider = control.ProviderRef{Name: "acme", File: []byte(s.file)}
	}
	started, err := s.keeper.StartSignIn(s.t.Context(), request)
	if err != nil {
		return control.Account{}, err
	}
	news, err := s.keeper.AwaitSignIn(s.t.Context(), started.ID)
	synctest.Wait()
	return *news.Account, err
}

func (s *appServer) machine() control.Account {
	s.t.Helper()
	a, err := s.connectApp(control.SignInRequest{ClientID: "machine", ClientSecret: "right"})
	s.must(err)
	return a
}

func TestAnApplicationsTokenIsNoPersonsAndIsRenewedByAskingAgain(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a := s.machine()
		if !a.Refreshable || a.HeartRate || a.Identity != "" || a.Name != "Acme" || !a.EndsAt.IsZero() || !slices.Equal(a.MissingScopes, []string{"reports"}) {
			s.t.Errorf("got %+v", a)
		}
		s.reopen()
		s.pass(24 * time.Hour)
		token, err := s.keeper.Token(s.t.Context(), a.ID, 0)
		if err != nil || token != "A.g.3" || !slices.Equal(s.asked, []string{"reports", "reports", "reports"}) {
			s.t.Errorf("got %q and %v, after asking for %q", token, err, s.asked)
		}
		if stored := s.keeper.Export().Accounts[0]; stored.Refresh != "" || !stored.LapsesAt.IsZero() {
			s.t.Errorf("it kept a refresh token, or its lapse: %+v", stored)
		}
		if _, err := s.keeper.Check(s.t.Context(), a.ID); faultOf(err) != control.CannotAsk {
			s.t.Errorf("the identity address was asked: %v", err)
		}
	})
}

func TestALostReplyCostsAnApplicationNothing(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a, working := s.machine(), s.before
		s.refuse("/token", http.StatusGatewayTimeout, "")
		s.pass(13 * time.Hour)
		if got := s.view(a); got.State != control.Retrying {
			s.t.Errorf("in the outage: %+v", got)
		}
		s.busy.Lock()
		s.before = working
		s.busy.Unlock()
		s.pass(time.Minute)
		if got := s.view(a); got.State != control.Connected {
			s.t.Errorf("after it: %+v", got)
		}
	})
}

func TestAnApplicationsNewSecretIsAskedForAndTaken(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a := s.machine()
		s.secret = "new"
		s.pass(24 * time.Hour)
		if got := s.view(a); got.Mend != control.MendSecret || len(s.asked) > 25 || len(s.alerts) != 1 {
			s.t.Errorf("got %+v after %d requests and the alerts %q", got, len(s.asked), s.alerts)
		}
		held, _ := s.keeper.lookUp(a.ID)
		s.wantError(s.keeper.correctSecret(s.t.Context(), held, "mistyped"), "secret was kept", auth.FieldSecret)
		s.must(s.keeper.correctSecret(s.t.Context(), held, "new"))
		if _, err := s.keeper.Current(a.ID); err != nil {
			s.t.Error(err)
		}
	})
}

func TestABareRefusalOfAnApplicationIsADoubtAboutItsSecret(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a := s.machine()
		s.refuse("/token", http.StatusForbidden, "")
		s.wantError(s.refresh(a.ID), "client ID or secret", auth.FieldSecret)
		first := s.view(a).Mend
		s.pass(3 * doubtSpan)
		if later := s.view(a).Mend; first != control.MendRetry || later != control.MendSecret {
			s.t.Errorf("it offered %q, and then %q", first, later)
		}
	})
}

func TestARefusedApplicationIsNotAskedForAgainUntilItIsReconnected(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a, working := s.machine(), s.before
		s.refuse("/token", http.StatusBadRequest, `{"error":"invalid_grant"}`)
		s.pass(12 * time.Hour)
		_, err := s.connectApp(control.SignInRequest{Reconnect: a.ID})
		s.wantError(err, "did not give your app a token", auth.FieldSecret)
		s.before = working
		s.pass(time.Hour)
		if got := s.view(a); got.State != control.NeedsSignIn {
			s.t.Errorf("got %+v", got)
		}
		if got, err := s.connectApp(control.SignInRequest{Reconnect: a.ID}); err != nil || got.State != control.Connected {
			s.t.Errorf("got %+v and %v", got, err)
		}
	})
}

func TestAnApplicationBringsItsOwnClientAndKeepsItFromPeople(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		_, err := s.connectApp(control.SignInRequest{})
		s.wantError(err, "needs a client ID", control.FieldClientID)
		_, err = s.connectApp(control.SignInRequest{ClientID: "machine"})
		s.wantError(err, "needs the client secret", auth.FieldSecret)

		person := s.signedIn(control.SignInRequest{ClientID: "people"})
		s.machine()
		if s.signedIn(control.SignInRequest{}); s.page.Get("client_id") != "people" {
			s.t.Errorf("the next person was sent to %v", s.page)
		}
		_, err = s.connectApp(control.SignInRequest{Reconnect: person.ID, ClientID: "machine"})
		s.wantError(err, "this account was a user's sign-in", "")
		got, err := s.connectApp(control.SignInRequest{Reconnect: person.ID, ClientID: "machine", AcceptPerson: true})
		if err != nil || got.ID != person.ID || got.Identity != "" || s.asked[len(s.asked)-1] != "reports" {
			s.t.Errorf("a person's account became %+v, with %v, after asking for %q", got, err, s.asked)
		}
		_, _, err = s.signIn(control.SignInRequest{Reconnect: person.ID, Flow: auth.FlowBrowser})
		if s.wantError(err, "this account had an app token", ""); s.page.Get("scope") != "profile" {
			s.t.Errorf("going back asked for %v", s.page)
		}
	})
}

func TestAnImportedApplicationIsRenewed(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		a := s.machine()
		backup := s.keeper.Export()
		s.must(s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: a.ID}))
		s.pass(7 * 24 * time.Hour)
		s.keeper.Import(s.t.Context(), backup)
		if token, err := s.keeper.Token(s.t.Context(), a.ID, 0); token != "A.g.2" || s.view(a).HeartRate {
			s.t.Errorf("got %q and %v", token, err)
		}
	})
}

func TestAnApplicationConnectsByAddressInTheWayThatTheServerTakes(t *testing.T) {
	atAppServer(t, func(s *appServer) {
		tokens := s.before
		s.before = func(w http.ResponseWriter, r *http.Request) bool {
			if !strings.Contains(r.URL.Path, "well-known") {
				return tokens(w, r)
			}
			fmt.Fprint(w, `{"token_endpoint":"https://acme.example/token","grant_types_supported":["client_credentials"],"scopes_supported":["openid"]}`)
			return true
		}
		a, err := s.connectApp(control.SignInRequest{
			Provider: control.ProviderRef{Name: "https://acme.example"}, ClientID: "machine", ClientSecret: "right",
		})
		s.must(err)
		s.must(s.refresh(a.ID))
		if !slices.Equal(s.asked, []string{"", "", ""}) { // Basic, then the body twice.
			s.t.Errorf("it asked for %q", s.asked)
		}
	})
}
