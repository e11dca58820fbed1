package app

import (
	"slices"

	"tokentray/app/control"
	"tokentray/app/store/settings"
)

// snapshot first looks at what can change unannounced: the settings file, and streaming software.
func (s *Server) snapshot() control.Snapshot {
	s.rereadSettings()
	s.isStreaming()
	return s.knownState()
}

func (s *Server) knownState() control.Snapshot {
	snapshot := control.Snapshot{
		Vault:        s.vault.Status(),
		WindowFailed: s.window.failed.Load(),
		Problems:     s.settings.Problems(),
		Settings:     s.currentSettings(),
	}
	snapshot.Streaming = s.streaming.on.Load() || snapshot.Settings.Streaming == settings.StreamingOn
	if u := s.open.Load(); u != nil {
		snapshot.Accounts, snapshot.Feeds = u.keeper.Accounts(), u.feeds.Summaries()
		snapshot.Problems = slices.Concat(snapshot.Problems, u.keeper.Problems(), u.feeds.Problems(), u.feeds.Stopped())
		snapshot.OffersLogin = s.offersLogin(snapshot)
	}
	return snapshot
}

// screenSnapshot is for the window, the tray and notifications.
func (s *Server) screenSnapshot() control.Snapshot { return forScreen(s.snapshot()) }

// forScreen leaves out who the person is in streaming mode, so that no client can show it.
func forScreen(snapshot control.Snapshot) control.Snapshot {
	names := map[string]string{}
	for i, a := range snapshot.Accounts {
		snapshot.Accounts[i] = a.Shown(snapshot.Streaming)
		names[a.ID] = snapshot.Accounts[i].Name
	}
	for i := range snapshot.Feeds {
		f := &snapshot.Feeds[i]
		f.Account = names[f.AccountID]
		if snapshot.Streaming && f.Path != "" {
			f.Path = control.FileName(f.Path) // A folder's path holds the user's name.
		}
	}
	return snapshot
}
