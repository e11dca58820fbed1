package auth

import (
	"cmp"
	"net/url"
	"strings"
	"time"
)

// Provider is the content of a provider file. docs/provider-files.md describes each key.
type Provider struct {
	Name        string `toml:"name"`
	Description string `toml:"description,omitempty"`
	Group       string `toml:"group,omitempty"`
	Color       string `toml:"color,omitempty"`
	ConsoleURL  string `toml:"console_url,omitempty"`
	GuideURL    string `toml:"guide_url,omitempty"`
	// Checked is when the file was last compared with the provider's pages.
	Checked day `toml:"checked,omitempty"`
	// Notice is what the provider has announced, and Ends the last day of this way of connecting.
	Notice string `toml:"notice,omitempty"`
	Ends   day    `toml:"ends,omitempty"`

	Issuer           string `toml:"issuer,omitempty"`
	IssuerInCallback bool   `toml:"issuer_in_callback,omitempty"`

	AuthorizeURL string `toml:"authorize_url,omitempty"`
	TokenURL     string `toml:"token_url"`
	RefreshURL   string `toml:"refresh_url,omitempty"`
	DeviceURL    string `toml:"device_url,omitempty"`
	RevokeURL    string `toml:"revoke_url,omitempty"`
	RegisterURL  string `toml:"register_url,omitempty"`
	HeartRateURL string `toml:"heart_rate_url,omitempty"`
	ExampleURL   string `toml:"example_url,omitempty"`
	RedirectURI  string `toml:"redirect_uri,omitempty"`
	// ClientID is for a provider that lets each program choose its own id.
	ClientID string `toml:"client_id,omitempty"`
	// ExampleJSON is posted to ExampleURL, where the default scopes allow no GET.
	ExampleJSON string `toml:"example_json,omitempty"`
	// FormerTokenURL is never sent anything. It lets a preset that has moved keep the client that was remembered for it.
	FormerTokenURL string `toml:"former_token_url,omitempty"`

	Scopes         []string `toml:"scopes,omitempty"`
	HeartRateScope string   `toml:"heart_rate_scope,omitempty"`
	// OtherScopes exist at the provider, and have no tick box.
	OtherScopes []string `toml:"other_scopes,omitempty"`
	// IRCScopes are what a token needs as a chat password, the one for logging in first.
	IRCScopes        []string `toml:"irc_scopes,omitempty"`
	ScopeSeparator   string   `toml:"scope_separator,omitempty"`
	DeviceScopeParam string   `toml:"device_scope_param,omitempty"`
	Body             string   `toml:"body,omitempty"`
	ClientAuth       string   `toml:"client_auth,omitempty"`
	Header           string   `toml:"header,omitempty"`
	PKCE             string   `toml:"pkce,omitempty"`
	ReplyPath        string   `toml:"reply_path,omitempty"`
	ErrorPath        string   `toml:"error_path,omitempty"`

	// SignInLifetime counts from the sign-in, and no refresh extends it.
	SignInLifetime Span `toml:"sign_in_lifetime,omitzero"`
	// LapseIsFixed says the same of a refresh token's stated lifetime, which otherwise shows only at the first refresh.
	LapseIsFixed bool `toml:"lapse_is_fixed,omitempty"`

	// ExchangeSendsScope is set where the scopes go with the code as well as to the consent page.
	ExchangeSendsScope bool `toml:"exchange_sends_scope,omitempty"`

	RefreshMargin        Span `toml:"refresh_margin,omitzero"`
	RefreshEvery         Span `toml:"refresh_every,omitzero"`
	RefreshTokenLifetime Span `toml:"refresh_token_lifetime,omitzero"`
	RefreshSendsRedirect bool `toml:"refresh_sends_redirect,omitempty"`
	RefreshSendsScope    bool `toml:"refresh_sends_scope,omitempty"`
	RefreshNarrowsScope  bool `toml:"refresh_narrows_scope,omitempty"`
	RefreshAlwaysRotates bool `toml:"refresh_always_rotates,omitempty"`
	// ReuseWarning says what the provider does about a refresh token that comes twice.
	ReuseWarning string `toml:"reuse_warning,omitempty"`

	Refusals        []string          `toml:"refusals,omitempty"`
	RefusalStatuses []int             `toml:"refusal_statuses,omitempty"`
	Errors          map[string]string `toml:"errors,omitempty"`
	AuthorizeParams map[string]string `toml:"authorize_params,omitempty"`
	ChooserParams   map[string]string `toml:"chooser_params,omitempty"`
	ScopeIncludes   map[string]string `toml:"scope_includes,omitempty"`
	TokenParams     map[string]string `toml:"token_params,omitempty"`
	TokenHeaders    map[string]string `toml:"token_headers,omitempty"`
	RevokeHeaders   map[string]string `toml:"revoke_headers,omitempty"`
	Rename          map[string]string `toml:"rename,omitempty"`
	Keep            map[string]string `toml:"keep,omitempty"`

	Flows        []Flow        `toml:"flows,omitempty"`
	ScopeChoices []ScopeChoice `toml:"scope_choices,omitempty"`
	Purposes     []Purpose     `toml:"purposes,omitempty"`
	Variables    []Variable    `toml:"variables,omitempty"`
	Identity     identity      `toml:"identity,omitempty"`
	Validate     validation    `toml:"validate,omitempty"`
	Revoke       revocation    `toml:"revoke,omitempty"`
	Register     registration  `toml:"register,omitempty"`

	// [Provider.ForFlow] sets these: whole is the provider with nothing left out, and forApp marks tokens that are no person's.
	whole  *Provider
	forApp bool
}

// Span is a length of time, written as "90s" or "24h".
type Span time.Duration

// UnmarshalText makes a span that it cannot read negative, which [checkSpan] explains.
func (s *Span) UnmarshalText(text []byte) error {
	d, err := time.ParseDuration(strings.TrimSpace(string(text)))
	if *s = Span(d); err != nil {
		*s = -1
	}
	return nil
}

// MarshalText implements [encoding.TextMarshaler].
func (s Span) MarshalText() ([]byte, error) { return []byte(time.Duration(s).String()), nil }

// The groups that a [Provider] can be listed under. One that names none belongs to GroupOther.
const (
	GroupStreaming = "streaming"
	GroupSocial    = "social"
	GroupHealth    = "health"
	GroupGames     = "games"
	GroupWork      = "work"
	GroupOther     = "other"
)

// ScopeChoice is a scope that a person can tick.
type ScopeChoice struct {
	Name        string `toml:"name" json:"name"`
	Description string `toml:"description" json:"description"`
}

// apiCall is a request that carries the access token.
type apiCall struct {
	URL     string   `toml:"url,omitempty"`
	Method  string   `toml:"method,omitempty"`
	Headers []string `toml:"headers,omitempty"`
	// Content is sent as JSON if it starts with a brace, and else as a form.
	Content string `toml:"content,omitempty"`
	// RefusalStatuses are those by which this address says that a token is dead.
	RefusalStatuses []int `toml:"refusal_statuses,omitempty"`
}

func (api *apiCall) sendsJSON() bool { return strings.HasPrefix(api.Content, "{") }

// identity says where the person's name and id are. Each entry is a GJSON path, and the first that gives text wins.
type identity struct {
	apiCall
	Name  []string `toml:"name,omitempty"`
	Email []string `toml:"email,omitempty"`
	ID    []string `toml:"id,omitempty"`
	Login []string `toml:"login,omitempty"`
}

type validation struct {
	apiCall
	Every Span `toml:"every,omitzero"`
	// ClientID holds GJSON paths to the application that a token was issued to.
	ClientID []string `toml:"client_id,omitempty"`
}

type revocation struct {
	Token      string `toml:"token,omitempty"`
	Style      string `toml:"style,omitempty"`
	Method     string `toml:"method,omitempty"`
	Param      string `toml:"param,omitempty"`
	ClientAuth string `toml:"client_auth,omitempty"`
	Hint       bool   `toml:"hint,omitempty"`
	// WholeGrant is set where revoking one token ends all that this person gave this client.
	WholeGrant bool   `toml:"whole_grant,omitempty"`
	Warning    string `toml:"warning,omitempty"`
}

// CanCheck reports whether [Client.Check] has somewhere to ask.
func (p *Provider) CanCheck() bool { return p.Validate.URL != "" || p.Identity.URL != "" }

// Hosts returns the host of each address that is sent a secret, a token or the person, in any flow, by its key in the file.
func (p *Provider) Hosts() map[string]string {
	hosts := map[string]string{}
	for _, a := range cmp.Or(p.whole, p).addresses() {
		if u, err := url.Parse(*a.value); err == nil && u.Host != "" && a.key != "console_url" {
			hosts[a.key] = strings.ToLower(u.Host)
		}
	}
	return hosts
}

type address struct {
	key   string
	value *string
}

// addresses lists every address that a request or the browser is sent to, by its key in the file.
func (p *Provider) addresses() []address {
	return []address{
		{"authorize_url", &p.AuthorizeURL},
		{"token_url", &p.TokenURL},
		{"refresh_url", &p.RefreshURL},
		{"device_url", &p.DeviceURL},
		{"revoke_url", &p.RevokeURL},
		{"register_url", &p.RegisterURL},
		{"heart_rate_url", &p.HeartRateURL},
		{"example_url", &p.ExampleURL},
		{"console_url", &p.ConsoleURL},
		{"identity.url", &p.Identity.URL},
		{"validate.url", &p.Validate.URL},
	}
}
