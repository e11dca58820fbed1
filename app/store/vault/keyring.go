package vault

import (
	"errors"
	"syscall"

	"github.com/zalando/go-keyring"
)

// Errors of a [Keyring]. Any other means that it is locked.
var (
	errNoKeyring = errors.New("no keyring")
	ErrAbsent    = keyring.ErrNotFound
)

// errNoLogonSession is Windows' ERROR_NO_SUCH_LOGON_SESSION. Credential Manager gives it to a logon that had no password.
const errNoLogonSession = syscall.Errno(1312)

// Keyring holds small secrets. Its calls may block for as long as a prompt is open.
type Keyring interface {
	Get(name string) (string, error)
	Set(name, secret string) error
}

// promptingKeyring is a [Keyring] that may need the person before it can be read.
type promptingKeyring interface {
	// prepare has the keyring unlocked, or made if there is none and mayCreate is set.
	// It calls prompting just before the person is asked, and returns when they have answered.
	prepare(mayCreate bool, prompting func()) error
	// unlocked reports whether it says that it is. The person is asked nothing.
	unlocked() bool
}

// SystemKeyring is the operating system's keyring.
type SystemKeyring struct{}

const service = "Tokentray"

// Get implements [Keyring].
func (SystemKeyring) Get(name string) (string, error) { return keyring.Get(service, name) }

// Set implements [Keyring].
func (SystemKeyring) Set(name, secret string) error { return keyring.Set(service, name, secret) }
