package control

import (
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// ProviderRef names a provider: an id or an issuer's address, or else the content of a provider file.
type ProviderRef struct {
	Name string `json:"name"`
	// File is nil unless the provider is a file, which may be empty.
	File []byte `json:"file,omitzero"`
	// Path is where a reconnect looks for corrections: the whole path of the file that the person chose,
	// also after that has been copied into the providers folder.
	Path string `json:"path,omitempty"`
}

// ProviderList holds the providers, and a sentence for each provider file that could not be read.
type ProviderList struct {
	Providers []Provider    `json:"providers"`
	Problems  []phrase.Text `json:"problems,omitempty"`
}

// Provider is what a person needs to know to connect.
type Provider struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	// Group is one of auth's Group constants.
	Group        string             `json:"group"`
	Color        string             `json:"color,omitempty"`
	RedirectURI  string             `json:"redirect_uri"`
	Flows        []auth.Flow        `json:"flows"`
	Scopes       []string           `json:"scopes,omitempty"`
	ScopeChoices []auth.ScopeChoice `json:"scope_choices,omitempty"`
	Purposes     []auth.Purpose     `json:"purposes,omitempty"`
	Variables    []auth.Variable    `json:"variables,omitempty"`
	// GuideURL is the provider's own guide to registering. Checked is the day on which our steps were compared with it.
	GuideURL string `json:"guide_url,omitempty"`
	Checked  string `json:"checked,omitempty"`
	// Notice is to be shown before all else. It names Ends, the last day, if there is one.
	Notice phrase.Text `json:"notice,omitempty"`
	Ends   string      `json:"ends,omitempty"`
	// Ready is set when the person need not register an application.
	Ready bool `json:"ready,omitempty"`
	// ClientID, HasSecret and Values are remembered from the provider's last account.
	ClientID  string            `json:"client_id,omitempty"`
	HasSecret bool              `json:"has_secret,omitempty"`
	Values    map[string]string `json:"values,omitempty"`
}

// SignInRequest connects a new account, or the one named in Reconnect. Empty fields take their defaults.
// A reconnect uses Provider only if it has a Path.
type SignInRequest struct {
	Provider     ProviderRef       `json:"provider"`
	Reconnect    string            `json:"reconnect,omitempty"`
	Name         string            `json:"name,omitempty"`
	Flow         string            `json:"flow,omitempty"`
	ClientID     string            `json:"client_id,omitempty"`
	ClientSecret string            `json:"client_secret,omitempty"`
	Scopes       []string          `json:"scopes"`
	Values       map[string]string `json:"values,omitempty"`
	RedirectURI  string            `json:"redirect_uri,omitempty"`
	// AddScopes are asked for as well as Scopes, or as well as its default.
	AddScopes []string `json:"add_scopes,omitempty"`
	// PasteOnly goes ahead even if the redirect port cannot be had.
	PasteOnly bool   `json:"paste_only,omitempty"`
	Token     string `json:"token,omitempty"`
	// ChooseAccount has the provider ask who signs in. AcceptPerson says yes ahead to an [OtherPerson] error.
	ChooseAccount bool `json:"choose_account,omitempty"`
	AcceptPerson  bool `json:"accept_person,omitempty"`
	// AcceptHosts answers a [HostChanged] error.
	AcceptHosts []string `json:"accept_hosts,omitempty"`
}

// The fields of a request that an [phrase.Error] can point at, beside a provider's variables.
const (
	FieldName     = "field:name"
	FieldClientID = "field:client-id"
	FieldScopes   = "field:scopes"
	FieldToken    = "field:token"
	FieldReplace  = "field:replace"
)

// SignIn is a sign-in under way. A pasted token has no URL.
type SignIn struct {
	ID   string `json:"id"`
	URL  string `json:"url,omitempty"`
	Code string `json:"code,omitempty"`
	// PasteAddress is set when nothing listens for the browser, so that only a [PastedAddress] can finish the sign-in.
	PasteAddress bool `json:"paste_address,omitempty"`
}

// SignInNews is the saved account, whose Problem may hold a warning, or a notice after which to wait again.
// Hanging up while waiting cancels the sign-in.
type SignInNews struct {
	Notice  phrase.Text `json:"notice,omitempty"`
	Account *Account    `json:"account,omitempty"`
}

// PastedAddress finishes a browser sign-in by hand.
type PastedAddress struct {
	SignIn  string `json:"sign_in"`
	Address string `json:"address"`
}
