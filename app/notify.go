package app

import (
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// alert is a notification that is repeated while its trouble lasts.
type alert struct {
	// subject is what it is about. A newer alert about the same replaces it.
	subject string
	text    phrase.Text
	onClick control.ShowRequest
	// look is asked afresh each time, because streaming mode may have come on.
	look func(control.Snapshot) (title string, holds bool)
}

// notify shows an alert, unless the person has switched them off. A click on it opens the window as asked.
func (s *Server) notify(a alert) {
	title, _ := a.look(s.screenSnapshot())
	if title == "" || !s.settings.Get().Notifications {
		return
	}
	desktop, hearsClicks := s.options.Desktop.(host.ClickNotifier)
	if !hearsClicks || !s.options.HasTray {
		s.notifyAlways(title, a.text)
		return
	}
	show := func(title string) {
		desktop.NotifyWithClick(title, s.options.Translate(a.text), func() { s.ShowWindow(a.onClick) })
	}
	show(title)
	s.reminders.start(a.subject, s.personIsAvailable, func() bool {
		snapshot := s.screenSnapshot()
		title, holds := a.look(snapshot)
		if holds = holds && snapshot.Settings.Notifications; holds {
			show(title)
		}
		return holds
	})
}

// askToNotify is for when the window opens. Asked at the first alert, the person may be away, and miss both.
func (s *Server) askToNotify() {
	if desktop, must := s.options.Desktop.(host.PermissionAsker); must && s.settings.Get().Notifications {
		desktop.AskToNotify()
	}
}

func (s *Server) personIsAvailable() bool {
	desktop, knows := s.options.Desktop.(host.PresenceChecker)
	return !knows || desktop.PersonIsAvailable()
}

func (s *Server) notifyAlways(title string, text phrase.Text) {
	s.options.Desktop.Notify(title, s.options.Translate(text))
}

// keyringPatience is how much later than we a keyring may start at login without an alert.
const keyringPatience = 20 * time.Second

// vaultChanged tells a person who has no window open that nothing is being refreshed.
func (s *Server) vaultChanged() {
	s.watchers.changed()
	state := s.vault.State()
	s.log.Info("vault", "state", state.State)
	if state.State == control.VaultNoKeyring {
		time.AfterFunc(s.options.keyringPatience, func() { s.vaultAlert(state) })
		return
	}
	s.vaultAlert(state)
}

func (s *Server) vaultAlert(state control.Vault) {
	if state.Advice != nil && !state.Empty && s.options.HasTray && !s.window.running() && state.Equal(s.vault.State()) {
		s.notify(alert{text: state.Advice, look: func(now control.Snapshot) (string, bool) {
			return s.options.Translate(phrase.Of("Tokentray cannot open your accounts")), now.Vault.Advice != nil
		}})
	}
}

func (s *Server) accountAlert(account string, text phrase.Text) {
	s.notify(alert{account, text, control.ShowRequest{Mend: account}, func(now control.Snapshot) (string, bool) {
		for _, a := range now.Accounts {
			if a.ID == account {
				return a.Name, a.State != control.Connected || a.Mend != ""
			}
		}
		return "", false
	}})
}

func (s *Server) feedAlert(text phrase.Text) {
	s.notify(alert{subject: text.String(), text: text, look: func(now control.Snapshot) (string, bool) {
		return "Tokentray", slices.ContainsFunc(now.Problems, func(p phrase.Text) bool { return p.String() == text.String() })
	}})
}
