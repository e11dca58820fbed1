package app

import (
	"tokentray/app/account/keeper"
	"tokentray/auth/phrase"
)

// listeners wait for wired, since the keeper's news can come before the feeds are running.
func (s *Server) listeners(u *unlocked, wired <-chan struct{}) keeper.Listeners {
	return keeper.Listeners{
		OnChange: func(account string) {
			<-wired
			s.accountChanged(u, account)
		},
		OnAlert: func(account string, text phrase.Text) {
			<-wired
			s.alerts.Account(account, text)
		},
	}
}

// accountChanged passes the keeper's news on to the account's feeds, and to the clients.
func (s *Server) accountChanged(u *unlocked, account string) {
	if _, err := u.keeper.Account(account); err == nil { // The feeds of a removed account have nothing to deliver.
		u.relay.AccountChanged(account)
		u.feeds.TokenChanged(account)
	}
	s.watchers.Changed()
}

func (s *Server) vaultChanged() {
	s.watchers.Changed()
	state := s.vault.Status()
	s.log.Info("vault", "state", state.State)
	s.alerts.Vault(state)
}
