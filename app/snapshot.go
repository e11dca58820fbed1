package app

import (
	"slices"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/status"
	"tokentray/app/store/settings"
)

// facts does no I/O.
func (s *Server) facts() status.Facts {
	facts := status.Facts{Vault: s.vault.Status(), Faults: s.settings.Problems()}
	if u := s.open.Load(); u != nil {
		facts.Accounts, facts.Feeds = u.keeper.Accounts(), u.feeds.Summaries()
		facts.Faults = slices.Concat(facts.Faults, u.keeper.Problems(), u.feeds.Problems())
	}
	return facts
}

// lookAround looks at what can change unannounced: the settings file, and streaming software.
func (s *Server) lookAround() {
	s.settings.Reload()
	s.streaming.Look()
}

// snapshot is for commands, and hides nothing.
func (s *Server) snapshot() control.Snapshot {
	s.lookAround()
	return s.snapshotOf(s.facts().ForScripts(), s.streaming.On())
}

// screenSnapshot is for the window and the tray.
func (s *Server) screenSnapshot() control.Snapshot {
	isStreaming := s.streaming.On()
	return s.snapshotOf(s.facts().ForScreen(isStreaming), isStreaming)
}

func (s *Server) snapshotOf(facts status.Facts, isStreaming bool) control.Snapshot {
	snapshot := control.Snapshot{
		Vault: facts.Vault, Accounts: facts.Accounts, Feeds: facts.Feeds, Verdict: facts.Verdict(),
		WindowFailed: s.window.Failed(), Settings: s.settings.Current(), Streaming: isStreaming,
	}
	snapshot.OffersLogin = s.offersLogin(snapshot)
	return snapshot
}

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
