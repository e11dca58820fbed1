package vault

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"filippo.io/age"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// keyName returns the name of the keyring entry. A folder that has no file for it derives it from its path.
func (l *Lock) keyName() string {
	if name, err := os.ReadFile(filepath.Join(l.home, keyNameFile)); err == nil && len(name) > 0 {
		return strings.TrimSpace(string(name))
	}
	sum := sha256.Sum256([]byte(l.home))
	return fmt.Sprintf("key-%x", sum[:8])
}

const wrappedKeyLost phrase.Pattern = "The file key.age is missing from Tokentray's folder. It contains the encryption key, and the passphrase does not work without it. Restore the file, or start over (“tokentray start-over”) and connect or import again. No other file was changed."

const lastResort phrase.Pattern = "If the key is gone for good, or is on another computer, start over (“tokentray start-over”) and connect or import again."

// lostWrappedKey reports whether the folder holds accounts and no trace of a key.
// One whose key is in the keyring names its entry.
func (l *Lock) lostWrappedKey() bool {
	return len(l.storedFiles()) > 0 && !l.exists(wrappedKeyFile) && !l.exists(keyNameFile)
}

func (l *Lock) useKeyring() {
	name := l.keyName()
	secret, err := l.keyringKey(name)
	key, parseErr := age.ParseX25519Identity(secret)
	l.foundEntry.Store(err == nil)
	isNew := len(l.storedFiles()) == 0
	switch {
	case err != nil && l.lostWrappedKey():
		l.set(KeyLost, phrase.Of(wrappedKeyLost))
	case errors.Is(err, errNoLogonSession) && isNew:
		l.set(NoKeyring, phrase.Of("Could not use Windows Credential Manager, which is not available over SSH or in a background task. Start Tokentray on the Windows desktop, or choose a passphrase to protect your accounts."))
	case errors.Is(err, errNoLogonSession):
		l.set(NoKeyring, phrase.Of("Could not open your accounts, because Windows Credential Manager is not available over SSH or in a background task. Start Tokentray on the Windows desktop, then try again. Nothing is lost."))
	case errors.Is(err, errNoKeyring) && isNew && l.offeredKeyring.Load():
		l.set(NoKeyring, phrase.Of("The system keyring is not set up, so your accounts need a passphrase. Choose one, or set TOKENTRAY_PASSPHRASE."))
	case errors.Is(err, errNoKeyring) && isNew:
		l.set(NoKeyring, phrase.Of("This computer has no system keyring, so your accounts need a passphrase. Choose one, or set TOKENTRAY_PASSPHRASE."))
	case errors.Is(err, errNoKeyring):
		l.set(NoKeyring, phrase.Of("Your encryption key is in the system keyring, which is not running. Start it, or log in to the desktop. Nothing is lost."))
	case errors.Is(err, ErrAbsent):
		l.set(KeyLost, phrase.Of("Your encryption key is missing from the system keyring that is running. If you have changed desktop or keyring, such as from KDE to GNOME, the key is in the earlier one: go back to it, and your accounts open by themselves. No file was changed.").And(phrase.Of(lastResort)))
	case err == nil && parseErr != nil:
		l.set(KeyLost, phrase.Of("The entry {{.Name}} of Tokentray in the system keyring has been changed, and is not an encryption key. Restore it, then try again. No file was changed.", phrase.With{"Name": name}).And(phrase.Of(lastResort)))
	case err != nil:
		l.set(KeyringLocked, phrase.Of(lockedAdvice))
	default:
		l.keyMu.Lock()
		defer l.keyMu.Unlock()
		if l.isOpen() || l.keyName() != name { // The person may have started over meanwhile.
			return
		}
		if !l.exists(keyNameFile) {
			_ = l.writeKeyName(name) // Without the file, the name follows from the folder's path.
		}
		l.open(key)
	}
}

// keyringKey reads the key, or makes one for a folder that is new.
func (l *Lock) keyringKey(name string) (string, error) {
	if err := l.prepareKeyring(); err != nil {
		return "", err
	}
	secret, err := l.keyring.Get(name)
	if errors.Is(err, ErrAbsent) {
		return l.createKeyringKey(name)
	}
	return secret, err
}

func (l *Lock) writeKeyName(name string) error {
	return disk.Write(filepath.Join(l.home, keyNameFile), []byte(name+"\n"), 0o600)
}

func (l *Lock) createKeyringKey(name string) (string, error) {
	l.keyMu.Lock()
	isNew := len(l.storedFiles()) == 0 && l.keyName() == name
	l.keyMu.Unlock()
	if !isNew {
		return "", ErrAbsent
	}
	// A second writer could replace the key after the first had put it to use.
	l.mu.Lock()
	busy := l.writing || l.state.State == Open
	l.writing = true
	l.mu.Unlock()
	if busy {
		return "", errors.New("the key is being written")
	}
	key, err := age.GenerateX25519Identity()
	if err == nil {
		err = l.keyring.Set(name, key.String())
	}
	// A dismissed prompt looks like a successful write.
	if err == nil {
		if stored, _ := l.keyring.Get(name); stored == key.String() {
			return stored, nil
		}
	}
	l.mu.Lock()
	l.writing = false
	l.mu.Unlock()
	return "", cmp.Or(err, errors.New("the keyring did not keep the key"))
}
