package control

import (
	"strings"
	"time"

	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// Event is one message of the stream. Exactly one field is set.
type Event struct {
	Snapshot *Snapshot `json:"snapshot,omitempty"`
	// Pulses holds the heart rate of each account that has one, by account id.
	Pulses map[string]Pulse `json:"pulses,omitzero"`
	Show   *ShowRequest     `json:"show,omitempty"`
	// Quit says that the person has quit Tokentray.
	Quit bool `json:"quit,omitempty"`
}

// Snapshot is all that the window and the tray show. It holds no secret.
type Snapshot struct {
	Vault    vault.Status      `json:"vault"`
	Accounts []Account         `json:"accounts"`
	Feeds    []Feed            `json:"feeds"`
	Settings settings.Settings `json:"settings"`
	// Streaming is set while streaming mode is on.
	Streaming bool    `json:"streaming,omitempty"`
	Verdict   Verdict `json:"verdict"`
	// OffersLogin is set while the person is to be asked whether Tokentray starts at login.
	OffersLogin bool `json:"offers_login,omitempty"`
	// WindowFailed is set when the last window ended in a fault.
	WindowFailed bool `json:"window_failed,omitempty"`
	HasTray      bool `json:"has_tray"`
}

// AccountState is the state of a sign-in.
type AccountState string

// The states of a sign-in.
const (
	Connected   AccountState = "connected"
	Retrying    AccountState = "retrying"
	NeedsSignIn AccountState = "needs-sign-in"
)

// Mend names the one action that ends an account's trouble.
type Mend string

// The ways to mend an account.
const (
	MendRetry     Mend = "retry"
	MendReconnect Mend = "reconnect"
	MendSecret    Mend = "secret"
	MendSave      Mend = "save"
	MendTakeBack  Mend = "take-back"
)

// Account is one sign-in. One that is [Connected] may still have a Problem, which is then a warning.
type Account struct {
	ID           string       `json:"id"`
	Name         string       `json:"name"`
	Provider     string       `json:"provider"`
	ProviderName string       `json:"provider_name"`
	Color        string       `json:"color,omitempty"`
	Identity     string       `json:"identity,omitempty"`
	Email        string       `json:"email,omitempty"`
	Flow         string       `json:"flow"`
	State        AccountState `json:"state"`
	Problem      phrase.Text  `json:"problem,omitempty"`
	Mend         Mend         `json:"mend,omitempty"`
	IssuedAt     time.Time    `json:"issued_at"`
	ExpiresAt    time.Time    `json:"expires_at,omitzero"`
	Scopes       []string     `json:"scopes,omitempty"`
	Refreshable  bool         `json:"refreshable,omitempty"`
	AutoRefresh  bool         `json:"auto_refresh,omitempty"`
	HeartRate    bool         `json:"heart_rate,omitempty"`
	// ScreenName stands in for Name in streaming mode. It is the same unless Name came from the provider.
	ScreenName string `json:"screen_name"`
	// MissingScopes were asked for, and neither granted nor dismissed.
	MissingScopes []string `json:"missing_scopes,omitempty"`
	// NextRefresh is zero if no refresh is scheduled.
	NextRefresh time.Time `json:"next_refresh,omitzero"`
	// Concern and News are for package status. News is of an end that is coming, and that the person has not heard of.
	Concern Concern     `json:"-"`
	News    phrase.Text `json:"-"`
	// EndsAt is when a new sign-in is due, whatever is refreshed.
	EndsAt time.Time `json:"ends_at,omitzero"`
}

// Shown returns the account as a screen may show it. An email address that the person did not type is never its name.
func (a Account) Shown(streaming bool) Account {
	if streaming || strings.Contains(a.Name, "@") {
		a.Name = a.ScreenName
	}
	if streaming {
		a.Identity, a.Email = "", ""
	}
	return a
}

// Renews reports whether the token is due to be replaced by itself, and not merely tried again.
func (a Account) Renews() bool { return !a.NextRefresh.IsZero() && a.State == Connected }

// Expired reports whether the token has run out.
func (a Account) Expired(now time.Time) bool {
	return !a.ExpiresAt.IsZero() && !now.Before(a.ExpiresAt)
}

// AccountDetails is what only an account's own page shows.
type AccountDetails struct {
	Account
	// ClientID, UserID and Login are what programs want beside the token. Each is empty where it is not known.
	ClientID string `json:"client_id,omitempty"`
	UserID   string `json:"user_id,omitempty"`
	Login    string `json:"login,omitempty"`
	// Notice is what the provider has announced.
	Notice phrase.Text `json:"notice,omitempty"`

	ConnectedAt time.Time         `json:"connected_at"`
	LapsesAt    time.Time         `json:"lapses_at,omitzero"`
	Fields      map[string]string `json:"fields,omitempty"`
	// Headers go with an API request, with {token} in the token's place. ExampleURL is one to try.
	Headers    []string `json:"headers"`
	ExampleURL string   `json:"example_url"`
	// ExampleJSON, if set, is posted to ExampleURL.
	ExampleJSON string `json:"example_json,omitempty"`
	// UnconfirmedScopes are those asked for, where the provider's list was empty. Scopes then has none.
	UnconfirmedScopes []string `json:"unconfirmed_scopes,omitempty"`
	// Narrowable lists the whole grant's scopes, where a refresh can ask for fewer.
	Narrowable    []string      `json:"narrowable,omitempty"`
	Revocable     bool          `json:"revocable,omitempty"`
	RevokeWarning string        `json:"revoke_warning,omitempty"`
	History       []HistoryLine `json:"history"`
}

// HistoryLine is one line of an account's history. It holds no secret and no name.
type HistoryLine struct {
	At   time.Time   `json:"at"`
	Text phrase.Text `json:"text"`
}
