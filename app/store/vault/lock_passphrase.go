package vault

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"time"

	"filippo.io/age"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// Unlock opens the vault with its passphrase, or sets the passphrase of an empty one.
func (l *Lock) Unlock(passphrase string) error {
	l.keyMu.Lock()
	defer l.keyMu.Unlock()
	var key *age.X25519Identity
	var err error
	switch {
	case l.isOpen():
		return nil
	case l.exists(wrappedKeyFile):
		key, err = l.unwrap(passphrase)
	case l.lostWrappedKey():
		return phrase.Failure(wrappedKeyLost)
	case len(l.storedFiles()) > 0:
		return phrase.Failure("These accounts have no passphrase: their encryption key is in the system keyring. Unlock that instead.")
	default:
		key, err = l.createWrappedKey(passphrase)
	}
	if err == nil {
		l.open(key)
	}
	return err
}

func (l *Lock) createWrappedKey(passphrase string) (*age.X25519Identity, error) {
	key, err := age.GenerateX25519Identity()
	if err != nil {
		return nil, err
	}
	if err := l.wrap(key, passphrase); err != nil {
		return nil, err
	}
	// Starting over names a keyring entry before it is known that there will be none. See lostWrappedKey.
	_ = os.Remove(filepath.Join(l.home, keyNameFile))
	return key, nil
}

// PassphraseChange replaces the passphrase that wraps the key.
type PassphraseChange struct {
	Old string `json:"old"`
	New string `json:"new"`
}

// ChangePassphrase wraps the same key anew, so no account file is touched.
func (l *Lock) ChangePassphrase(change PassphraseChange) error {
	l.keyMu.Lock()
	defer l.keyMu.Unlock()
	if !l.exists(wrappedKeyFile) {
		return phrase.Failure("There is no passphrase to change: the encryption key is in the system keyring, protected by your login password.")
	}
	key, err := l.unwrap(change.Old)
	if err != nil {
		return err
	}
	return l.wrap(key, change.New)
}

func (l *Lock) unwrap(passphrase string) (*age.X25519Identity, error) {
	sealed, err := os.ReadFile(filepath.Join(l.home, wrappedKeyFile))
	if err != nil {
		return nil, unreadable(wrappedKeyFile, err)
	}
	secret, err := Unseal[string](wrappedKeyFile, sealed, passphrase)
	if err != nil {
		return nil, err
	}
	key, err := age.ParseX25519Identity(secret)
	if err != nil {
		return nil, damaged(wrappedKeyFile)
	}
	return key, nil
}

func (l *Lock) wrap(key *age.X25519Identity, passphrase string) error {
	sealed, err := Seal(key.String(), passphrase, l.WorkFactor)
	if err != nil {
		return err
	}
	if err := disk.Write(filepath.Join(l.home, wrappedKeyFile), sealed, 0o600); err != nil {
		return phrase.Failure("Could not save the encryption key.").And(disk.Advice(err))
	}
	return nil
}

// StartOver moves the files that cannot be opened into a folder of their own, and begins an empty vault.
func (l *Lock) StartOver() error {
	l.keyMu.Lock()
	defer l.keyMu.Unlock()
	if state := l.Status().State; state != KeyLost && state != NeedsPassphrase {
		return phrase.Failure("Starting over is only for a lost encryption key or a forgotten passphrase. Nothing was changed.")
	}
	aside, err := os.MkdirTemp(l.home, "set-aside-"+time.Now().Format(time.DateOnly)+"-")
	for _, file := range append(l.storedFiles(), keyNameFile) {
		if err == nil && l.exists(file) {
			err = os.Rename(filepath.Join(l.home, file), filepath.Join(aside, file))
		}
	}
	if err == nil {
		// A new name leaves room for the old key, should it turn up.
		err = l.writeKeyName("key-" + rand.Text())
	}
	if err != nil {
		return phrase.Failure("Could not move the old files.").And(disk.Advice(err))
	}
	l.Retry()
	return nil
}
