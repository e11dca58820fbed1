package feed

import (
	"strings"

	"github.com/google/uuid"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// keyed is the option that all kinds with an address have.
type keyed struct {
	// FeedKey is the secret in the address. A plain key is always one of a settings file.
	FeedKey string `json:"key"`
}

// newKeyed makes a key that is a random UUID, on which some of Pulsoid's clients insist.
func newKeyed() keyed { return keyed{uuid.NewString()} }

func (k *keyed) edit(changes *control.FeedEdit) {
	if changes.NewKey {
		*k, changes.NewKey = newKeyed(), false
	}
}

// check refuses a key that could be guessed, or would not stay text in an address.
func (k *keyed) check() error {
	const (
		shortest, longest = 26, 128
		allowed           = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-"
	)
	if len(k.FeedKey) < shortest || len(k.FeedKey) > longest || strings.Trim(k.FeedKey, allowed) != "" {
		return phrase.Failure("Its feed key is not valid. Add the feed again.")
	}
	return nil
}

func hasAddress(r record) bool { return r.kind.describe().door.FeedKey != "" }
