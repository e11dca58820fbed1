//go:build !nogui

package tray

import (
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

// answer tells the person how their click went. It is no unasked notification, so the setting for those does not apply.
func (t *tray) answer(title, success string, err error) {
	if err != nil {
		t.desktop.Notify(title, words.Fault(err))
	} else if success != "" {
		t.desktop.Notify(title, success)
	}
}

func (t *tray) open(request control.ShowRequest) {
	_, err := control.Show.Do(t.ctx, t.client, request)
	t.answer("Tokentray", "", err)
}

func (t *tray) save(settings control.Settings) {
	_, err := control.SaveSettings.Do(t.ctx, t.client, settings)
	t.answer("Tokentray", "", err)
}

func (t *tray) quit() {
	if _, err := control.Quit.Do(t.ctx, t.client, control.None{}); t.ctx.Err() == nil {
		t.answer("Tokentray", "", err)
	}
}

func (t *tray) copyToken(a control.Account) {
	copied, err := control.CopyToken.Do(t.ctx, t.client, control.CopyRequest{Account: a.ID})
	t.answer(a.Name, words.Copied(phrase.Of("Copied."), copied), err)
}

func (t *tray) refresh(a control.Account) {
	_, err := control.Refresh.Do(t.ctx, t.client, control.RefreshRequest{Account: a.ID})
	t.answer(a.Name, words.T("Refreshed."), err)
}

// mend opens the window, where the sign-in can be watched and cancelled. With no OpenGL it uses the browser alone.
func (t *tray) mend(a control.Account) {
	status, err := control.Status.Do(t.ctx, t.client, control.None{})
	if err != nil || !status.WindowFailed || a.Mend != control.MendReconnect || a.Flow != auth.FlowBrowser {
		t.open(control.ShowRequest{Mend: a.ID})
		return
	}
	started, err := control.StartSignIn.Do(t.ctx, t.client, control.SignInRequest{Reconnect: a.ID})
	if err == nil {
		defer control.CancelSignIn.Do(t.ctx, t.client, started.ID) //nolint:errcheck // It is over by then, unless the browser did not open.
		err = t.desktop.OpenBrowser(started.URL)
	}
	if err == nil {
		_, err = t.client.Await(t.ctx, started.ID, func(notice phrase.Text) { t.answer(a.Name, words.Say(notice), nil) })
	}
	t.answer(a.Name, words.T("Reconnected."), err)
}
