package keeper

import (
	"time"

	"tokentray/auth"
	"tokentray/auth/phrase"
)

const accountsFolder = "accounts"

// record is an account as it is stored. Its JSON is part of the stored format.
// Its slices and maps are replaced, never changed, so copies can share them.
type record struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// ImportedFrom is the id that the account had in an imported file.
	ImportedFrom string `json:"imported_from,omitempty"`

	Provider string `json:"provider"`
	// Source is the provider file, unless the provider is a preset.
	Source string            `json:"source,omitempty"`
	Values map[string]string `json:"values,omitempty"`

	// A refresh uses the credentials that the grant was obtained with.
	Flow        string           `json:"flow"`
	Client      auth.Credentials `json:"client"`
	Registered  bool             `json:"registered,omitempty"`
	RedirectURI string           `json:"redirect_uri,omitempty"`
	Requested   []string         `json:"requested,omitempty"`
	Granted     []string         `json:"granted,omitempty"`
	Narrowed    []string         `json:"narrowed,omitempty"`

	Identity string            `json:"identity,omitempty"`
	Email    string            `json:"email,omitempty"`
	Fields   map[string]string `json:"fields,omitempty"`

	Access    string    `json:"access_token"`
	Refresh   string    `json:"refresh_token,omitempty"`
	Scopes    []string  `json:"scopes,omitempty"`
	IssuedAt  time.Time `json:"issued_at"`
	ExpiresAt time.Time `json:"expires_at,omitzero"`
	LapsesAt  time.Time `json:"lapses_at,omitzero"`

	ConnectedAt time.Time `json:"connected_at"`
	Manual      bool      `json:"manual,omitempty"`
	// Refusal is why the provider ended the sign-in, in English.
	Refusal          string      `json:"refusal,omitempty"`
	RefusalSentences phrase.Text `json:"refusal_sentences,omitempty"`
	History          []happening `json:"history,omitempty"`
}

func (r *record) document() string { return accountsFolder + "/" + r.ID }

func (r *record) token() auth.Token { return auth.Token{Access: r.Access, Refresh: r.Refresh} }

// take stores a token that was asked for at the given time.
func (r *record) take(token auth.Token, issued time.Time) {
	if token.RefreshLifetime > 0 && token.Refresh != "" {
		r.LapsesAt = issued.Add(token.RefreshLifetime)
	} else if token.Refresh != r.Refresh {
		r.LapsesAt = time.Time{}
	}
	r.Access, r.Refresh, r.IssuedAt, r.ExpiresAt = token.Access, token.Refresh, issued, time.Time{}
	r.Refusal, r.RefusalSentences = "", nil
	if token.Lifetime > 0 {
		r.ExpiresAt = issued.Add(token.Lifetime)
	}
	if len(token.Scopes) > 0 {
		r.Scopes = token.Scopes
	}
	if len(token.Details) > 0 {
		r.Fields = token.Details
	}
}

func (r *record) refuse(at time.Time, reason phrase.Text) {
	r.Refusal, r.RefusalSentences = storeText(reason)
	r.note(at, phrase.Of("Refused.").And(reason))
}

// shift moves the token's times along with a clock that was set back.
func (r *record) shift(by time.Duration) {
	for _, t := range []*time.Time{&r.IssuedAt, &r.ExpiresAt, &r.LapsesAt} {
		if !t.IsZero() {
			*t = t.Add(by)
		}
	}
}
