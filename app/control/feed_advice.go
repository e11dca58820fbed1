package control

import "tokentray/auth/phrase"

// FeedAdvice is what Tokentray guesses about the program whose file is to be fed.
type FeedAdvice struct {
	// ClientIDKey is a key beside the token's that could take the client id. SetClientID says that it should.
	ClientIDKey string    `json:"client_id_key,omitempty"`
	SetClientID bool      `json:"set_client_id,omitempty"`
	Warnings    []Warning `json:"warnings,omitempty"`
}

// Warning is a reason why a feed's program may not work. At most one of its cures is set.
type Warning struct {
	Text phrase.Text `json:"text"`
	// Scopes are to be added by a reconnect, and Flow is to be used for one.
	Scopes []string `json:"scopes,omitempty"`
	Flow   string   `json:"flow,omitempty"`
	// ClientIDKey is to be fed too.
	ClientIDKey string `json:"client_id_key,omitempty"`
	// NeedsRestart says that the program is to be restarted with each token.
	NeedsRestart bool `json:"needs_restart,omitempty"`
	// Accepted is set for a refusal that the request's Replace has overridden.
	Accepted bool `json:"accepted,omitempty"`
}

// NeedsAnswer reports whether the person is to decide before the feed writes. That a token changes is only a fact.
func (w Warning) NeedsAnswer() bool { return !w.NeedsRestart && w.Flow == "" && !w.Accepted }
