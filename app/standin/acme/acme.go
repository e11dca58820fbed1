// Package acme is for tests that sign in for real: a keeper and its sign-ins, before a provider that a test can steer.
// All of it runs in memory, on synctest's clock.
package acme

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/account/keeper"
	"tokentray/app/account/signin"
	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/standin/reader"
	"tokentray/auth/phrase"
)

const (
	// PlainFile is the least that describes the provider.
	PlainFile = `name = "Acme"
authorize_url = "https://acme.example/authorize"
token_url = "https://acme.example/token"
`
	usualFile = PlainFile + `revoke_url = "https://acme.example/revoke"
identity.url = "https://acme.example/me"
`
	// Chooser is the end of a provider file, for [Server.WantChooser].
	Chooser = "[chooser_params]\nforce_verify = 'true'\n"
)

// Server is the provider, and the keeper that uses it. Its fields are set while the keeper is idle.
type Server struct {
	T       *testing.T
	Keeper  *keeper.Keeper
	SignIns *signin.Attempts
	Disk    standin.Disk

	File string
	// Person is the identity address's answer, and Extra the end of each token reply.
	Person, Extra string
	// Callback is the end of the address that the browser comes back to.
	Callback string
	// Before may answer in the server's place.
	Before func(w http.ResponseWriter, r *http.Request) bool
	// Page is the query of the last consent page.
	Page url.Values

	// Busy is held during each request. Serial counts the tokens.
	Busy   sync.Mutex
	Serial int

	// Reader has what the person has been told.
	Reader      reader.Reader
	stopTelling func()
}

// Run runs a test with a new server.
func Run(t *testing.T, test func(s *Server)) {
	synctest.Test(t, func(t *testing.T) {
		s := &Server{T: t, File: usualFile, Person: `{"sub":"1","name":"Ann"}`}
		s.start()
		defer s.stop()
		test(s)
	})
}

func (s *Server) start() {
	teller := s.Reader.Teller(func() reader.Accounts { return s.Keeper })
	s.Keeper = keeper.Start(keeper.Config{
		Store: &s.Disk, Catalog: &catalog.Catalog{Transport: s}, Transport: s, Log: slog.New(slog.DiscardHandler),
		Wall: time.Now, HideNames: func() bool { return false },
		OnChange: func(string) { teller.Changed() },
	})
	s.stopTelling = teller.Start()
	s.SignIns = signin.New(s.Keeper, phrase.Text.String)
	synctest.Wait()
}

func (s *Server) stop() {
	s.stopTelling()
	s.SignIns.Stop()
	s.Keeper.Stop()
}

// Reopen restarts the keeper.
func (s *Server) Reopen() {
	s.stop()
	s.start()
}

// Refresh is the person's own.
func (s *Server) Refresh(id string) error {
	return s.Keeper.Refresh(s.T.Context(), control.RefreshRequest{Account: id})
}

func (s *Server) RoundTrip(r *http.Request) (*http.Response, error) {
	s.Busy.Lock()
	defer s.Busy.Unlock()
	w := httptest.NewRecorder()
	switch {
	case s.Before != nil && s.Before(w, r):
	case r.URL.Path == "/me":
		fmt.Fprint(w, s.Person)
	case r.URL.Path == "/token":
		s.Serial++
		fmt.Fprintf(w, `{"access_token":"A.g.%d","refresh_token":"R.g.%[1]d","expires_in":43200%s}`, s.Serial, s.Extra)
	case strings.Contains(r.URL.Path, "well-known"):
		fmt.Fprint(w, `{"authorization_endpoint":"https://acme.example/authorize","token_endpoint":"https://acme.example/token",
			"token_endpoint_auth_methods_supported":["client_secret_basic","client_secret_post"]}`)
	}
	return w.Result(), nil
}

// Refuse answers each request to a path that way, and leaves the rest as it was.
func (s *Server) Refuse(path string, status int, body string) {
	earlier := s.Before
	s.Before = func(w http.ResponseWriter, r *http.Request) bool {
		if r.URL.Path != path {
			return earlier != nil && earlier(w, r)
		}
		http.Error(w, body, status)
		return true
	}
}

// SignIn allows access, and pastes the final address, so that no port is needed.
func (s *Server) SignIn(request control.SignInRequest) (account control.Account, signIn string, err error) {
	if request.Provider.Name == "" {
		request.Provider = control.ProviderRef{Name: "acme", File: []byte(s.File)}
	}
	request.RedirectURI = "https://localhost/callback"
	started, err := s.SignIns.Start(s.T.Context(), request)
	if err != nil {
		return account, "", err
	}
	address, _ := url.Parse(started.URL)
	s.Page = address.Query()
	s.Must(s.SignIns.Paste(control.PastedAddress{SignIn: started.ID, Address: "https://localhost/callback?code=c" + s.Callback}))
	news, err := s.SignIns.Await(s.T.Context(), started.ID)
	synctest.Wait()
	return *news.Account, started.ID, err
}

func (s *Server) SignedIn(request control.SignInRequest) control.Account {
	s.T.Helper()
	account, _, err := s.SignIn(request)
	s.Must(err)
	return account
}

func (s *Server) View(a control.Account) control.Account {
	s.T.Helper()
	a, err := s.Keeper.Account(a.ID)
	s.Must(err)
	return a
}

func (s *Server) Must(err error) {
	s.T.Helper()
	if err != nil {
		s.T.Fatal(err)
	}
}

func (s *Server) WantText(text phrase.Text, want string) {
	s.T.Helper()
	if !strings.Contains(text.String(), want) || want == "" && text != nil {
		s.T.Errorf("got %q, want %q", text, want)
	}
}

func (s *Server) WantError(err error, want, field string) {
	s.T.Helper()
	fault := phrase.Explain(err)
	if s.WantText(fault.Message, want); fault.Field != field {
		s.T.Errorf("%q points at %q, want %q", err, fault.Field, field)
	}
}

func (s *Server) Pass(d time.Duration) {
	s.Keeper.Accounts() // Its lock orders what the test has set before the requests that the schedule starts.
	time.Sleep(d)
	synctest.Wait()
}

func (s *Server) WantChooser(want bool) {
	s.T.Helper()
	if s.Page.Has("force_verify") != want {
		s.T.Errorf("the consent page got %v", s.Page)
	}
}
