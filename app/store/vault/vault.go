// Package vault keeps documents encrypted with age, one file each.
//
// A [Lock] gets the key, from the OS keyring or a passphrase, and gives the [Vault].
package vault

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"filippo.io/age"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

const (
	// format is the version of everything stored. docs/storage.md describes it.
	format    = 1
	extension = ".age"
)

// Store is where documents live, under names such as "accounts/ID".
type Store interface {
	// Read gives fs.ErrNotExist for a document that was never written. Any other error is fit to show.
	Read(name string) ([]byte, error)
	Write(name string, document []byte) error
	Delete(name string) error
	// List returns the names of the documents in a folder.
	List(folder string) ([]string, error)
}

type envelope[T any] struct {
	Format int `json:"format"`
	Data   T   `json:"data"`
}

// Save writes a value as a versioned document.
func Save[T any](store Store, name string, value T) error {
	document, err := json.Marshal(envelope[T]{format, value})
	if err != nil {
		return err
	}
	return store.Write(name, document)
}

// Load reads what [Save] wrote. A document that was never written gives the zero value.
func Load[T any](store Store, name string) (value T, err error) {
	document, err := store.Read(name)
	if errors.Is(err, fs.ErrNotExist) {
		return value, nil
	}
	if err != nil {
		return value, err
	}
	return decode[T](name+extension, document)
}

func decode[T any](file string, document []byte) (value T, err error) {
	var outer envelope[json.RawMessage]
	err = json.Unmarshal(document, &outer)
	if outer.Format > format {
		return value, phrase.Failure("The file {{.File}} is from a newer version of Tokentray, and was not changed. Update Tokentray to use it.",
			phrase.With{"File": file})
	}
	if err != nil || outer.Format < 1 || json.Unmarshal(outer.Data, &value) != nil {
		return *new(T), damaged(file)
	}
	return value, nil
}

func unreadable(file string, err error) error {
	return phrase.Failure("Could not read the file {{.File}}.", phrase.With{"File": file}).And(disk.Advice(err))
}

func damaged(file string) error {
	return phrase.Failure("The file {{.File}} is damaged or has a different encryption key, and was not changed. Restore it from a backup, or move it out of Tokentray's folder and restart Tokentray.",
		phrase.With{"File": file})
}

// Vault is the [Store] on disk.
type Vault struct {
	home string
	key  *age.X25519Identity

	mu    sync.Mutex
	locks map[string]*sync.Mutex
}

// lock has one call at a time use a document: a read takes up a pending file, which must not be one that is being written.
func (v *Vault) lock(name string) (unlock func()) {
	v.mu.Lock()
	if v.locks == nil {
		v.locks = map[string]*sync.Mutex{}
	}
	if v.locks[name] == nil {
		v.locks[name] = new(sync.Mutex)
	}
	document := v.locks[name]
	v.mu.Unlock()
	document.Lock()
	return document.Unlock
}

func (v *Vault) path(name string) string {
	return filepath.Join(v.home, filepath.FromSlash(name)+extension)
}

// Read implements [Store]. It completes a write that a crash cut short, which may hold the only live refresh token.
func (v *Vault) Read(name string) ([]byte, error) {
	defer v.lock(name)()
	path := v.path(name)
	document, err := v.decryptFile(name, path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	pending := disk.Pending(path)
	// age authenticates the end of a file, so one that decrypts is whole.
	if newer, pendingErr := v.decryptFile(name, pending); pendingErr == nil {
		_ = os.Rename(pending, path) // If it stays, the next start finds it again.
		return newer, nil
	}
	return document, err
}

func (v *Vault) decryptFile(name, path string) ([]byte, error) {
	sealed, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err != nil {
		return nil, unreadable(name+extension, err)
	}
	document, err := decrypt(sealed, v.key)
	if err != nil {
		return nil, damaged(name + extension)
	}
	return document, nil
}

// Write implements [Store].
func (v *Vault) Write(name string, document []byte) error {
	defer v.lock(name)()
	sealed, err := encrypt(document, v.key.Recipient())
	if err != nil {
		return err
	}
	return writeInFolder(v.path(name), sealed)
}

// writeInFolder makes the folder if it is missing.
func writeInFolder(path string, sealed []byte) error {
	err := disk.WriteRecoverable(path, sealed)
	if errors.Is(err, fs.ErrNotExist) && os.Mkdir(filepath.Dir(path), 0o700) == nil {
		err = disk.WriteRecoverable(path, sealed)
	}
	return err
}

// Delete implements [Store].
func (v *Vault) Delete(name string) error {
	defer v.lock(name)()
	for _, path := range []string{disk.Pending(v.path(name)), v.path(name)} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// List implements [Store].
func (v *Vault) List(folder string) (names []string, err error) {
	entries, err := os.ReadDir(filepath.Join(v.home, folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if stem, found := strings.CutSuffix(strings.TrimSuffix(entry.Name(), disk.Pending("")), extension); found {
			names = append(names, folder+"/"+stem)
		}
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

func encrypt(plain []byte, to age.Recipient) ([]byte, error) {
	var sealed bytes.Buffer
	w, err := age.Encrypt(&sealed, to)
	if err != nil {
		return nil, err
	}
	if _, err := w.Write(plain); err != nil {
		return nil, err
	}
	err = w.Close()
	return sealed.Bytes(), err
}

func decrypt(sealed []byte, with age.Identity) ([]byte, error) {
	r, err := age.Decrypt(bytes.NewReader(sealed), with)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
