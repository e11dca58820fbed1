package app

import (
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// quitWarningLasts is how long after a refusal a second request counts as an answer to it.
const quitWarningLasts = time.Minute

// requestQuit refuses once while quitting would lose a sign-in.
func (s *Server) requestQuit() error {
	saved, resume := true, func() {}
	if u := s.open.Load(); u != nil {
		// A refresh that is under way may bring a token that cannot be saved.
		resume = u.keeper.Pause()
		saved = u.keeper.Flush()
	}
	warned := time.Since(time.Unix(0, s.quitWarnedAt.Load())).Abs() < quitWarningLasts
	if !saved && !warned {
		resume()
		s.quitWarnedAt.Store(time.Now().UnixNano())
		return phrase.Failure("Could not save a sign-in, and it would be lost if you quit. Free some disk space or check the folder's permissions. To quit anyway, choose Quit again.")
	}
	s.quitOnce.Do(func() {
		s.window.Close(func() bool { return s.watchers.SendToWindows(control.Event{Quit: true}) })
		close(s.quit)
	})
	return nil
}

// giveWay stops a keeper that has no desktop and could not open the accounts. One on the desktop may be able to.
func (s *Server) giveWay() bool {
	return s.options.Replaceable && s.vault.Status().Advice != nil && s.requestQuit() == nil
}
