package keeper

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
	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// server is a provider that people sign in to through the keeper's own calls. Its fields are set while the keeper is idle.
type server struct {
	*world
	file string
	// person is the identity address's answer, and extra the end of each token reply.
	person, extra string
	// callback is the end of the address that the browser comes back to.
	callback string
	// before may answer in the server's place.
	before func(w http.ResponseWriter, r *http.Request) bool
	// page is the query of the last consent page.
	page url.Values

	busy   sync.Mutex
	serial int
}

const serverFile = acmeFile + `revoke_url = "https://acme.example/revoke"
identity.url = "https://acme.example/me"
`

// atServer runs a test on synctest's clock. It borrows the world's disk and its list of alerts.
func atServer(t *testing.T, test func(s *server)) {
	synctest.Test(t, func(t *testing.T) {
		s := &server{world: &world{t: t, files: map[string][]byte{}}, file: serverFile, person: `{"sub":"1","name":"Ann"}`}
		s.grants = map[string]*serverGrant{"g": {}}
		s.reopen()
		defer func() { s.keeper.Stop() }()
		test(s)
	})
}

func (s *server) reopen() {
	if s.keeper != nil {
		s.keeper.Stop()
	}
	s.keeper = Start(Config{
		Store: s.world, Catalog: &catalog.Catalog{Transport: s}, Transport: s, Log: slog.New(slog.DiscardHandler),
		Wall: time.Now, Listeners: Listeners{OnChange: func(string) {}, OnAlert: s.hear}, HideNames: func() bool { return false },
	})
	synctest.Wait()
}

func (s *server) RoundTrip(r *http.Request) (*http.Response, error) {
	s.busy.Lock()
	defer s.busy.Unlock()
	w := httptest.NewRecorder()
	switch {
	case s.before != nil && s.before(w, r):
	case r.URL.Path == "/me":
		fmt.Fprint(w, s.person)
	case r.URL.Path == "/token":
		s.serial++
		fmt.Fprintf(w, `{"access_token":"A.g.%d","refresh_token":"R.g.%[1]d","expires_in":43200%s}`, s.serial, s.extra)
	case strings.Contains(r.URL.Path, "well-known"):
		fmt.Fprint(w, `{"authorization_endpoint":"https://acme.example/authorize","token_endpoint":"https://acme.example/token",
			"token_endpoint_auth_methods_supported":["client_secret_basic","client_secret_post"]}`)
	}
	return w.Result(), nil
}

// refuse answers each request to a path that way, and leaves the rest as it was.
func (s *server) refuse(path string, status int, body string) {
	earlier := s.before
	s.before = func(w http.ResponseWriter, r *http.Request) bool {
		if r.URL.Path != path {
			return earlier != nil && earlier(w, r)
		}
		http.Error(w, body, status)
		return true
	}
}

// signIn allows access, and pastes the final address, so that no port is needed.
func (s *server) signIn(request control.SignInRequest) (account control.Account, signIn string, err error) {
	if request.Provider.Name == "" {
		request.Provider = control.ProviderRef{Name: "acme", File: []byte(s.file)}
	}
	request.RedirectURI = "https://localhost/callback"
	started, err := s.keeper.StartSignIn(s.t.Context(), request)
	if err != nil {
		return account, "", err
	}
	address, _ := url.Parse(started.URL)
	s.page = address.Query()
	s.must(s.keeper.PasteAddress(control.PastedAddress{SignIn: started.ID, Address: "https://localhost/callback?code=c" + s.callback}))
	news, err := s.keeper.AwaitSignIn(s.t.Context(), started.ID)
	synctest.Wait()
	return *news.Account, started.ID, err
}

func (s *server) signedIn(request control.SignInRequest) control.Account {
	s.t.Helper()
	account, _, err := s.signIn(request)
	s.must(err)
	return account
}

func (s *server) view(a control.Account) control.Account {
	s.t.Helper()
	a, err := s.keeper.Account(a.ID)
	s.must(err)
	return a
}

func (s *server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *server) wantText(text phrase.Text, want string) {
	s.t.Helper()
	if !strings.Contains(text.String(), want) || want == "" && text != nil {
		s.t.Errorf("got %q, want %q", text, want)
	}
}

func (s *server) wantError(err error, want, field string) {
	s.t.Helper()
	fault := phrase.Explain(err)
	if s.wantText(fault.Message, want); fault.Field != field {
		s.t.Errorf("%q points at %q, want %q", err, fault.Field, field)
	}
}

func (s *server) pass(d time.Duration) {
	s.keeper.Accounts() // Its lock orders what the test has set before the requests that the schedule starts.
	time.Sleep(d)
	synctest.Wait()
}
