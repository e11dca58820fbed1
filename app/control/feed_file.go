package control

import (
	"cmp"

	"tokentray/auth/phrase"
)

// The calls about files that feeds write.
var (
	// FileKeys takes the whole path of a settings file.
	FileKeys = Call[string, []FileKey]{"file-keys"}
	// SuggestKey takes an account and a path, and gives the key that stands out for its token, or "".
	SuggestKey = Call[FeedRequest, string]{"suggest-key"}
	// PreviewFeed takes the request for a [FeedFile].
	PreviewFeed  = Call[FeedRequest, FeedPreview]{"preview-feed"}
	ListReplaced = Call[None, []Replaced]{"list-replaced"}
	Restore      = Call[RestoreRequest, []byte]{"restore"}
)

// TokenFile is the options of a [FeedFile], beside its path. Its JSON is part of the stored format.
type TokenFile struct {
	// Key is the one key of a settings file that holds the token. With none, the token is the whole file.
	Key string `json:"entry,omitempty"`
	// ClientIDKey is another key of that file, which holds the account's client id.
	ClientIDKey string `json:"client_id_key,omitempty"`
	// Prefix goes before the token. If it is nil, what stands around the old token stays: a prefix, a header or an address.
	Prefix *string `json:"prefix,omitempty"`
}

// ChosenPrefix is empty if the person chose none.
func (t TokenFile) ChosenPrefix() string { return *cmp.Or(t.Prefix, new("")) }

// FileKey is a key of a settings file that could take a token.
type FileKey struct {
	Path   string `json:"path"`
	Line   int    `json:"line"`
	Likely bool   `json:"likely,omitempty"`
}

// TokenMask stands for the token in a [FeedPreview].
const TokenMask = "••••••••"

// FeedPreview is what a new feed would write.
type FeedPreview struct {
	// Key is the key's full path, or empty for a file that holds only the token.
	Key  string `json:"entry,omitempty"`
	Line int    `json:"line"`
	// Text is that line, with the token and all other values masked.
	Text   string `json:"text"`
	Prefix string `json:"prefix,omitempty"`
	// Adds is set if the key, or the file, is not there yet.
	Adds bool `json:"adds,omitempty"`
	// ClientID is the line of the request's ClientIDKey, if it has one.
	ClientID *FeedPreview `json:"client_id,omitempty"`
	// OfferedKey is a key beside the token's that could take the client id. SetClientID says that it should.
	OfferedKey  string    `json:"offered_key,omitempty"`
	SetClientID bool      `json:"set_client_id,omitempty"`
	Warnings    []Warning `json:"warnings,omitempty"`
	// WrongUser is set if the file names a user who is not the account's.
	WrongUser phrase.Text `json:"wrong_user,omitempty"`
}

// Replaced says where a feed overwrote something, which the keeper keeps until it is put back or discarded.
type Replaced struct {
	// ID is the feed's, for what that first replaced.
	ID        string `json:"id"`
	AccountID string `json:"account_id"`
	Path      string `json:"path"`
	Key       string `json:"entry,omitempty"`
	// InUse is set until the feed is removed.
	InUse bool `json:"in_use,omitempty"`
}

// GoesWith reports whether removing the feed or the account with that id ends the use.
func (r Replaced) GoesWith(id string) bool { return r.InUse && (r.ID == id || r.AccountID == id) }

// Restored says what became of the file of a removed feed.
type Restored struct {
	Text phrase.Text `json:"text"`
	// IsKept is set if the old value could not go back, and TokenMayStay if the token could not be taken out either.
	IsKept       bool `json:"kept,omitempty"`
	TokenMayStay bool `json:"token_may_stay,omitempty"`
}

// RestoreRequest puts back what a removed feed replaced.
type RestoreRequest struct {
	ID string `json:"id"`
	// Reveal has the old value given as the reply instead, and Discard has it deleted.
	Reveal  bool `json:"reveal,omitempty"`
	Discard bool `json:"discard,omitempty"`
}

// Warning is a reason why a feed's program may not work. At most one of its cures is set.
type Warning struct {
	Text phrase.Text `json:"text"`
	// Scopes are to be added by a reconnect, and Flow is to be used for one.
	Scopes []string `json:"scopes,omitempty"`
	Flow   string   `json:"flow,omitempty"`
	// ClientIDKey is to be fed too.
	ClientIDKey string `json:"client_id_key,omitempty"`
	// IsFact is set for what is worth knowing, and no fault.
	IsFact bool `json:"fact,omitempty"`
	// Accepted is set for a refusal that the request's Replace has overridden.
	Accepted bool `json:"accepted,omitempty"`
}

// NeedsAnswer reports whether the person is to decide before the feed writes.
func (w Warning) NeedsAnswer() bool { return !w.IsFact && !w.Accepted }
