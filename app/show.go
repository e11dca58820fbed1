package app

import (
	"context"
	"fmt"
	"os"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// ShowWindow raises the window, or opens it. It reports false if this keeper cannot open one.
func (s *Server) ShowWindow(request control.ShowRequest) bool {
	host.PassForeground()
	s.teller.Seen()
	if s.watchers.SendToWindows(control.Event{Show: &request}) {
		return true
	}
	if !s.options.HasTray {
		return false
	}
	s.asksToQuit.Store(request.AskToQuit)
	err := s.window.Open(request.Mend)
	if err != nil {
		s.log.Error("the window did not start", "reason", err)
	}
	return err == nil
}

// ShowWindowAtLaunch opens the window once it would not cover the keyring's prompt.
func (s *Server) ShowWindowAtLaunch(ctx context.Context) {
	s.vault.AwaitPrompt(ctx)
	if ctx.Err() == nil {
		s.ShowWindow(control.ShowRequest{})
	}
}

func (s *Server) windowEnded(err error) {
	shrinkSoon()
	s.asksToQuit.Store(false)
	if err != nil {
		s.windowFailed(err)
		return
	}
	s.teller.Seen()
	if !s.settings.Get().ToldOfTray {
		s.sayStillRunning()
		_ = s.settings.Note(func(v *settings.Values) { v.ToldOfTray = true }) // At worst it is said again.
	}
}

func (s *Server) windowFailed(err error) {
	why := s.window.Fault(s.options.Desktop)
	if why == nil {
		why = phrase.Of("The window closed unexpectedly. Your accounts are still connected. Open it again from the tray.")
	}
	s.log.Error("the window failed", "reason", err, "advice", why.String())
	fmt.Fprintln(os.Stderr, why)
	s.options.Desktop.Notify("Tokentray", s.options.Translate(why)) // Even if notifications are off: nothing else could.
}

func (s *Server) sayStillRunning() {
	o := s.options
	text := phrase.Of("It stays in the tray, and keeps your accounts signed in. To stop it, choose Quit there.")
	if !o.Desktop.HasTrayHost() {
		text = phrase.Of("It keeps your accounts signed in. This desktop has no tray, so start Tokentray again to open the window.")
	}
	o.Desktop.Notify(o.Translate(phrase.Of("Tokentray is still running")), o.Translate(text))
}
