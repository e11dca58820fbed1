package app

import (
	"slices"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/status"
	"tokentray/app/store/settings"
)

// snapshot first looks at what can change unannounced: the settings file, and streaming software.
func (s *Server) snapshot() control.Snapshot {
	s.settings.Reload()
	s.streaming.Look()
	return s.knownState()
}

func (s *Server) knownState() control.Snapshot {
	snapshot := control.Snapshot{
		Vault:        s.vault.Status(),
		WindowFailed: s.window.Failed(),
		Problems:     s.settings.Problems(),
		Settings:     s.settings.Current(),
		Streaming:    s.streaming.On(),
	}
	if u := s.open.Load(); u != nil {
		snapshot.Accounts, snapshot.Feeds = u.keeper.Accounts(), u.feeds.Summaries()
		snapshot.Problems = slices.Concat(snapshot.Problems, u.keeper.Problems(), u.feeds.Problems(), u.feeds.Stopped())
		snapshot.OffersLogin = s.offersLogin(snapshot)
	}
	return snapshot
}

// screenSnapshot is for the window, the tray and notifications.
func (s *Server) screenSnapshot() control.Snapshot { return status.ForScreen(s.snapshot()) }

// offersLogin reports whether something would stop at the next restart of the computer, and the person can be asked.
func (s *Server) offersLogin(snapshot control.Snapshot) bool {
	isReal := func(a control.Account) bool { return a.Provider != catalog.DemoID }
	wouldStop := len(snapshot.Feeds) > 0 || slices.ContainsFunc(snapshot.Accounts, isReal)
	hasChosen := snapshot.Settings.StartAtLogin || s.settings.Get().ChoseLogin
	return wouldStop && !hasChosen && s.options.Desktop.HasDisplay()
}

// takeLoginHint is true once, while the offer stands.
func (s *Server) takeLoginHint() (isNews bool) {
	if s.snapshot().OffersLogin {
		// If it cannot be saved, it is said again.
		_ = s.settings.Note(func(v *settings.Values) { isNews, v.ToldOfLogin = !v.ToldOfLogin, true })
	}
	return isNews
}
