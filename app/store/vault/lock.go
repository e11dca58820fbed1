package vault

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"filippo.io/age"

	"tokentray/auth/phrase"
)

const (
	wrappedKeyFile = "key.age"
	// keyNameFile names the keyring entry, so that the folder can be moved.
	keyNameFile     = "key.name"
	keyringDeadline = 5 * time.Second
)

// Lock gets the key of one folder. It never makes a new key while anything is stored.
type Lock struct {
	// WorkFactor is the cost of a new passphrase. It may be set until Run is called.
	WorkFactor WorkFactor

	home    string
	keyring Keyring
	opened  func(*Vault)
	changed func()
	retry   chan struct{}
	prompt  keyringPrompt
	// offeredKeyring is set once the person has been asked to make a keyring, and until they ask to try again.
	offeredKeyring atomic.Bool
	// foundEntry is set if the keyring's last answer was an entry. To read that again could raise a prompt each time.
	foundEntry atomic.Bool

	// keyMu is held while the key is created, wrapped or put to use.
	keyMu sync.Mutex

	mu    sync.Mutex
	state Status
	// writing is set once a new key is on its way into the keyring.
	writing bool
}

// NewLock returns a closed lock. It calls opened once, and changed after each change of state.
func NewLock(home string, keyring Keyring, opened func(*Vault), changed func()) *Lock {
	return &Lock{
		home: home, keyring: keyring, opened: opened, changed: changed,
		retry: make(chan struct{}, 1), state: Status{State: Opening},
		prompt: keyringPrompt{over: make(chan struct{})},
	}
}

// Status says whether the vault is open, and if not, what to do.
func (l *Lock) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.state
}

func (l *Lock) isOpen() bool { return l.Status().State == Open }

func (l *Lock) set(state State, advice phrase.Text) {
	next := Status{State: state, Advice: advice, UsesPassphrase: l.exists(wrappedKeyFile)}
	next.Empty = state != Open && len(l.storedFiles()) == 0
	l.mu.Lock()
	changed := l.state.State != Open && !l.state.Equal(next)
	if changed {
		l.state = next
	}
	l.mu.Unlock()
	if changed {
		l.changed()
	}
}

func (l *Lock) exists(file string) bool {
	_, err := os.Lstat(filepath.Join(l.home, file))
	return !errors.Is(err, os.ErrNotExist)
}

// storedFiles lists what only the present key opens.
func (l *Lock) storedFiles() (files []string) {
	accounts, err := os.ReadDir(filepath.Join(l.home, "accounts"))
	isUnreadable := err != nil && l.exists("accounts")
	if len(accounts) > 0 || isUnreadable {
		files = append(files, "accounts")
	}
	for _, file := range []string{wrappedKeyFile, "clients.age", "feeds.age", "files", "delivered"} {
		if l.exists(file) {
			files = append(files, file)
		}
	}
	return files
}

// Run opens the vault if it can, with the passphrase if one is given, and goes on trying until ctx ends.
func (l *Lock) Run(ctx context.Context, passphrase string) {
	if passphrase != "" && (l.exists(wrappedKeyFile) || len(l.storedFiles()) == 0) {
		l.prompt.end()
		if err := l.Unlock(passphrase); err != nil {
			l.set(NeedsPassphrase, phrase.Failure("TOKENTRAY_PASSPHRASE did not unlock your accounts.").Because(err).Message)
		}
	} else {
		l.tryKeyring(ctx)
	}
	triedUnlocked := false
	for pause := time.Second; !l.isOpen(); pause = min(2*pause, 15*time.Second) {
		select {
		case <-ctx.Done():
			return
		case <-l.retry:
		case <-time.After(pause):
			if !l.mayAskAgain(&triedUnlocked) {
				continue
			}
		}
		if !l.isOpen() {
			l.tryKeyring(ctx)
		}
	}
}

// mayAskAgain reports whether the keyring can be asked without raising its prompt.
// A locked one is left until the login or another program unlocks it.
// Even then it gets one try only, because KeePassXC can be unlocked and still ask about each entry.
func (l *Lock) mayAskAgain(triedUnlocked *bool) bool {
	keyring, prompts := l.keyring.(promptingKeyring)
	switch l.Status().State {
	case NoKeyring:
		return true
	case KeyLost:
		return !l.foundEntry.Load() && (!prompts || l.exists(wrappedKeyFile) || keyring.unlocked())
	case KeyringLocked:
		if prompts && !*triedUnlocked && keyring.unlocked() {
			*triedUnlocked = true
			return true
		}
	}
	return false
}

// Retry asks the keyring again.
func (l *Lock) Retry() {
	l.offeredKeyring.Store(false)
	l.set(Opening, nil)
	l.wake()
}

func (l *Lock) wake() {
	select {
	case l.retry <- struct{}{}:
	default:
	}
}

const lockedAdvice phrase.Pattern = "The system keyring is locked or not responding. Unlock it, then try again. Nothing is lost."

func (l *Lock) tryKeyring(ctx context.Context) {
	if l.exists(wrappedKeyFile) {
		l.prompt.end()
		l.set(NeedsPassphrase, phrase.Of("Your accounts are locked with a passphrase. Enter it, or set TOKENTRAY_PASSPHRASE."))
		return
	}
	answered := make(chan struct{})
	go func() {
		// An answer after the deadline still counts: the person may be typing into the prompt.
		defer close(answered)
		l.useKeyring()
	}()
	select {
	case <-answered:
	case <-ctx.Done():
	case <-time.After(keyringDeadline):
		advice := phrase.Of(lockedAdvice)
		if l.prompt.showing.Load() {
			advice = phrase.Of("The system keyring has opened its own window. Answer it to unlock your accounts.")
		}
		l.set(KeyringLocked, advice)
	}
}

func (l *Lock) open(key *age.X25519Identity) {
	l.opened(&Vault{home: l.home, key: key})
	l.set(Open, nil)
	l.wake()
}
