// Package control is the conversation between the keeper and its clients: the
// window, the tray and the commands. It is HTTP and JSON on a socket that only
// its owner can use.
//
// Start at the list of calls below, and at [Client.Watch] for changes of state.
// The protocol is private to the program; scripts use the command line.
package control

import (
	"time"

	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// None is the request or reply of a call that has none.
type None struct{}

// The calls that a keeper answers. An account is given by its id or its name.
var (
	Status = Call[None, Snapshot]{"status"}
	Show   = Call[ShowRequest, bool]{"show"}
	Quit   = Call[None, None]{"quit"}
	Doctor = Call[None, []Check]{"doctor"}
	Usage  = Call[None, Resources]{"usage"}
	Report = Call[None, string]{"report"}
	// Readiness first lets a start settle. Its names do not depend on streaming mode, and it answers while locked too.
	Readiness = Call[None, Snapshot]{"readiness"}
	// GiveWay asks for the folder on behalf of a keeper with a tray. The reply is true if this one is stopping for it.
	GiveWay = Call[None, bool]{"give-way"}

	Unlock           = Call[string, None]{"unlock"}
	RetryKeyring     = Call[None, None]{"retry-keyring"}
	StartOver        = Call[None, None]{"start-over"}
	ChangePassphrase = Call[vault.PassphraseChange, None]{"change-passphrase"}
	Export           = Call[string, Exported]{"export"}
	Import           = Call[ImportRequest, []phrase.Text]{"import"}
	// ChangeSettings changes all of those settings or none, and leaves the others as they are.
	ChangeSettings = Call[[]settings.Setting, None]{"change-settings"}
	// TakeLoginHint is true for the one command that is to mention start at login.
	TakeLoginHint = Call[None, bool]{"take-login-hint"}

	Providers       = Call[None, ProviderList]{"providers"}
	Describe        = Call[ProviderRef, Provider]{"describe"}
	DescribeAccount = Call[string, Provider]{"describe-account"}
	SaveProvider    = Call[ProviderRef, Provider]{"save-provider"}

	StartSignIn  = Call[SignInRequest, SignIn]{"start-sign-in"}
	AwaitSignIn  = Call[string, SignInNews]{"await-sign-in"}
	PasteAddress = Call[PastedAddress, None]{"paste-address"}
	CancelSignIn = Call[string, None]{"cancel-sign-in"}
	AcceptPerson = Call[string, Account]{"accept-person"}

	List    = Call[None, Snapshot]{"list"}
	Details = Call[string, AccountDetails]{"details"}
	Token   = Call[TokenRequest, string]{"token"}
	Refresh = Call[RefreshRequest, None]{"refresh"}
	// AwaitRefresh returns when no refresh of the account is under way or about to start. It causes none.
	AwaitRefresh = Call[string, None]{"await-refresh"}
	// CheckToken asks the provider whether the token works. Any answer but yes is an error.
	CheckToken = Call[string, phrase.Text]{"check-token"}
	Save       = Call[string, None]{"save"}
	Edit       = Call[AccountEdit, None]{"edit"}
	Remove     = Call[RemoveRequest, []Restored]{"remove"}

	CopyToken = Call[CopyRequest, Copied]{"copy-token"}
	CopyText  = Call[string, None]{"copy-text"}
	CopyFeed  = Call[string, None]{"copy-feed"}

	AddFeed  = Call[FeedRequest, Feed]{"add-feed"}
	Feeds    = Call[None, []Feed]{"feeds"}
	GetFeed  = Call[string, Feed]{"get-feed"}
	EditFeed = Call[FeedEdit, Feed]{"edit-feed"}
)

// ShowRequest asks for the window. The reply is false when this keeper cannot open one.
type ShowRequest struct {
	// Mend is the id of an account whose trouble the window should open on.
	Mend string `json:"mend,omitempty"`
	// AskToQuit has the window ask whether to quit, since an overlay is on air. A yes calls [Quit].
	AskToQuit bool `json:"ask_to_quit,omitempty"`
}

// Exported is the content of a backup's file.
type Exported struct {
	File []byte `json:"file"`
	// LeftOut has a sentence for each thing that could not be read, and so is not in the file.
	LeftOut []phrase.Text `json:"left_out,omitempty"`
}

// MaxImportSize is the largest file that can be imported, in bytes.
const MaxImportSize = 64 << 20

// ImportRequest holds an exported file. The reply is a sentence for each thing in it.
// If any account or feed could not be saved, those sentences come as the error.
type ImportRequest struct {
	// Name is the file's name, without its folder, for messages.
	Name       string `json:"name"`
	File       []byte `json:"file"`
	Passphrase string `json:"passphrase"`
}

// TokenRequest asks for a token that is good for at least MinValid.
type TokenRequest struct {
	Account  string        `json:"account"`
	MinValid time.Duration `json:"min_valid,omitempty"`
	// AwaitFiles gives the account's token files a moment to follow, for a program that reads one next.
	AwaitFiles bool `json:"await_files,omitempty"`
}

// RefreshRequest makes or joins one attempt. Scopes, when not nil, narrows
// this and later tokens; an empty list widens them to the whole grant again.
type RefreshRequest struct {
	Account string   `json:"account"`
	Scopes  []string `json:"scopes"`
	// AwaitFiles gives the account's token files a moment to follow, for a script that reads one next.
	AwaitFiles bool `json:"await_files,omitempty"`
	// Force sends even a refresh token that is [ProbablySpent]. Only the person's answer to that warning may set it.
	Force bool `json:"force,omitempty"`
}

// AccountEdit changes the fields that are not nil.
type AccountEdit struct {
	Account      string  `json:"account"`
	Name         *string `json:"name,omitempty"`
	AutoRefresh  *bool   `json:"auto_refresh,omitempty"`
	ClientSecret *string `json:"client_secret,omitempty"`
	// DismissScopes takes away the warning of this sign-in's missing permissions.
	DismissScopes bool `json:"dismiss_scopes,omitempty"`
}

// RemoveRequest removes an account with its feeds.
type RemoveRequest struct {
	Account  string `json:"account"`
	NoRevoke bool   `json:"no_revoke,omitempty"`
	// NoRestore leaves the files of its feeds as they are.
	NoRestore bool `json:"no_restore,omitempty"`
}

// Check is one finding of the doctor.
type Check struct {
	Name    phrase.Text `json:"name"`
	OK      bool        `json:"ok"`
	Finding phrase.Text `json:"finding"`
}

// Resources is what the keeper holds on to, for bug reports and benchmarks.
type Resources struct {
	Goroutines int    `json:"goroutines"`
	HeapBytes  uint64 `json:"heap_bytes"`
}
