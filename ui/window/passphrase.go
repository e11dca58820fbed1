//go:build !nogui

package window

import (
	"strings"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func secretField(u *ui, label, help string) *kit.Field {
	return u.Controls.Field(label, help, u.Controls.SecretEntry(""))
}

// passphraseFields take a new passphrase, twice.
type passphraseFields struct{ first, again *kit.Field }

func newPassphraseFields(u *ui, label string) passphraseFields {
	return passphraseFields{
		first: secretField(u, label, ""),
		again: secretField(u, words.T("Confirm passphrase"), words.T("If you forget it, it cannot be recovered.")),
	}
}

func (p passphraseFields) text() string { return p.first.Entry.Text }

// validate reports whether a passphrase was typed twice alike, and shows the fault if not.
func (p passphraseFields) validate() bool {
	kit.SetText(p.again.Fault, "")
	switch {
	case strings.TrimSpace(p.text()) == "":
		p.first.ShowFault(words.T("Enter a passphrase. A few unrelated words are best."))
		return false
	case p.text() != p.again.Entry.Text:
		p.again.ShowFault(words.T("The passphrases do not match. Enter them again."))
		return false
	}
	return true
}

func askToChangePassphrase(u *ui) {
	old := secretField(u, words.T("Current passphrase"), "")
	next := newPassphraseFields(u, words.T("New passphrase"))
	u.Dialogs.Ask(kit.Question{
		Title:    words.T("Change passphrase"),
		Text:     words.T("Backups keep the passphrase that they were exported with."),
		Action:   words.T("Change"),
		Fields:   []*kit.Field{old, next.first, next.again},
		Validate: next.validate,
		Answer: func(done func(error)) {
			change := vault.PassphraseChange{Old: old.Entry.Text, New: next.text()}
			sendInDialog(u, done, control.ChangePassphrase, change, words.T("Passphrase changed."))
		},
	})
}
