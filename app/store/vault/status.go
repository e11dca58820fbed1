package vault

import (
	"reflect"

	"tokentray/auth/phrase"
)

// State says whether the accounts can be read.
type State string

// The states of the vault.
const (
	Opening         State = "opening"
	Open            State = "open"
	KeyringLocked   State = "keyring-locked"
	NoKeyring       State = "no-keyring"
	KeyLost         State = "key-lost"
	NeedsPassphrase State = "passphrase"
)

// Status describes the encrypted store.
type Status struct {
	State  State       `json:"state"`
	Advice phrase.Text `json:"advice,omitempty"`
	// Empty is set while nothing is stored, so that a passphrase can be chosen.
	Empty          bool `json:"empty,omitempty"`
	UsesPassphrase bool `json:"uses_passphrase,omitempty"`
}

// Equal reports whether both describe the same state.
func (s Status) Equal(other Status) bool { return reflect.DeepEqual(s, other) }
