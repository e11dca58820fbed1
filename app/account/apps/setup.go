package apps

import (
	"cmp"
	"net/http"

	"tokentray/auth"
)

// Setup is how an account connects: to which provider, through which app, and asking for what.
// Its JSON is part of an account's stored format.
type Setup struct {
	Provider string `json:"provider"`
	// Source is the provider file, unless the provider is a preset.
	// Origin is the path or address that it was read from.
	Source string            `json:"source,omitempty"`
	Origin string            `json:"origin,omitempty"`
	Values map[string]string `json:"values,omitempty"`

	// A refresh uses the credentials that the grant was obtained with.
	Flow       string           `json:"flow"`
	Client     auth.Credentials `json:"client"`
	Registered bool             `json:"registered,omitempty"`
	// SpareSecret is tried when a refresh is refused. It is one that the grant was obtained without,
	// or the account's earlier one, until a secret that came from another account has been seen to work.
	SpareSecret string `json:"spare_secret,omitempty"`
	// RedirectURI may leave the port open. UsedRedirect has the one that was used.
	RedirectURI  string   `json:"redirect_uri,omitempty"`
	UsedRedirect string   `json:"used_redirect,omitempty"`
	Requested    []string `json:"requested,omitempty"`
}

// Redirect is the redirect address that the provider is sent.
func (s *Setup) Redirect() string { return cmp.Or(s.UsedRedirect, s.RedirectURI) }

// NewClient returns what makes requests as the setup's app.
func (s *Setup) NewClient(provider *auth.Provider, transport http.RoundTripper) *auth.Client {
	return &auth.Client{Provider: provider, Credentials: s.Client, SelfRegistered: s.Registered, Transport: transport}
}

// key is where the book has the setup's app. Where people sign in too, the app behind an app token is kept apart,
// since it may not be able to sign them in.
func (s *Setup) key(p *auth.Provider) string {
	if s.Flow == auth.FlowApp && (p.AuthorizeURL != "" || p.DeviceURL != "") {
		return s.Provider + " app"
	}
	return s.Provider
}
