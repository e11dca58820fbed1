package vault

import (
	"encoding/json"
	"errors"
	"runtime/debug"
	"slices"
	"strings"

	"filippo.io/age"
	"golang.org/x/text/unicode/norm"

	"tokentray/auth/phrase"
)

// WorkFactor is scrypt's cost, as a power of two. Zero is age's own, about a second's work; only tests choose another.
type WorkFactor int

// Seal returns a value as one age file that the passphrase opens.
func Seal[T any](value T, passphrase string, cost WorkFactor) ([]byte, error) {
	if strings.TrimSpace(passphrase) == "" {
		return nil, phrase.Failure("The passphrase is empty. Choose one: a few unrelated words are best.")
	}
	document, err := json.Marshal(envelope[T]{format, value})
	if err != nil {
		return nil, err
	}
	// Keyboards differ in how they compose accents.
	recipient, err := age.NewScryptRecipient(norm.NFC.String(passphrase))
	if err != nil {
		return nil, err
	}
	if cost != 0 {
		recipient.SetWorkFactor(int(cost))
	}
	defer debug.FreeOSMemory() // scrypt takes 256 MB.
	return encrypt(document, recipient)
}

// Unseal opens what [Seal] made. The file's name is for messages.
func Unseal[T any](file string, sealed []byte, passphrase string) (value T, err error) {
	wrong := phrase.Failure("Wrong passphrase. Check Caps Lock and the keyboard layout, and try again.")
	identity, err := age.NewScryptIdentity(norm.NFC.String(passphrase))
	if err != nil {
		return value, wrong
	}
	identity.SetMaxWorkFactor(20) // It takes 1 GB, and each step more doubles that.
	defer debug.FreeOSMemory()
	document, err := decrypt(sealed, identity)
	which := phrase.With{"File": file}
	switch noMatch, unopened := errors.AsType[*age.NoIdentityMatchError](err); {
	case err == nil:
		return decode[T](file, document)
	case unopened && slices.Contains(noMatch.StanzaTypes, "scrypt"):
		return value, wrong
	case unopened:
		return value, phrase.Failure("The file {{.File}} is encrypted with a key, so no passphrase opens it. Choose a backup that Tokentray made.", which)
	case strings.Contains(err.Error(), "work factor too large"): // age has no type for it.
		return value, phrase.Failure("The file {{.File}} would take more than 1 GB of memory to open (its scrypt work factor is above 20). Encrypt it again with age's usual settings, or use the file that Tokentray made.", which)
	}
	return value, phrase.Failure("The file {{.File}} is damaged, or is not from Tokentray. Try another copy of it.", which)
}
