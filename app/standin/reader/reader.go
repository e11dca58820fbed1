// Package reader plays the person who reads notifications, for tests of a keeper without the rest of the program.
package reader

import (
	"slices"
	"sync"

	"tokentray/app/control"
	"tokentray/app/status"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// Accounts is what the teller needs of a keeper.
type Accounts interface {
	Accounts() []control.Account
	Acknowledge(id string)
}

// Reader remembers what it is told, over any number of runs.
type Reader struct {
	mu   sync.Mutex
	told []string
}

// Teller returns a real one for a run. It asks for the keeper only once it has been started.
func (r *Reader) Teller(keeper func() Accounts) *status.Teller {
	return &status.Teller{
		Facts: func() status.Facts {
			return status.Facts{Vault: vault.Status{State: vault.Open}, Accounts: keeper().Accounts()}
		},
		Acknowledge: func(id string) { keeper().Acknowledge(id) },
		Audience:    func() (bool, bool) { return true, false },
		Notifier:    r, Translate: phrase.Text.String, OnChange: func() {},
	}
}

// Told returns the texts of the notifications so far.
func (r *Reader) Told() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.told)
}

// Notify remembers the text.
func (r *Reader) Notify(_, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.told = append(r.told, text)
}

// NotifyWithClick never clicks.
func (r *Reader) NotifyWithClick(title, text string, _ func()) { r.Notify(title, text) }

// PersonIsAvailable is always true.
func (r *Reader) PersonIsAvailable() bool { return true }
