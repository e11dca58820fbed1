// Package status says what is wrong, and to whom: notifications and their reminders, the doctor and the bug report.
// It also knows streaming mode, and so what a screen may show.
//
// Start at [Alerts], which reads all that it knows from a [control.Snapshot].
package status

import (
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// KeyringPatience is how much later than Tokentray a keyring may start at login without an alert.
const KeyringPatience = 20 * time.Second

// Alerts shows notifications, and repeats them while their trouble lasts.
type Alerts struct {
	Desktop   host.Desktop
	Translate func(phrase.Text) string
	// Snapshot returns what a screen may show now.
	Snapshot func() control.Snapshot
	// HasTray is set when there is a tray icon, and with it a window that a click can open.
	HasTray      bool
	ShowWindow   func(control.ShowRequest) bool
	WindowIsOpen func() bool
	// KeyringPatience is the constant of that name, except in tests.
	KeyringPatience time.Duration

	reminders reminders
}

type alert struct {
	// subject is what it is about. A newer alert about the same replaces it.
	subject string
	text    phrase.Text
	onClick control.ShowRequest
	// look is asked afresh each time, because streaming mode may have come on.
	look func(control.Snapshot) (title string, holds bool)
}

// Account tells of an account's trouble.
func (a *Alerts) Account(id string, text phrase.Text) {
	look := func(now control.Snapshot) (string, bool) {
		for _, account := range now.Accounts {
			if account.ID == id {
				return account.Name, account.State != control.Connected || account.Mend != ""
			}
		}
		return "", false
	}
	a.raise(alert{subject: id, text: text, onClick: control.ShowRequest{Mend: id}, look: look})
}

// Feed tells of a feed that has stopped.
func (a *Alerts) Feed(text phrase.Text) {
	isSame := func(problem phrase.Text) bool { return problem.String() == text.String() }
	a.raise(alert{subject: text.String(), text: text, look: func(now control.Snapshot) (string, bool) {
		return "Tokentray", slices.ContainsFunc(now.Problems, isSame)
	}})
}

// Vault takes each new state of the vault. It tells a person who has no window open that nothing is being refreshed.
func (a *Alerts) Vault(state vault.Status) {
	accountsAreLocked := state.Advice != nil && !state.Empty
	if !accountsAreLocked || !a.HasTray {
		return
	}
	tell := func() {
		if a.WindowIsOpen() || !state.Equal(a.Snapshot().Vault) {
			return
		}
		a.raise(alert{text: state.Advice, look: func(now control.Snapshot) (string, bool) {
			return a.Translate(phrase.Of("Tokentray cannot open your accounts")), now.Vault.Advice != nil
		}})
	}
	if state.State == vault.NoKeyring {
		time.AfterFunc(a.KeyringPatience, tell)
		return
	}
	tell()
}

// WindowFailed says why the window has gone, even if notifications are off: nothing else could.
func (a *Alerts) WindowFailed(why phrase.Text) { a.Desktop.Notify("Tokentray", a.Translate(why)) }

// StillRunning explains that closing the window does not quit.
func (a *Alerts) StillRunning() {
	text := phrase.Of("It stays in the tray, and keeps your accounts signed in. To stop it, choose Quit there.")
	if !a.Desktop.HasTrayHost() {
		text = phrase.Of("It keeps your accounts signed in. This desktop has no tray, so start Tokentray again to open the window.")
	}
	a.Desktop.Notify(a.Translate(phrase.Of("Tokentray is still running")), a.Translate(text))
}

// StopReminding is for when the person has seen the window, and for quitting.
func (a *Alerts) StopReminding() { a.reminders.cancelAll() }

// raise shows an alert, unless the person has switched them off.
func (a *Alerts) raise(news alert) {
	now := a.Snapshot()
	title, _ := news.look(now)
	if title == "" || !now.Settings.Notifications {
		return
	}
	if !a.HasTray {
		a.Desktop.Notify(title, a.Translate(news.text))
		return
	}
	show := func(title string) {
		a.Desktop.NotifyWithClick(title, a.Translate(news.text), func() { a.ShowWindow(news.onClick) })
	}
	show(title)
	a.reminders.start(news.subject, a.Desktop.PersonIsAvailable, func() bool {
		now := a.Snapshot()
		title, holds := news.look(now)
		if holds = holds && now.Settings.Notifications; holds {
			show(title)
		}
		return holds
	})
}
