package keeper_test

import (
	"net/http"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
)

func TestTheIdentityIsAskedForAgainAfterAnOutageAtSignIn(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		failures := 1
		s.Before = func(w http.ResponseWriter, r *http.Request) bool {
			if r.URL.Path != "/me" || failures == 0 {
				return false
			}
			failures--
			w.WriteHeader(http.StatusServiceUnavailable)
			return true
		}
		a := s.SignedIn(control.SignInRequest{ClientID: "id"})
		s.Pass(time.Minute)
		if d, _ := s.Keeper.Details(a.ID); d.UserID != "1" || d.Identity != "Ann" {
			s.T.Errorf("got %+v", d)
		}
	})
}
