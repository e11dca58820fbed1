package control

import "tokentray/auth/phrase"

// The calls for moving to another computer.
var (
	// Move writes a backup, and then hands its accounts over.
	// The reply has a sentence for each thing that was left out.
	Move = Call[MoveRequest, []phrase.Text]{"move"}
	// TakeBack takes an account. Only the person's yes to [TakeBackWarning] may cause it.
	TakeBack = Call[string, None]{"take-back"}
)

// MoveRequest names the file, by its whole path.
// The keeper writes it, because only it can know that no token has changed meanwhile.
type MoveRequest struct {
	Path       string `json:"path"`
	Passphrase string `json:"passphrase"`
}

// TakeBackWarning is what the person must agree to.
const TakeBackWarning phrase.Pattern = "Take an account back only if the other computer has not imported it. Otherwise both can be signed out: move it back from there instead."
