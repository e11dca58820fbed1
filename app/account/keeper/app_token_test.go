package keeper_test

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

func TestAnApplicationsTokenIsNoPersonsAndIsRenewedByAskingAgain(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a := s.Machine()
		if !a.Refreshable || a.HeartRate || a.Identity != "" || a.Name != "Acme" || !a.EndsAt.IsZero() || !slices.Equal(a.MissingScopes, []string{"reports"}) {
			s.T.Errorf("got %+v", a)
		}
		s.Reopen()
		s.Pass(24 * time.Hour)
		token, err := s.Keeper.Token(s.T.Context(), a.ID, 0)
		if err != nil || token != "A.g.3" || !slices.Equal(s.Asked, []string{"reports", "reports", "reports"}) {
			s.T.Errorf("got %q and %v, after asking for %q", token, err, s.Asked)
		}
		if stored := s.Keeper.Export().Accounts[0]; stored.Refresh != "" || !stored.LapsesAt.IsZero() {
			s.T.Errorf("it kept a refresh token, or its lapse: %+v", stored)
		}
		if _, err := s.Keeper.Check(s.T.Context(), a.ID); phrase.Explain(err).Fault != control.CannotAsk {
			s.T.Errorf("the identity address was asked: %v", err)
		}
	})
}

func TestALostReplyCostsAnApplicationNothing(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a, working := s.Machine(), s.Before
		s.Refuse("/token", http.StatusGatewayTimeout, "")
		s.Pass(13 * time.Hour)
		if got := s.View(a); got.State != control.Retrying {
			s.T.Errorf("in the outage: %+v", got)
		}
		s.Busy.Lock()
		s.Before = working
		s.Busy.Unlock()
		s.Pass(time.Minute)
		if got := s.View(a); got.State != control.Connected {
			s.T.Errorf("after it: %+v", got)
		}
	})
}

func TestAnApplicationsNewSecretIsAskedForAndTaken(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a := s.Machine()
		s.Secret = "new"
		s.Pass(24 * time.Hour)
		if got := s.View(a); got.Mend != control.MendSecret || len(s.Asked) > 25 || len(s.Reader.Told()) != 1 {
			s.T.Errorf("got %+v after %d requests and the alerts %q", got, len(s.Asked), s.Reader.Told())
		}
		setSecret := func(secret string) error {
			return s.Keeper.Edit(s.T.Context(), control.AccountEdit{Account: a.ID, ClientSecret: &secret})
		}
		s.WantError(setSecret("mistyped"), "secret was kept", auth.FieldSecret)
		s.Must(setSecret("new"))
		if _, err := s.Keeper.Current(a.ID); err != nil {
			s.T.Error(err)
		}
	})
}

func TestABareRefusalOfAnApplicationIsADoubtAboutItsSecret(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a := s.Machine()
		s.Refuse("/token", http.StatusForbidden, "")
		s.WantError(s.Refresh(a.ID), "client ID or secret", auth.FieldSecret)
		first := s.View(a).Mend
		s.Pass(3 * time.Minute)
		if later := s.View(a).Mend; first != control.MendRetry || later != control.MendSecret {
			s.T.Errorf("it offered %q, and then %q", first, later)
		}
	})
}

func TestARefusedApplicationIsNotAskedForAgainUntilItIsReconnected(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a, working := s.Machine(), s.Before
		s.Refuse("/token", http.StatusBadRequest, `{"error":"invalid_grant"}`)
		s.Pass(12 * time.Hour)
		_, err := s.ConnectApp(control.SignInRequest{Reconnect: a.ID})
		s.WantError(err, "did not give your app a token", auth.FieldSecret)
		s.Before = working
		s.Pass(time.Hour)
		if got := s.View(a); got.State != control.NeedsSignIn {
			s.T.Errorf("got %+v", got)
		}
		if got, err := s.ConnectApp(control.SignInRequest{Reconnect: a.ID}); err != nil || got.State != control.Connected {
			s.T.Errorf("got %+v and %v", got, err)
		}
	})
}

func TestAnImportedApplicationIsRenewed(t *testing.T) {
	acme.RunForApps(t, func(s *acme.AppServer) {
		a := s.Machine()
		backup := s.Keeper.Export()
		s.Must(s.Keeper.Remove(s.T.Context(), control.RemoveRequest{Account: a.ID}))
		s.Pass(7 * 24 * time.Hour)
		s.Keeper.Import(s.T.Context(), backup)
		if token, err := s.Keeper.Token(s.T.Context(), a.ID, 0); token != "A.g.2" || s.View(a).HeartRate {
			s.T.Errorf("got %q and %v", token, err)
		}
	})
}
