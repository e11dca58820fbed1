package auth

import (
	"context"
	"crypto/rand"
	"errors"
	"io"
	"log"
	"maps"
	"net"
	"net/http"
	"net/url"
	"slices"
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
	// ChooseAccount asks the provider to let the person choose who signs in, where its file says how.
	ChooseAccount bool
	// Stray is told, in a sentence, of each request that is not the awaited callback.
	Stray func(notice phrase.Text)
	// Page answers the browser, with a Content-Length. A nil outcome is success.
	Page func(w http.ResponseWriter, outcome error)
}

// BrowserSignIn is an authorization-code flow that waits on loopback, or for a pasted address.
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
	answered  bool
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
		verifier:    c.Provider.newVerifier(),
		callbacks:   make(chan url.Values, 1),
		done:        make(chan struct{}),
	}
	if anyPort {
		s.RedirectURI = redirect.String()
	}
	s.URL = s.authorizeURL()
	s.server = &http.Server{
		Handler: http.HandlerFunc(s.serve), ReadHeaderTimeout: 10 * time.Second, ErrorLog: log.New(io.Discard, "", 0),
	}
	s.server.SetKeepAlivesEnabled(false)
	for _, l := range listeners {
		go s.server.Serve(l) //nolint:errcheck // It ends when Wait closes it.
	}
	return s, nil
}

const offlineAccess = "offline_access"

func (s *BrowserSignIn) authorizeURL() string {
	p, scopes := s.client.Provider, s.options.Scopes
	own := map[string]string{}
	// OpenID Connect lets a server ignore offline_access, and so give no refresh token, unless consent is asked for.
	isOpenID := p.Issuer != "" || slices.Contains(scopes, "openid")
	if isOpenID && slices.Contains(scopes, offlineAccess) && !hasParam(p.AuthorizeURL, "prompt") {
		own["prompt"] = "consent"
	}
	// Some servers demand one. It is not checked, since the ID token comes straight from the token address.
	if slices.Contains(scopes, "openid") && !hasParam(p.AuthorizeURL, "nonce") {
		own["nonce"] = rand.Text()
	}
	maps.Copy(own, p.AuthorizeParams)
	if s.options.ChooseAccount {
		prompts := SplitScopes(own["prompt"] + " " + p.ChooserParams["prompt"]) // It is a list, and consent must stay on it.
		maps.Copy(own, p.ChooserParams)
		own["prompt"] = strings.Join(prompts, " ")
	}
	maps.DeleteFunc(own, func(name, value string) bool { return value == "" && (name == "prompt" || name == "nonce") })
	params := url.Values{
		"response_type": {"code"}, "client_id": {s.client.ID}, "redirect_uri": {s.RedirectURI}, "state": {s.state},
	}
	p.setChallenge(params, s.verifier)
	s.client.setScopes(params, "scope", scopes)
	return withQuery(p.AuthorizeURL, p.spell(params, own))
}

// Wait exchanges the code when it comes and hands the token to save.
// The browser hears the outcome only after save returns.
func (s *BrowserSignIn) Wait(ctx context.Context, save func(Token) error) error {
	defer s.close()
	select {
	case <-ctx.Done():
		s.outcome = s.unanswered(ctx.Err())
	case query := <-s.callbacks:
		// The person has said yes: a cancel from here on would only waste the code.
		s.answered = true
		token, err := s.exchange(context.WithoutCancel(ctx), query)
		if err == nil {
			err = save(token)
		}
		s.outcome = err
	}
	return s.outcome
}

func (s *BrowserSignIn) unanswered(cause error) *phrase.Error {
	switch {
	case !errors.Is(cause, context.DeadlineExceeded):
		return phrase.Failure("The sign-in was cancelled. Start it again when you are ready.")
	case RedirectIsPasted(s.RedirectURI):
		return phrase.Failure("The sign-in timed out before an address was pasted. Start again, allow access, and then paste the browser's final address.")
	}
	return phrase.Failure("The sign-in timed out. Check that your app's redirect URL at {{.Provider}} is exactly {{.Address}}, including any slash at the end, and try again.",
		phrase.With{"Provider": s.client.Provider.Name, "Address": s.options.RedirectURI})
}

// HoldsPortOf reports whether the sign-in is listening on the port of that redirect address.
func (s *BrowserSignIn) HoldsPortOf(redirectURI string) bool {
	select {
	case <-s.done:
		return false
	default:
	}
	redirect, err := parseRedirect(redirectURI)
	return err == nil && redirect.Scheme == "http" && len(s.listeners) > 0 && portOf(s.listeners[0]) == redirect.Port()
}

// Answered reports, once [BrowserSignIn.Wait] has returned, whether the provider sent the browser back.
// One that does not know the client or its redirect address never does.
func (s *BrowserSignIn) Answered() bool { return s.answered }

func (s *BrowserSignIn) exchange(ctx context.Context, query url.Values) (Token, error) {
	c := s.client
	if err := c.Provider.checkIssuer(query.Get("iss")); err != nil {
		return Token{}, err
	}
	if query.Get("error") != "" {
		return Token{}, c.callbackFault(query)
	}
	params := url.Values{"grant_type": {"authorization_code"}, "code": {query.Get("code")}, "redirect_uri": {s.RedirectURI}}
	setVerifier(params, s.verifier)
	if c.Provider.ExchangeSendsScope {
		c.setScopes(params, "scope", s.options.Scopes)
	}
	token, err := findingAuth(c, func() (Token, error) { return c.requestToken(ctx, maps.Clone(params)) })
	if fault := phrase.Explain(err); fault.Kind == phrase.Refused {
		text := c.Provider.inSentence("{{.Provider}} did not accept the sign-in code. Check the client secret and your app's redirect URL, and try again.")
		fault.Message = c.Provider.wordsFor(fault.Code, text).And(fault.Quote)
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
