package control

import (
	"cmp"
	"strings"
	"time"

	"tokentray/auth/phrase"
)

// RemoveFeed says what became of the feed's file, if it had one.
var RemoveFeed = Call[RemoveFeedRequest, []Restored]{"remove-feed"}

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
	TokenFile
	// Program is the name of a command's program, without its folder.
	Program string `json:"program,omitempty"`

	// [Feed.Summary] leaves these four out, because they hold a key, a folder or what a program wrote.
	Address string `json:"address,omitempty"`
	// Loader is the path of an overlay's local HTML file.
	Loader  string  `json:"loader,omitempty"`
	Command Command `json:"command,omitzero"`
	// Output is the end of what the program wrote, if its last run failed. The token is masked.
	Output string `json:"output,omitempty"`

	// Label is a short name that tells the feed from the others: "mybot/.env", or "Overlay in OBS".
	Label phrase.Text `json:"label,omitempty"`
	State FeedState   `json:"state,omitempty"`
	// Reason says in a few words why the feed is not working. It is empty if it is.
	Reason phrase.Text `json:"reason,omitempty"`
	// Showing is set while something has an overlay open.
	Showing bool `json:"showing,omitempty"`
	// Cause and IsLacking are for package status. IsLacking marks an overlay that has long shown with no heart rate.
	Cause     Cause `json:"-"`
	IsLacking bool  `json:"-"`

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
		TokenFile: TokenFile{Key: f.Key, ClientIDKey: f.ClientIDKey, Prefix: f.Prefix},
		Page:      Page{Width: f.Page.Width, Height: f.Page.Height, AlwaysShown: f.Page.AlwaysShown},
		LastUsed:  f.LastUsed, Problem: f.Problem, Warnings: f.Warnings, Mend: f.Mend,
		Label: f.Label, State: f.State, Reason: f.Reason, Showing: f.Showing, Cause: f.Cause, IsLacking: f.IsLacking,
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

// The inputs of a feed that a [phrase.Error] can point at, beside [FieldReplace].
const (
	FieldConfirm = "confirm"
	FieldPrefix  = "prefix"
	// FieldForce marks a question: the same request with Force goes on.
	FieldForce = "force"
)

// FileName returns a path without its folders, which hold the user's name. The path may be another system's.
func FileName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// FeedRequest adds a feed.
type FeedRequest struct {
	Account string   `json:"account"`
	Kind    FeedKind `json:"kind"`
	Path    string   `json:"path,omitempty"`
	TokenFile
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
	Key         *string `json:"entry,omitempty"`
	Prefix      *string `json:"prefix,omitempty"`
	ClientIDKey *string `json:"client_id_key,omitempty"`
}

// RemoveFeedRequest removes a feed, and restores its file unless NoRestore is set.
type RemoveFeedRequest struct {
	ID        string `json:"id"`
	NoRestore bool   `json:"no_restore,omitempty"`
}
