package auth

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"slices"
	"time"
)

const deviceGrant = "urn:ietf:params:oauth:grant-type:device_code"

// DeviceSignIn is a device flow (RFC 8628) that waits for the person.
type DeviceSignIn struct {
	// URL is the page to visit, and Code what to enter or confirm there.
	URL, Code string

	client     *Client
	deviceCode string
	scopes     []string
	interval   time.Duration
	deadline   time.Time
}

// StartDevice asks the provider for a code.
func (c *Client) StartDevice(ctx context.Context, scopes []string) (*DeviceSignIn, error) {
	params := url.Values{}
	c.setScopes(params, c.Provider.DeviceScopeParam, scopes)
	r, err := c.send(ctx, c.post(c.Provider.DeviceURL, "form", c.Provider.ClientAuth, params))
	if err != nil {
		return nil, err
	}
	s := &DeviceSignIn{
		URL:        r.text("verification_uri_complete", "verification_url_complete", "verification_uri", "verification_url"),
		Code:       Printable(r.field("user_code").String()),
		client:     c,
		deviceCode: r.token("device_code"),
		scopes:     scopes,
		interval:   cmp.Or(readDuration(r.field("interval")), 5*time.Second),
		deadline:   time.Now().Add(cmp.Or(readDuration(r.field("expires_in")), 15*time.Minute)),
	}
	if !r.ok() || s.deviceCode == "" {
		return nil, c.fault(r)
	}
	if _, err := parseEndpoint(s.URL); err != nil || !isToken(s.URL) {
		return nil, c.Provider.namedFailure(passing, "{{.Provider}} gave a sign-in address that is not a secure web page, so it was not opened. Try another way to sign in.")
	}
	return s, nil
}

// Wait polls until the person answers, the code runs out or ctx ends. A failed poll is not the end.
func (s *DeviceSignIn) Wait(ctx context.Context) (Token, error) {
	p := s.client.Provider
	for pause := s.interval; ; {
		select {
		case <-ctx.Done():
			return Token{}, ctx.Err()
		case <-time.After(min(pause, time.Until(s.deadline))):
		}
		if !time.Now().Before(s.deadline) {
			return Token{}, p.namedFailure(Refused, tookTooLong)
		}
		token, err := s.poll(ctx)
		fault, failed := errors.AsType[*Error](err)
		switch {
		case !failed:
			return token, err
		case fault.code == "invalid_grant" || fault.code == "token_expired":
			return Token{}, p.namedFailure(Refused, "Access was refused at {{.Provider}}, or the code is no longer valid. Start again, and choose to allow it.")
		case !slices.Contains([]string{"", "authorization_pending", "slow_down", "temporarily_unavailable", "server_error"}, fault.code):
			return Token{}, fault
		}
		pause = max(s.interval, fault.RetryAfter)
	}
}

func (s *DeviceSignIn) poll(ctx context.Context) (Token, error) {
	c := s.client
	params := url.Values{"grant_type": {deviceGrant}, "device_code": {s.deviceCode}}
	// A provider with its own name for the parameter wants it on every poll too.
	if name := c.Provider.DeviceScopeParam; name != "scope" {
		c.setScopes(params, name, s.scopes)
	}
	r, err := c.send(ctx, c.post(c.Provider.TokenURL, c.Provider.Body, c.Provider.ClientAuth, params))
	if err != nil {
		return Token{}, err
	}
	token, err := c.readToken(r)
	if fault, failed := errors.AsType[*Error](err); failed && fault.code == "slow_down" {
		s.interval = max(s.interval+5*time.Second, readDuration(r.field("interval")))
	}
	return token, err
}
