package auth

import (
	"cmp"
	"context"
	"net/url"
	"time"

	"tokentray/auth/phrase"
)

const (
	deviceGrant = "urn:ietf:params:oauth:grant-type:device_code"
	// maxPollPause is as far as polls that fail slow down.
	maxPollPause = time.Minute
	// pollFaultsForgiven is how many faulty replies in a row pass without slowing down or a word to the person.
	pollFaultsForgiven = 2
)

// DeviceSignIn is a device flow (RFC 8628) that waits for the person.
type DeviceSignIn struct {
	// URL is the page to visit, and Code what to enter or confirm there.
	URL, Code string
	// Trouble, if set, is told once of each run of polls that fail.
	Trouble func(notice phrase.Text)

	client     *Client
	deviceCode string
	// verifier is empty unless the server wants PKCE.
	verifier string
	scopes   []string
	interval time.Duration
	// slowDowns counts the times that the server has found a poll too early.
	slowDowns int
	deadline  time.Time
}

// StartDevice asks the provider for a code.
// PKCE is no part of RFC 8628, so it is sent only to a server that refuses to do without.
func (c *Client) StartDevice(ctx context.Context, scopes []string) (*DeviceSignIn, error) {
	start := func(verifier string) (*DeviceSignIn, error) {
		return findingAuth(c, func() (*DeviceSignIn, error) { return c.startDevice(ctx, scopes, verifier) })
	}
	s, err := start("")
	if err != nil && c.mayWantPKCE(phrase.Explain(err)) {
		return start(c.Provider.newVerifier())
	}
	return s, err
}

func (c *Client) mayWantPKCE(fault *phrase.Error) bool {
	said := complaint{description: fault.Quote.String()}
	hinted := said.mentions("codechallenge", "pkce") || fault.Code == "invalid_request" && c.Provider.Issuer != ""
	return hinted && c.Provider.PKCE != pkceOff
}

func (c *Client) startDevice(ctx context.Context, scopes []string, verifier string) (*DeviceSignIn, error) {
	params := url.Values{"client_id": {c.ID}} // Some servers read it only here, even beside Basic.
	c.setScopes(params, c.Provider.DeviceScopeParam, scopes)
	c.Provider.setChallenge(params, verifier)
	r, err := c.send(ctx, c.post(submission{address: c.Provider.DeviceURL, clientAuth: c.clientAuth(), params: params}))
	if err != nil {
		return nil, err
	}
	s := &DeviceSignIn{
		URL:        r.text("verification_uri_complete", "verification_url_complete", "verification_uri", "verification_url"),
		Code:       phrase.Printable(r.field("user_code").String()),
		client:     c,
		deviceCode: r.token("device_code"),
		verifier:   verifier,
		scopes:     scopes,
		interval:   cmp.Or(readDuration(r.field("interval")), 5*time.Second),
		deadline:   time.Now().Add(cmp.Or(readDuration(r.field("expires_in")), 15*time.Minute)),
	}
	if !r.ok() || s.deviceCode == "" {
		return nil, c.fault(r)
	}
	if _, err := parseEndpoint(s.URL); err != nil || !isToken(s.URL) {
		return nil, c.Provider.namedFailure("{{.Provider}} gave a sign-in address that is not a secure web page, so it was not opened. Try another way to connect.")
	}
	return s, nil
}

// Wait polls until the person answers, the code runs out or ctx ends. A failed poll is not the end.
func (s *DeviceSignIn) Wait(ctx context.Context) (Token, error) {
	p := s.client.Provider
	// failures counts the polls in a row that did not say "pending", and last is the latest of them.
	var failures int
	var last *phrase.Error
	for pause := s.usualPause(); ; {
		select {
		case <-ctx.Done():
			return Token{}, ctx.Err()
		case <-time.After(min(pause, time.Until(s.deadline))):
		}
		if !time.Now().Before(s.deadline) {
			if failures > 0 {
				return Token{}, p.namedFailure("The sign-in timed out, because {{.Provider}} was not responding.").And(last.Message)
			}
			return Token{}, p.namedRefusal(tookTooLong)
		}
		token, err := findingAuth(s.client, func() (Token, error) { return s.poll(ctx) })
		if err == nil {
			return token, nil
		}
		fault := phrase.Explain(err)
		if err := s.ending(fault); err != nil {
			return Token{}, err
		}
		failures, last = failures+1, fault
		if fault.Code == "authorization_pending" || fault.Code == "slow_down" {
			failures = 0
		}
		if failures == pollFaultsForgiven+1 && s.Trouble != nil {
			s.Trouble(fault.WhileRetrying().And(phrase.Of("Tokentray keeps trying.")))
		}
		// RFC 8628 asks a client to slow down as soon as a poll goes unanswered.
		if fault.Status == 0 || failures > pollFaultsForgiven {
			pause = max(min(2*pause, maxPollPause), s.usualPause(), fault.RetryAfter)
		} else {
			pause = max(s.usualPause(), fault.RetryAfter)
		}
	}
}

// usualPause adds a fifth to the interval, and another for each slow_down.
// If this computer's clock runs fast, the exact interval would always be too short for the server.
func (s *DeviceSignIn) usualPause() time.Duration {
	return s.interval + s.interval/5*time.Duration(1+s.slowDowns)
}

// ending returns the error with which a poll's fault ends the flow, or nil to go on.
func (s *DeviceSignIn) ending(fault *phrase.Error) error {
	p := s.client.Provider
	switch fault.Code {
	case "", "authorization_pending", "slow_down", "temporarily_unavailable", "server_error":
		return nil
	case "expired_token":
		return p.namedRefusal(tookTooLong)
	}
	if fault.Kind == phrase.Refused && !fault.KnownMessage {
		return p.namedRefusal("Access was denied at {{.Provider}}, or the code is no longer valid. Start again, and allow access.").And(fault.Quote)
	}
	return fault
}

func (s *DeviceSignIn) poll(ctx context.Context) (Token, error) {
	c := s.client
	params := url.Values{"grant_type": {deviceGrant}, "device_code": {s.deviceCode}}
	setVerifier(params, s.verifier)
	// A provider with its own name for the parameter wants it on every poll too.
	if name := c.Provider.DeviceScopeParam; name != "scope" {
		c.setScopes(params, name, s.scopes)
	}
	r, err := c.send(ctx, c.tokenRequest(params))
	if err != nil {
		return Token{}, err
	}
	token, err := c.readToken(r)
	if phrase.Explain(err).Code == "slow_down" {
		s.interval = max(s.interval+5*time.Second, readDuration(r.field("interval")))
		s.slowDowns++
	}
	return token, err
}
