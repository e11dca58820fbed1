package control

import (
	"cmp"
	"strings"
	"time"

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
	RemoveFeed   = Call[RemoveFeedRequest, []Restored]{"remove-feed"}
)

// FeedKind says what a feed gives, and where.
type FeedKind string

// The kinds of feed.
const (
	FeedFile    FeedKind = "file"
	FeedURL     FeedKind = "url"
	FeedOverlay FeedKind = "overlay"
	FeedBPMFile FeedKind = "bpm-file"
	FeedCommand FeedKind = "command"
	FeedPage    FeedKind = "page"
)

// Feed hands an account's token or heart rate to another program.
type Feed struct {
	ID        string   `json:"id"`
	AccountID string   `json:"account_id"`
	Account   string   `json:"account"`
	Kind      FeedKind `json:"kind"`
	Path      string   `json:"path,omitempty"`
	// Entry is the one key of the file that holds the token, if the file holds more.
	Entry string `json:"entry,omitempty"`
	// ClientIDKey is another key of that file, which holds the account's client id.
	ClientIDKey string `json:"client_id_key,omitempty"`
	// Prefix is the one that the person chose, if any.
	Prefix string `json:"prefix,omitempty"`
	// Program is the name of a command's program, without its folder.
	Program string `json:"program,omitempty"`

	// [Feed.Summary] leaves these four out, because they hold a key, a folder or what a program wrote.
	Address string `json:"address,omitempty"`
	// Loader is the path of an overlay's local page.
	Loader  string  `json:"loader,omitempty"`
	Command Command `json:"command,omitzero"`
	// Output is the end of what the program wrote, if its last run failed. The token is masked.
	Output string `json:"output,omitempty"`

	// InOBS is set while Tokentray keeps a source in OBS up to date.
	InOBS    bool        `json:"in_obs,omitempty"`
	CORS     bool        `json:"cors,omitempty"`
	Style    Style       `json:"style,omitzero"`
	Page     Page        `json:"page,omitzero"`
	LastUsed time.Time   `json:"last_used,omitzero"`
	Problem  phrase.Text `json:"problem,omitempty"`
	// Warnings are about a feed that delivers.
	Warnings []Warning `json:"warnings,omitempty"`
	// Mend is the edit that ends the problem, if one does.
	Mend FeedMend `json:"mend,omitempty"`
	// GivesToken tells a token's feed from a heart rate's. The address of one is as secret as the token.
	GivesToken bool `json:"gives_token,omitempty"`
}

// Summary returns the feed for a [Snapshot], which anything on screen may show. A field is left out until it is named here.
func (f Feed) Summary() Feed {
	return Feed{
		ID: f.ID, AccountID: f.AccountID, Account: f.Account, Kind: f.Kind, GivesToken: f.GivesToken,
		Path: f.Path, Program: f.Program, CORS: f.CORS, Style: f.Style, InOBS: f.InOBS,
		Entry: f.Entry, ClientIDKey: f.ClientIDKey, Prefix: f.Prefix,
		Page:     Page{Width: f.Page.Width, Height: f.Page.Height, AlwaysShown: f.Page.AlwaysShown},
		LastUsed: f.LastUsed, Problem: f.Problem, Warnings: f.Warnings, Mend: f.Mend,
	}
}

// Location returns where another program finds the feed: its address, or else its path.
func (f Feed) Location() string { return cmp.Or(f.Address, f.Path) }

// FeedMend says which [FeedEdit] ends a feed's problem.
type FeedMend string

// The ways to mend a feed.
const (
	// MendImported and MendConfirm need Confirm.
	MendImported FeedMend = "imported"
	MendConfirm  FeedMend = "confirm"
	// MendReplace needs Confirm and Replace.
	MendReplace FeedMend = "replace"
	// MendOBS needs no edit, but an OBS that answers.
	MendOBS FeedMend = "obs"
	// MendRemove is for a feed that its program does not need.
	MendRemove FeedMend = "remove"
)

// NeedsConfirm reports whether the feed has stopped until it is confirmed.
func (m FeedMend) NeedsConfirm() bool { return m != "" && m != MendOBS && m != MendRemove }

// The inputs of a feed that an [phrase.Error] can point at, beside [FieldReplace].
const (
	FieldConfirm = "confirm"
	FieldPrefix  = "prefix"
	// FieldForce marks a question: the same request with Force goes on.
	FieldForce = "force"
)

// FileName returns a path without its folders, which hold the user's name. The path may be another system's.
func FileName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// The looks of an overlay.
const (
	LookHeart  = "heart"
	LookGraph  = "graph"
	LookNumber = "number"
)

// Style is how an overlay looks. Colours are written #rrggbb.
type Style struct {
	Look      string `json:"look"`
	Color     string `json:"color"`
	TextColor string `json:"text_color"`
	Zones     []Zone `json:"zones"`
	// Label is a name beside the pulse.
	Label string `json:"label,omitempty"`
}

// DefaultStyle is the style of an overlay that was given none.
func DefaultStyle() Style { return Style{Look: LookHeart, Color: "#ff4d6d", TextColor: "#ffffff"} }

// Zone colours the overlay from a heart rate upwards.
type Zone struct {
	From  int    `json:"from"`
	Color string `json:"color"`
}

// FeedRequest adds a feed.
type FeedRequest struct {
	Account     string   `json:"account"`
	Kind        FeedKind `json:"kind"`
	Path        string   `json:"path,omitempty"`
	Entry       string   `json:"entry,omitempty"`
	ClientIDKey string   `json:"client_id_key,omitempty"`
	// Prefix goes before the token. If it is nil, what stands around the old token stays: a prefix, a header or an address.
	Prefix *string `json:"prefix,omitempty"`
	// Replace allows overwriting a file that holds something else, or a key that is for something else.
	Replace bool `json:"replace,omitempty"`
	// Force allows a token in a file that git would take.
	Force   bool    `json:"force,omitempty"`
	CORS    bool    `json:"cors,omitempty"`
	Style   Style   `json:"style,omitzero"`
	Page    Page    `json:"page,omitzero"`
	Command Command `json:"command,omitzero"`
}

// FeedEdit changes the fields that are set.
type FeedEdit struct {
	ID     string `json:"id"`
	NewKey bool   `json:"new_key,omitempty"`
	CORS   *bool  `json:"cors,omitempty"`
	Style  *Style `json:"style,omitempty"`
	Page   *Page  `json:"page,omitempty"`
	// ForgetOBS leaves the feed's source in OBS to itself.
	ForgetOBS bool `json:"forget_obs,omitempty"`
	// Confirm starts an imported feed or mends a stopped one, with the checks that a new feed gets.
	// The fields below need it.
	Confirm     bool    `json:"confirm,omitempty"`
	Replace     bool    `json:"replace,omitempty"`
	Force       bool    `json:"force,omitempty"`
	Path        *string `json:"path,omitempty"`
	Entry       *string `json:"entry,omitempty"`
	Prefix      *string `json:"prefix,omitempty"`
	ClientIDKey *string `json:"client_id_key,omitempty"`
}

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
	// Entry is the key's full path, or empty for a file that holds only the token.
	Entry string `json:"entry,omitempty"`
	Line  int    `json:"line"`
	// Text is that line, with the token and all other values masked.
	Text   string `json:"text"`
	Prefix string `json:"prefix,omitempty"`
	// Adds is set if the key, or the file, is not there yet.
	Adds bool `json:"adds,omitempty"`
	// ClientID is the line of the request's ClientIDKey, if it has one.
	ClientID *FeedPreview `json:"client_id,omitempty"`
	Advice   *FeedAdvice  `json:"advice,omitempty"`
}

// Replaced says where a feed overwrote something, which the keeper keeps until it is put back or discarded.
type Replaced struct {
	// ID is the feed's, for what that first replaced.
	ID        string `json:"id"`
	AccountID string `json:"account_id"`
	Path      string `json:"path"`
	Entry     string `json:"entry,omitempty"`
	// InUse is set until the feed is removed.
	InUse bool `json:"in_use,omitempty"`
}

// GoesWith reports whether removing the feed or the account with that id ends the use.
func (r Replaced) GoesWith(id string) bool { return r.InUse && (r.ID == id || r.AccountID == id) }

// RemoveFeedRequest removes a feed, and restores its file unless NoRestore is set.
type RemoveFeedRequest struct {
	ID        string `json:"id"`
	NoRestore bool   `json:"no_restore,omitempty"`
}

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

// PulseState says why there is a heart rate or none.
type PulseState string

// The states of a heart-rate connection.
const (
	PulseConnecting PulseState = "connecting"
	PulseLive       PulseState = "live"
	PulseNoData     PulseState = "no-data"
	PulseOffline    PulseState = "offline"
	PulseRefused    PulseState = "refused"
	PulseNeedsPlan  PulseState = "needs-plan"
)

// Problem says what is wrong and what to do, or nothing when all is well.
func (s PulseState) Problem() phrase.Text {
	switch s {
	case PulseNoData:
		return phrase.Of("No heart rate is coming in. Check that you are wearing the monitor and that its app is running.")
	case PulseOffline:
		return phrase.Of("Offline: could not reach the heart rate service. Tokentray keeps trying.")
	case PulseRefused:
		return phrase.Of("This token may not read heart rate. Reconnect the account, and allow heart rate.")
	case PulseNeedsPlan:
		return phrase.Of("Heart rate needs a paid plan on this account. Check your subscription.")
	}
	return nil
}

// Pulse is an account's heart rate. BPM is 0 when there is no fresh reading.
type Pulse struct {
	State PulseState `json:"state"`
	BPM   int        `json:"bpm,omitempty"`
}
