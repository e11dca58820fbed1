package auth

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

// BrowserOptions shape a browser sign-in.
type BrowserOptions struct {
	Scopes      []string
	RedirectURI string
	// PasteOnly goes ahead even when the port cannot be had; the person then pastes the final address.
	PasteOnly bool
	// Stray is told, in a sentence, of each request that is not the awaited callback.
	Stray func(notice phrase.Text)
	// Page answers the browser, with a Content-Length. A nil outcome is success.
	Page func(w http.ResponseWriter, outcome error)
}

// BrowserSignIn is an authorization-code flow with PKCE that waits on loopback.
type BrowserSignIn struct {
	// URL is the page to open, and RedirectURI where the browser comes back.
	URL, RedirectURI string

	client          *Client
	options         BrowserOptions
	state, verifier string
	server          *http.Server
	listeners       []net.Listener
	// answering is read-locked by each tab that is owed the outcome.
	answering sync.RWMutex
	callbacks chan url.Values
	done      chan struct{}
	outcome   error
}

// StartBrowser listens for the callback. [BrowserSignIn.Wait] must follow, and closes the port.
func (c *Client) StartBrowser(options BrowserOptions) (*BrowserSignIn, error) {
	redirect, err := parseRedirect(options.RedirectURI)
	if err != nil {
		return nil, err
	}
	anyPort := redirect.Port() == "0"
	listeners, err := listenForRedirect(redirect)
	if err != nil && !options.PasteOnly {
		return nil, err
	}
	s := &BrowserSignIn{
		RedirectURI: options.RedirectURI,
		client:      c,
		options:     options,
		listeners:   listeners,
		state:       rand.Text(),
		verifier:    rand.Text() + rand.Text(),
		callbacks:   make(chan url.Values, 1),
		done:        make(chan struct{}),
	}
	if anyPort {
		s.RedirectURI = redirect.String()
	}
	s.URL = s.authorizeURL()
	s.server = &http.Server{Handler: http.HandlerFunc(s.serve), ReadHeaderTimeout: 10 * time.Second, ErrorLog: log.New(io.Discard, "", 0)}
	s.server.SetKeepAlivesEnabled(false)
	for _, l := range listeners {
		go s.server.Serve(l) //nolint:errcheck // It ends when Wait closes it.
	}
	return s, nil
}

func (s *BrowserSignIn) authorizeURL() string {
	params := url.Values{}
	for key, value := range s.client.Provider.AuthorizeParams {
		params.Set(key, value)
	}
	challenge := sha256.Sum256([]byte(s.verifier))
	params.Set("response_type", "code")
	params.Set("client_id", s.client.ID)
	params.Set("redirect_uri", s.RedirectURI)
	params.Set("state", s.state)
	params.Set("code_challenge", base64.RawURLEncoding.EncodeToString(challenge[:]))
	params.Set("code_challenge_method", "S256")
	s.client.setScopes(params, "scope", s.options.Scopes)
	return withQuery(s.client.Provider.AuthorizeURL, params)
}

func (s *BrowserSignIn) serve(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet || r.URL.Path == "/favicon.ico" {
		http.NotFound(w, r)
		return
	}
	s.answering.RLock()
	defer s.answering.RUnlock()
	if err := s.accept(r.URL.Query()); err != nil {
		s.options.Stray(err.Message)
		s.options.Page(w, err)
		return
	}
	// A reloaded tab waits here too, and gets the same answer.
	select {
	case <-s.done:
		s.options.Page(w, s.outcome)
		_ = http.NewResponseController(w).Flush() // The tab may be gone.
	case <-r.Context().Done():
	}
}

// Paste takes the address that the browser ended on, for when it cannot reach this computer.
// An error leaves the sign-in waiting.
func (s *BrowserSignIn) Paste(address string) error {
	_, query, found := strings.Cut(Clean(address), "?")
	if !found {
		return failure(badInput, "That is not the final address. Copy the whole address bar after you allow access: it holds “code=”.")
	}
	query, _, _ = strings.Cut(query, "#")
	values, _ := url.ParseQuery(query) // A broken pair is left out.
	if fault := s.accept(values); fault != nil {
		return fault
	}
	return nil
}

func (s *BrowserSignIn) accept(query url.Values) *Error {
	switch state := query.Get("state"); {
	case state == "":
		return failure(badInput, "A request came without this sign-in's state value and was ignored. Tokentray is still waiting: use its link.")
	case subtle.ConstantTimeCompare([]byte(state), []byte(s.state)) != 1:
		return failure(badInput, "An answer came from another sign-in, perhaps an old tab, and was ignored. Tokentray is still waiting: use its newest link.")
	case query.Get("code") == "" && query.Get("error") == "":
		return failure(badInput, "An address came with no code in it and was ignored. Tokentray is still waiting: allow access in the browser first.")
	}
	select {
	case s.callbacks <- query:
	default:
	}
	return nil
}

// Wait exchanges the code when it comes and hands the token to save.
// The browser hears the outcome only after save returns.
func (s *BrowserSignIn) Wait(ctx context.Context, save func(Token) error) error {
	defer s.close()
	select {
	case <-ctx.Done():
		s.outcome = failure(passing, "The sign-in was cancelled. Start it again when you are ready.")
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			s.outcome = failure(passing, "No answer came from the browser. Check that the redirect address registered at {{.Provider}} is exactly {{.Address}}, down to the last slash, and try again.",
				phrase.With{"Provider": s.client.Provider.Name, "Address": s.options.RedirectURI})
		}
	case query := <-s.callbacks:
		// The person has said yes: a cancel from here on would only waste the code.
		var token Token
		if token, s.outcome = s.exchange(context.WithoutCancel(ctx), query); s.outcome == nil {
			s.outcome = save(token)
		}
	}
	return s.outcome
}

func (s *BrowserSignIn) exchange(ctx context.Context, query url.Values) (Token, error) {
	c := s.client
	if issuer := query.Get("iss"); issuer != "" && c.Provider.Issuer != "" && issuer != c.Provider.Issuer {
		return Token{}, failure(Refused, "The answer came from another issuer ({{.Other}}) than {{.Issuer}}, so it was not used. Check the provider's address.",
			phrase.With{"Other": Printable(issuer), "Issuer": c.Provider.Issuer})
	}
	if query.Get("error") != "" {
		return Token{}, c.fault(&reply{status: http.StatusOK, fields: foldFields(formObject(query)), secrets: []string{query.Get("code"), c.Secret}})
	}
	token, err := c.requestToken(ctx, url.Values{
		"grant_type":    {"authorization_code"},
		"code":          {query.Get("code")},
		"redirect_uri":  {s.RedirectURI},
		"code_verifier": {s.verifier},
	})
	if fault, failed := errors.AsType[*Error](err); failed && fault.code == "invalid_grant" {
		fault.Message = c.Provider.wordsFor(fault.code, c.Provider.inSentence("{{.Provider}} did not accept the sign-in code (invalid_grant). Check the registered redirect address, and try again."))
	}
	if len(token.Scopes) == 0 {
		token.Scopes = SplitScopes(query.Get("scope"))
	}
	return token, err
}

// close frees the port, lets the tabs get their page, and drops the idle connections that browsers open ahead.
func (s *BrowserSignIn) close() {
	for _, l := range s.listeners {
		l.Close()
	}
	close(s.done)
	s.answering.Lock()
	defer s.answering.Unlock()
	s.server.Close()
}
