package auth

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// registration says what a provider needs when a client registers itself.
type registration struct {
	ApplicationType string `toml:"application_type,omitempty"`
	// Secret is set where a client needs one.
	Secret     bool     `toml:"secret,omitempty"`
	GrantTypes []string `toml:"grant_types,omitempty"`
	// Body is "form" for servers from before RFC 7591, which take only a name, a redirect address and scopes.
	Body string `toml:"body,omitempty"`
	// ScopeParam is the name of the scopes in that form.
	ScopeParam string `toml:"scope_param,omitempty"`
}

func (r *registration) check() *phrase.Error {
	fault := cmp.Or(
		oneOf("register.application_type", &r.ApplicationType, "native", "web", "none"),
		oneOfOrEmpty("register.body", &r.Body, "json", "form"),
	)
	r.ScopeParam = strings.TrimSpace(r.ScopeParam)
	if fault == nil && r.ScopeParam != "" && (r.Body != "form" || !isParamName(r.ScopeParam)) {
		return keyFault("register.scope_param", `{{.Key}} must be a parameter's name, such as "scopes", and goes with body = "form".`)
	}
	return fault
}

// clientMetadata is the request of RFC 7591.
type clientMetadata struct {
	Name            string   `json:"client_name"`
	ApplicationType string   `json:"application_type,omitempty"`
	RedirectURIs    []string `json:"redirect_uris"`
	GrantTypes      []string `json:"grant_types"`
	ResponseTypes   []string `json:"response_types"`
	AuthMethod      string   `json:"token_endpoint_auth_method"`
	Scope           string   `json:"scope,omitempty"`
}

// Register creates a client by dynamic registration (RFC 7591): a public one, unless the provider file asks for a secret.
// Some servers compare the port too, so give the address that will be used: see [ChooseRedirect].
func (c *Client) Register(ctx context.Context, name, redirectURI string, scopes []string) (Credentials, error) {
	m := c.Provider.clientMetadata(name, redirectURI, scopes)
	granted, err := c.register(ctx, m)
	// A server may have the device grant, and keep it from clients that register themselves.
	if i := slices.Index(m.GrantTypes, deviceGrant); isTurnedDown(err) && i >= 0 && c.Provider.AuthorizeURL != "" {
		m.GrantTypes = slices.Concat(m.GrantTypes[:i], m.GrantTypes[i+1:])
		return c.register(ctx, m)
	}
	return granted, err
}

func (c *Client) register(ctx context.Context, m clientMetadata) (Credentials, error) {
	r, err := c.send(ctx, c.Provider.registrationRequest(m))
	if err != nil {
		return Credentials{}, err
	}
	granted := Credentials{ID: r.token("client_id"), Secret: r.token("client_secret")}
	if !r.ok() || granted.ID == "" {
		return Credentials{}, c.registrationFault(r)
	}
	// The server may grant another method than the one asked for.
	switch r.text("token_endpoint_auth_method") {
	case "client_secret_post":
		granted.Auth = "body"
	case "client_secret_basic":
		if !strings.HasPrefix(c.Provider.ClientAuth, "basic") {
			granted.Auth = "basic"
		}
	case "none":
		granted.Secret = ""
	}
	if expiry := readMoment(r.field("client_secret_expires_at")); expiry.Unix() > 0 && granted.Secret != "" {
		granted.SecretExpiresAt = expiry.Unix()
	}
	return granted, nil
}

func (p *Provider) registrationRequest(m clientMetadata) request {
	req := request{method: http.MethodPost, url: p.RegisterURL, header: http.Header{}}
	if p.Register.Body == "form" {
		scopeParam := cmp.Or(p.Register.ScopeParam, "scope")
		req.setParams("form", url.Values{"client_name": {m.Name}, "redirect_uris": m.RedirectURIs, scopeParam: {m.Scope}})
		return req
	}
	body, _ := json.Marshal(m) // Strings always encode.
	req.setBody("application/json", body)
	return req
}

func (p *Provider) clientMetadata(name, redirectURI string, scopes []string) clientMetadata {
	m := clientMetadata{
		Name: name, ApplicationType: p.Register.ApplicationType,
		RedirectURIs: []string{strings.Replace(redirectURI, ":0/", "/", 1)},
		GrantTypes:   p.Register.GrantTypes, ResponseTypes: []string{"code"},
		AuthMethod: "none", Scope: strings.Join(scopes, " "),
	}
	if m.ApplicationType == "none" {
		m.ApplicationType = ""
	}
	if len(m.GrantTypes) == 0 {
		m.GrantTypes = p.grantTypes()
	}
	if p.Register.Secret {
		m.AuthMethod = "client_secret_basic"
		if p.ClientAuth == "body" {
			m.AuthMethod = "client_secret_post"
		}
	}
	return m
}

// grantTypes lists those that Tokentray would use at this provider.
func (p *Provider) grantTypes() []string {
	grants := []string{"authorization_code", "refresh_token"}
	if p.DeviceURL != "" {
		grants = append(grants, deviceGrant)
	}
	return grants
}
