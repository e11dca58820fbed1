package app

import (
	"slices"

	"tokentray/app/control"
)

func (s *Server) snapshot() control.Snapshot {
	snapshot := control.Snapshot{
		Vault:        s.vault.State(),
		WindowFailed: s.window.failed.Load(),
		Problems:     s.settings.Problems(),
		Settings:     s.currentSettings(),
	}
	if u := s.open.Load(); u != nil {
		snapshot.Accounts, snapshot.Feeds = u.keeper.Accounts(), u.feeds.Summaries()
		snapshot.Problems = slices.Concat(snapshot.Problems, u.keeper.Problems(), u.feeds.Problems(), u.feeds.Stopped())
		snapshot.OffersLogin = s.offersLogin(snapshot)
	}
	return snapshot
}

// screenSnapshot is for the window, the tray and notifications.
// In streaming mode they are never told who the person is, so they cannot show it.
func (s *Server) screenSnapshot() control.Snapshot {
	snapshot := s.snapshot()
	for i, a := range snapshot.Accounts {
		snapshot.Accounts[i] = a.Shown(snapshot.Settings.Streaming)
	}
	if !snapshot.Settings.Streaming {
		return snapshot
	}
	for i := range snapshot.Feeds {
		f := &snapshot.Feeds[i]
		f.Account = ""
		if f.Path != "" {
			f.Path = control.FileName(f.Path) // A folder's path holds the user's name.
		}
	}
	return snapshot
}
