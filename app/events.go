package app

import "tokentray/app/status"

// changed never waits, so any lock may be held.
func (s *Server) changed() {
	s.watchers.Changed()
	s.teller.Changed()
}

// accountChanged passes the keeper's news on to the account's feeds, and to the clients.
func (s *Server) accountChanged(u *unlocked, account string) {
	if _, err := u.keeper.Account(account); err == nil { // The feeds of a removed account have nothing to deliver.
		u.relay.AccountChanged(account)
		u.feeds.TokenChanged(account)
	}
	s.changed()
}

func (s *Server) vaultChanged() {
	s.changed()
	s.log.Info("vault", "state", s.vault.Status().State)
}

func (s *Server) newTeller() *status.Teller {
	o := s.options
	teller := &status.Teller{
		Facts: s.facts, OnChange: s.watchers.Changed, Notifier: o.Desktop, Translate: o.Translate,
		WindowIsOpen: s.window.Running, NoWait: o.tellAtOnce,
		Audience: func() (wantsNotifications, isStreaming bool) {
			s.lookAround()
			return s.settings.Get().Notifications, s.streaming.On()
		},
		Acknowledge: func(account string) { s.open.Load().keeper.Acknowledge(account) },
	}
	if o.HasTray {
		teller.ShowWindow = s.ShowWindow
	}
	return teller
}
