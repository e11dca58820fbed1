//go:build !nogui

package tray

import (
	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/words"
)

// report shows how a click went, as a notification. The setting for notifications covers only those nobody asked for.
func (t *tray) report(title, success string, err error) {
	if err != nil {
		t.desktop.Notify(title, words.Fault(err))
	} else if success != "" {
		t.desktop.Notify(title, success)
	}
}

// nameOf asks afresh, since streaming software may have started after the menu was drawn.
func (t *tray) nameOf(a control.Account) string {
	status, err := control.Status.Do(t.ctx, t.client, control.None{})
	return a.Shown(err != nil || status.Streaming).Name
}

func (t *tray) openWindow(request control.ShowRequest) {
	_, err := control.Show.Do(t.ctx, t.client, request)
	t.report("Tokentray", "", err)
}

func (t *tray) setStreaming(to settings.Streaming) {
	change := settings.SettingOf(func(s *settings.Settings) *settings.Streaming { return &s.Streaming }, to)
	_, err := control.ChangeSettings.Do(t.ctx, t.client, []settings.Setting{change})
	t.report("Tokentray", "", err)
}

// quitUnlessOnAir leaves the question to the window, since a menu cannot ask.
func (t *tray) quitUnlessOnAir() {
	if status, err := control.Status.Do(t.ctx, t.client, control.None{}); err == nil && status.OnAir() {
		t.openWindow(control.ShowRequest{AskToQuit: true})
		return
	}
	t.quit()
}

func (t *tray) quit() {
	_, err := control.Quit.Do(t.ctx, t.client, control.None{})
	if t.ctx.Err() == nil { // A keeper that has stopped may not have answered.
		t.report("Tokentray", "", err)
	}
}

func (t *tray) copyToken(a control.Account) {
	copied, err := control.CopyToken.Do(t.ctx, t.client, control.CopyRequest{Account: a.ID})
	if err != nil {
		t.report(t.nameOf(a), "", err)
		return
	}
	// GNOME shows the title and one line of the text.
	t.desktop.Notify(words.T("Token copied from “{{.Name}}”", words.With{"Name": t.nameOf(a)}), words.Copied(nil, copied))
}

func (t *tray) refresh(a control.Account) {
	_, err := control.Refresh.Do(t.ctx, t.client, control.RefreshRequest{Account: a.ID})
	t.report(t.nameOf(a), words.T("Refreshed."), err)
	if phrase.Explain(err).Fault == control.ProbablySpent { // A menu cannot ask. The window has Reconnect, and Refresh now.
		t.openWindow(control.ShowRequest{})
	}
}

// mend opens the window, where the sign-in can be watched and cancelled. With no OpenGL it uses the browser alone.
func (t *tray) mend(a control.Account) {
	status, err := control.Status.Do(t.ctx, t.client, control.None{})
	noWindow := err == nil && status.WindowFailed
	if noWindow && a.Mend == control.MendReconnect && a.Flow == auth.FlowBrowser {
		t.report(t.nameOf(a), words.T("Reconnected."), t.reconnectInBrowser(a))
		return
	}
	t.openWindow(control.ShowRequest{Mend: a.ID})
}

func (t *tray) reconnectInBrowser(a control.Account) error {
	started, err := control.StartSignIn.Do(t.ctx, t.client, control.SignInRequest{Reconnect: a.ID})
	if err != nil {
		return err
	}
	// This matters only if the browser does not open. Otherwise the sign-in has ended by then.
	defer func() { _, _ = control.CancelSignIn.Do(t.ctx, t.client, started.ID) }()
	if err := t.desktop.OpenBrowser(started.URL); err != nil {
		return err
	}
	_, err = t.client.Await(t.ctx, started.ID, func(notice phrase.Text) { t.report(t.nameOf(a), words.Say(notice), nil) })
	return err
}
