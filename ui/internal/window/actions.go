//go:build !nogui

package window

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

func (u *ui) showMenu(a control.Account, under object) {
	refresh := fyne.NewMenuItem(words.T("Refresh now"), func() { u.refresh(a, nil) })
	refresh.Disabled = !a.Refreshable || a.State == control.NeedsSignIn
	menu := widget.NewPopUpMenu(fyne.NewMenu("",
		fyne.NewMenuItem(words.T("Details"), func() { u.push(u.detailsPage(a.ID)) }),
		refresh,
		fyne.NewMenuItem(words.T("Add a feed…"), func() { u.push(u.addFeedPage(a)) }),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem(words.T("Rename…"), func() { u.rename(a) }),
		fyne.NewMenuItem(words.T("Reconnect"), func() { u.reconnect(a) }),
		fyne.NewMenuItem(words.T("Remove…"), func() { u.remove(a) }),
	), u.window.Canvas())
	menu.ShowAtRelativePosition(fyne.NewPos(under.Size().Width-menu.MinSize().Width, under.Size().Height), under)
}

func (u *ui) copyToken(a control.Account, form string) {
	ask(u, control.CopyToken, control.CopyRequest{Account: a.ID, As: form}, func(copied control.Copied, err error) {
		text := words.Copied(phrase.Of("Copied from “{{.Name}}”.", words.With{"Name": a.Name}), copied)
		if err == nil && copied.Rotates {
			u.toast(text, good, u.button(words.T("Use a feed"), nil, func() { u.push(u.addFeedPage(a)) }))
			return
		}
		u.report(text, err)
	})
}

func (u *ui) refresh(a control.Account, scopes []string) {
	tell(u, control.Refresh, control.RefreshRequest{Account: a.ID, Scopes: scopes}, words.T("Refreshed."))
}

// mendLabel is the text of the button that calls mend, or nothing for an account that is well.
func mendLabel(a control.Account) string {
	switch a.Mend {
	case control.MendReconnect:
		return words.T("Reconnect")
	case control.MendSecret:
		return words.T("Correct secret")
	case control.MendRetry:
		return words.T("Try now")
	case control.MendSave:
		return words.T("Save now")
	}
	return ""
}

func (u *ui) mend(a control.Account) {
	switch a.Mend {
	case control.MendReconnect:
		u.reconnect(a)
	case control.MendSecret:
		u.correctSecret(a)
	case control.MendRetry:
		u.refresh(a, nil)
	case control.MendSave:
		tell(u, control.Save, a.ID, words.T("Saved."))
	}
}

func (u *ui) correctSecret(a control.Account) {
	secret := newField(words.T("Client secret"), "", u.secretEntry(""))
	u.pose(question{
		title: words.T("Correct the secret"), action: words.T("Save"), fields: []*field{secret},
		text: words.T("Copy the application's present secret from the {{.Provider}} console. You need not sign in again.", words.With{"Provider": a.ProviderName}),
		answer: func(done func(error)) {
			ask(u, control.Edit, control.AccountEdit{Account: a.ID, ClientSecret: new(secret.entry.Text)}, finish[control.None](u, done, words.T("The secret works, and is saved.")))
		},
	})
}

func (u *ui) rename(a control.Account) {
	name := newField(words.T("Name"), "", u.entry(a.Name, ""))
	if u.snapshot.Settings.Streaming { // That name is only a mask.
		name.entry.Text = ""
	}
	u.pose(question{
		title: words.T("Rename the account"), action: words.T("Rename"), fields: []*field{name},
		text: words.T("Feeds carry on. Scripts that use the old name need the new one."),
		answer: func(done func(error)) {
			ask(u, control.Edit, control.AccountEdit{Account: a.ID, Name: new(name.entry.Text)}, finish[control.None](u, done, ""))
		},
	})
	name.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (u *ui) remove(a control.Account) {
	ask(u, control.Details, a.ID, func(details control.AccountDetails, err error) {
		if u.report("", err); err != nil {
			return
		}
		provider := words.With{"Provider": a.ProviderName}
		text := words.T("Its feeds go too. Tokentray cannot revoke this sign-in, or another account shares it. To end its access, look in your {{.Provider}} settings.", provider)
		if details.Revocable {
			text = words.T("Its access is revoked at {{.Provider}}, so every copy of its token stops working. Its feeds go too.", provider)
		}
		u.confirmRemoval(a, strings.TrimSpace(text+"\n\n"+words.Given(details.RevokeWarning)), details.Revocable)
	})
}

func (u *ui) confirmRemoval(a control.Account, text string, revocable bool) {
	forget := u.check(words.T("Only forget it here; do not revoke"), false, nil)
	forget.Hidden = !revocable
	u.pose(question{
		title: words.T("Remove “{{.Name}}”?", words.With{"Name": a.Name}), text: text, action: words.T("Remove"), dangerous: true, extra: forget,
		answer: func(done func(error)) {
			ask(u, control.Remove, control.RemoveRequest{Account: a.ID, NoRevoke: forget.Checked}, finish[control.None](u, done, words.T("Removed.")))
		},
	})
}
