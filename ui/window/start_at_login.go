//go:build !nogui

package window

// Start at login is offered at the end of a goal, or else on the home screen, until it has been answered.

import (
	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// finishGoal gives a goal's last page the offer, and its Done button.
func finishGoal(u *ui, p *kit.Page) {
	login := u.Controls.Check(words.T("Start at login"), true, nil)
	why := words.T("Otherwise your overlays and bots stop working when the computer restarts.")
	offer := kit.Section("", login.WithNote(why))
	done := u.Controls.Button(words.T("Done"), nil, func() {
		if offer.Visible() {
			setStartAtLogin(u, login.Checked)
		}
		u.Pages.Home()
	}).Primary()
	p.Footer, p.Focus = kit.Spaced(8, offer, done), done
	p.OnUpdate = func() { showWhileLoginIsOffered(u, offer) }
}

func loginNotice(u *ui) object {
	yes := u.Controls.Button(words.T("Yes"), nil, func() { setStartAtLogin(u, true) }).Primary()
	no := u.Controls.Button(words.T("No"), nil, func() { setStartAtLogin(u, false) })
	text := words.T("Start Tokentray at login? Otherwise your overlays and bots stop working when the computer restarts.")
	notice := kit.Padded(0, 8, 14, 14, kit.Notice(text, kit.Warning, yes, no))
	notice.Hide()
	return notice
}

func showWhileLoginIsOffered(u *ui, offer object) {
	if offer.Visible() != u.snapshot.OffersLogin {
		kit.ShowIf(offer, u.snapshot.OffersLogin)
		u.Relayout()
	}
}

func setStartAtLogin(u *ui, on bool) {
	change := settings.SettingOf(func(v *settings.Settings) *bool { return &v.StartAtLogin }, on)
	send(u, control.ChangeSettings, []settings.Setting{change}, "")
}
