package auth

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// Discover builds a provider from an issuer's metadata (RFC 8414 or OpenID Connect Discovery).
func Discover(ctx context.Context, transport http.RoundTripper, typed string) (*Provider, error) {
	issuer := cleanAddress(typed)
	if before, after, found := strings.Cut(issuer, "/.well-known/"); found {
		issuer = before
		if _, path, inserted := strings.Cut(after, "/"); inserted {
			issuer += "/" + path
		}
	}
	u, err := parseEndpoint(issuer)
	if err != nil {
		return nil, failure(badInput, "That address cannot be used.").because(err)
	}
	origin, path := u.Scheme+"://"+strings.ToLower(u.Host), strings.TrimRight(u.EscapedPath(), "/")
	c := Client{Provider: &Provider{Name: Printable(u.Hostname())}, Transport: transport}
	for _, address := range slices.Compact([]string{
		origin + "/.well-known/oauth-authorization-server" + path,
		origin + path + "/.well-known/openid-configuration",
		origin + "/.well-known/openid-configuration" + path,
	}) {
		r, err := c.send(ctx, request{method: http.MethodGet, url: address})
		if err != nil {
			return nil, err
		}
		if r.ok() && r.text("token_endpoint") != "" {
			return providerFromMetadata(r, c.Provider.Name, origin+path)
		}
	}
	return nil, c.Provider.namedFailure(badInput, "{{.Provider}} does not publish its sign-in settings at that address. Check the address, or describe the provider in a provider file.")
}

func providerFromMetadata(r *reply, name, issuer string) (*Provider, error) {
	if strings.TrimRight(r.text("issuer"), "/") != issuer {
		return nil, failure(badInput, "The settings at that address belong to another issuer, “{{.Issuer}}”. If you trust that one, use its address.",
			phrase.With{"Issuer": Printable(r.text("issuer"))})
	}
	supports := func(list, item string) bool {
		for _, value := range r.field(list).Array() {
			if value.Str == item {
				return true
			}
		}
		return false
	}
	p := &Provider{
		Name:         name,
		Issuer:       r.text("issuer"),
		AuthorizeURL: r.text("authorization_endpoint"),
		TokenURL:     r.text("token_endpoint"),
		DeviceURL:    r.text("device_authorization_endpoint"),
		RevokeURL:    r.text("revocation_endpoint"),
		RegisterURL:  r.text("registration_endpoint"),
		ClientAuth:   "basic",
	}
	p.Identity.URL = r.text("userinfo_endpoint")
	const methods = "token_endpoint_auth_methods_supported"
	if supports(methods, "client_secret_post") && !supports(methods, "client_secret_basic") {
		p.ClientAuth = "body"
	}
	for _, scope := range []string{"openid", "profile", "email", "offline_access"} {
		if supports("scopes_supported", scope) {
			p.Scopes = append(p.Scopes, scope)
		}
	}
	if fault := p.complete(); fault != nil {
		return nil, failure(badInput, "The settings that {{.Provider}} publishes are faulty.", phrase.With{"Provider": name}).because(fault)
	}
	return p, nil
}

// Register creates a public client by dynamic registration (RFC 7591). The provider may give it a secret anyway.
func (c *Client) Register(ctx context.Context, name, redirectURI string, scopes []string) (Credentials, error) {
	grants := []string{"authorization_code", "refresh_token"}
	if c.Provider.DeviceURL != "" {
		grants = append(grants, deviceGrant)
	}
	body, err := json.Marshal(struct {
		Name          string   `json:"client_name"`
		RedirectURIs  []string `json:"redirect_uris"`
		GrantTypes    []string `json:"grant_types"`
		ResponseTypes []string `json:"response_types"`
		AuthMethod    string   `json:"token_endpoint_auth_method"`
		Scope         string   `json:"scope,omitempty"`
	}{name, []string{strings.Replace(redirectURI, ":0/", "/", 1)}, grants, []string{"code"}, "none", strings.Join(scopes, " ")})
	if err != nil {
		return Credentials{}, err
	}
	header := http.Header{"Content-Type": {"application/json"}}
	r, err := c.send(ctx, request{method: http.MethodPost, url: c.Provider.RegisterURL, header: header, body: body})
	if err != nil {
		return Credentials{}, err
	}
	id := r.token("client_id")
	if !r.ok() || id == "" {
		return Credentials{}, c.fault(r)
	}
	return Credentials{ID: id, Secret: r.token("client_secret")}, nil
}
