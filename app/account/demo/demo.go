// Package demo is the practice provider: a small, real authorization server on
// loopback, with a consent page, PKCE, two-minute tokens, rotation and a simulated pulse.
//
// Its tokens protect nothing. It stores nothing either: a grant that it has not
// met since it started is adopted on first sight, so accounts survive a restart.
package demo

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"maps"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"tokentray/app/system/markup"
	"tokentray/auth/phrase"
)

const (
	clientID      = "tokentray"
	tokenLifetime = 2 * time.Minute
)

// Server is the practice provider. It listens only after [Server.Start].
type Server struct {
	Pages markup.Writer

	mu     sync.Mutex
	host   string
	server *http.Server
	codes  map[string]authorization
	grants map[string]*grant
}

type authorization struct {
	challenge, redirectURI string
	expires                time.Time
}

// Start listens if the server is not listening yet, and returns its host and port.
func (s *Server) Start() (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.server != nil {
		return s.host, nil
	}
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	mux := http.NewServeMux()
	mux.HandleFunc("/authorize", s.authorize)
	mux.HandleFunc("POST /token", s.token)
	mux.HandleFunc("POST /revoke", s.revoke)
	mux.HandleFunc("GET /userinfo", s.userinfo)
	mux.HandleFunc("GET /pulse", s.pulse)
	s.host, s.codes, s.grants = l.Addr().String(), map[string]authorization{}, map[string]*grant{}
	s.server = &http.Server{Handler: http.MaxBytesHandler(mux, 64<<10), ReadHeaderTimeout: 10 * time.Second}
	go s.server.Serve(l) //nolint:errcheck // It ends when Close closes it.
	return s.host, nil
}

// Close stops the server.
func (s *Server) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.server != nil {
		s.server.Close()
	}
}

func (s *Server) authorize(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	redirect, err := url.Parse(query.Get("redirect_uri"))
	hasPKCE := query.Get("code_challenge") != "" && query.Get("code_challenge_method") == "S256"
	if err != nil || !onThisComputer(redirect) || query.Get("client_id") != clientID || !hasPKCE {
		s.Pages.Write(w, markup.Page{
			Tone: "bad", Badge: phrase.Of("Demo"), Title: phrase.Of("This link is incomplete"),
			Text: phrase.Of("Go back to Tokentray, and copy the whole link."),
		})
		return
	}
	if r.Method != http.MethodPost {
		s.Pages.Write(w, markup.Page{
			Tone: "ask", Badge: phrase.Of("Demo"), Title: phrase.Of("Allow Tokentray to use your demo account?"),
			Text: phrase.Of("This is a demo page on your own computer. It asks what a real provider would ask, and gives Tokentray a made-up name and a simulated heart rate."),
		})
		return
	}
	answer := url.Values{"state": {query.Get("state")}}
	if r.PostFormValue("decision") == "allow" {
		answer.Set("code", s.issueCode(query.Get("code_challenge"), query.Get("redirect_uri")))
	} else {
		answer.Set("error", "access_denied")
	}
	redirect.RawQuery = answer.Encode()
	http.Redirect(w, r, redirect.String(), http.StatusSeeOther)
}

func onThisComputer(u *url.URL) bool {
	return u.Scheme == "http" && (u.Hostname() == "localhost" || net.ParseIP(u.Hostname()).IsLoopback())
}

func (s *Server) issueCode(challenge, redirectURI string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.codes, func(_ string, old authorization) bool { return time.Now().After(old.expires) })
	code := rand.Text()
	s.codes[code] = authorization{challenge, redirectURI, time.Now().Add(time.Minute)}
	return code
}

func (s *Server) redeemCode(form url.Values) *grant {
	a, found := s.codes[form.Get("code")]
	delete(s.codes, form.Get("code"))
	proof := sha256.Sum256([]byte(form.Get("code_verifier")))
	isProven := a.challenge == base64.RawURLEncoding.EncodeToString(proof[:])
	if !found || !isProven || time.Now().After(a.expires) || a.redirectURI != form.Get("redirect_uri") {
		return nil
	}
	return s.grantWithID(rand.Text()[:12])
}

type reply struct {
	Error        string `json:"error,omitempty"`
	AccessToken  string `json:"access_token,omitempty"`
	RefreshToken string `json:"refresh_token,omitempty"`
	TokenType    string `json:"token_type,omitempty"`
	ExpiresIn    int    `json:"expires_in,omitempty"`
	Name         string `json:"name,omitempty"`
}

func (r reply) write(w http.ResponseWriter, status int) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(r) // The client may be gone.
}

func (s *Server) token(w http.ResponseWriter, r *http.Request) {
	if r.PostFormValue("client_id") != clientID {
		reply{Error: "invalid_client"}.write(w, http.StatusUnauthorized)
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	var g *grant
	switch r.PostFormValue("grant_type") {
	case "authorization_code":
		g = s.redeemCode(r.PostForm)
	case "refresh_token":
		g = s.grantOf(refreshPrefix, r.PostFormValue("refresh_token"))
	}
	if g == nil {
		reply{Error: "invalid_grant"}.write(w, http.StatusBadRequest)
		return
	}
	g.rotate()
	granted := reply{
		AccessToken: g.tokens[accessPrefix], RefreshToken: g.tokens[refreshPrefix],
		TokenType: "Bearer", ExpiresIn: int(tokenLifetime.Seconds()),
	}
	granted.write(w, http.StatusOK)
}

func (s *Server) revoke(_ http.ResponseWriter, r *http.Request) {
	token := r.PostFormValue("token")
	s.mu.Lock()
	defer s.mu.Unlock()
	if g := s.grantOf(refreshPrefix, token); g != nil {
		g.rotate() // The new tokens are given to nobody, which ends the grant.
	}
}

func (s *Server) userinfo(w http.ResponseWriter, r *http.Request) {
	if _, admitted := s.admit(w, r); admitted {
		reply{Name: "Practice account"}.write(w, http.StatusOK)
	}
}
