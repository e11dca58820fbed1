package acme

import (
	"net/http"
	"testing"
	"testing/synctest"

	"tokentray/app/control"
	"tokentray/auth"
)

// bothFile has all that must not apply to an application's token.
const bothFile = usualFile + `scopes = ["profile"]
register_url = "https://acme.example/register"
heart_rate_url = "wss://acme.example/pulse"
refresh_always_rotates = true
refresh_token_lifetime = "1h"
flows = [{kind = "browser"}, {kind = "app", scopes = ["reports"]}]
`

// AppServer gives tokens to the client “machine”, and records every request for one.
type AppServer struct {
	*Server
	Secret string
	Asked  []string
}

// RunForApps runs a test, in parallel, with a new server.
func RunForApps(t *testing.T, test func(s *AppServer)) {
	t.Parallel()
	Run(t, func(base *Server) {
		s := &AppServer{Server: base, Secret: "right"}
		s.File, s.Extra = bothFile, `,"scope":"as.spelt.here"`
		s.Before = func(w http.ResponseWriter, r *http.Request) bool {
			if r.PostFormValue("grant_type") != "client_credentials" {
				return false
			}
			s.Asked = append(s.Asked, r.PostFormValue("scope"))
			wrong := r.PostFormValue("client_id") != "machine" || r.PostFormValue("client_secret") != s.Secret
			if wrong {
				http.Error(w, `{"error":"invalid_client"}`, http.StatusUnauthorized)
			}
			return wrong
		}
		test(s)
	})
}

func (s *Server) ConnectApp(request control.SignInRequest) (control.Account, error) {
	request.Flow = auth.FlowApp
	if request.Provider.Name == "" {
		request.Provider = control.ProviderRef{Name: "acme", File: []byte(s.File)}
	}
	started, err := s.SignIns.Start(s.T.Context(), request)
	if err != nil {
		return control.Account{}, err
	}
	news, err := s.SignIns.Await(s.T.Context(), started.ID)
	synctest.Wait()
	return *news.Account, err
}

func (s *AppServer) Machine() control.Account {
	s.T.Helper()
	a, err := s.ConnectApp(control.SignInRequest{ClientID: "machine", ClientSecret: "right"})
	s.Must(err)
	return a
}
