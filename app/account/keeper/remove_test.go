package keeper_test

import (
	"net/http"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
)

func TestARefusedRevocationRemovesOnlyADeadSignIn(t *testing.T) {
	t.Parallel()
	for status, body := range map[int]string{400: `{"error":"invalid_request"}`, 401: "", 403: `{"error":"invalid_client"}`} {
		acme.Run(t, func(s *acme.Server) {
			live, dead := s.SignedIn(control.SignInRequest{ClientID: "id"}), s.SignedIn(control.SignInRequest{})
			s.Refuse("/revoke", status, body)
			s.WantError(s.Keeper.Remove(s.T.Context(), control.RemoveRequest{Account: live.ID}), "Remove the account without revoking", "")
			s.Must(s.Keeper.Remove(s.T.Context(), control.RemoveRequest{Account: live.ID, NoRevoke: true}))
			s.Refuse("/token", 400, `{"error":"invalid_grant"}`)
			s.Must(s.Keeper.Remove(s.T.Context(), control.RemoveRequest{Account: dead.ID}))
			if left := s.Keeper.Accounts(); len(left) != 0 {
				s.T.Errorf("%d left %+v", status, left)
			}
		})
	}
}

func TestATokenThatArrivesDuringARemovalIsRevoked(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		a := s.SignedIn(control.SignInRequest{ClientID: "id"})
		var revoked []string
		s.Before = func(_ http.ResponseWriter, r *http.Request) bool {
			if r.URL.Path == "/revoke" {
				s.Busy.Unlock()
				defer s.Busy.Lock()
				if revoked = append(revoked, r.PostFormValue("token")); len(revoked) == 1 {
					s.Must(s.Refresh(a.ID))
				}
			}
			return false
		}
		s.Must(s.Keeper.Remove(s.T.Context(), control.RemoveRequest{Account: a.ID}))
		if got := strings.Join(revoked, " "); !strings.Contains(got, "R.g.1") || !strings.Contains(got, "R.g.2") {
			s.T.Errorf("revoked %s", got)
		}
	})
}
