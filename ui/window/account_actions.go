//go:build !nogui

package window

// An account's menu, and the actions and dialogs that it shares with its row and its details.

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func showAccountMenu(u *ui, a control.Account, under object) {
	menu := accountMenu(u, a)
	menu.ShowAtRelativePosition(fyne.NewPos(under.Size().Width-menu.MinSize().Width, under.Size().Height), under)
}

func accountMenu(u *ui, a control.Account) *widget.PopUpMenu {
	refresh := fyne.NewMenuItem(words.T("Refresh now"), func() { refreshAccount(u, a, nil) })
	refresh.Disabled = !a.Refreshable
	items := fyne.NewMenu("",
		fyne.NewMenuItem(words.T("Details"), func() { u.Pages.Push(detailsPage(u, a.ID)) }),
		refresh,
		fyne.NewMenuItem(words.T("Test"), func() { testAccount(u, a) }),
		fyne.NewMenuItem(words.T("Add feed…"), func() { u.Pages.Push(addFeedPage(u, a)) }),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem(words.T("Rename…"), func() { askToRename(u, a) }),
		fyne.NewMenuItem(words.T("Reconnect"), func() { reconnect(u, a) }),
		fyne.NewMenuItem(words.T("Switch account…"), func() { switchAccount(u, a) }),
		fyne.NewMenuItem(words.T("Remove…"), func() { askToRemove(u, a) }),
	)
	if len(a.MissingScopes) > 0 {
		items.Items = slices.Insert(items.Items, 1, fyne.NewMenuItem(words.T("Dismiss warning"), func() { dismissScopes(u, a) }))
	}
	return widget.NewPopUpMenu(items, u.Canvas)
}

func dismissScopes(u *ui, a control.Account) {
	send(u, control.Edit, control.AccountEdit{Account: a.ID, DismissScopes: true}, "")
}

func copyToken(u *ui, a control.Account, form string) {
	fetch(u, control.CopyToken, control.CopyRequest{Account: a.ID, As: form}, func(copied control.Copied) {
		text := words.Copied(phrase.Of("Copied from “{{.Name}}”.", words.With{"Name": a.Name}), copied)
		if !copied.Rotates {
			u.Toasts.Show(text, kit.Good)
			return
		}
		useFeed := u.Controls.Button(words.T("Use a feed"), nil, func() { u.Pages.Push(addFeedPage(u, a)) })
		u.Toasts.Show(text, kit.Good, useFeed)
	})
}

func refreshAccount(u *ui, a control.Account, scopes []string) {
	request := control.RefreshRequest{Account: a.ID, Scopes: scopes}
	ask(u, control.Refresh, request, func(_ control.None, err error) {
		if phrase.Explain(err).Fault == control.ProbablySpent {
			askToForceRefresh(u, request, words.Fault(err))
			return
		}
		u.Toasts.Report(words.T("Refreshed."), err)
	})
}

func askToForceRefresh(u *ui, request control.RefreshRequest, warning string) {
	request.Force = true
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Refresh anyway?"),
		Text:      warning,
		Action:    words.T("Refresh anyway"),
		Dangerous: true,
		// The dialog closes first, so that a failure leaves no button to be pressed again.
		Then: func() { send(u, control.Refresh, request, words.T("Refreshed.")) },
	})
}

// testAccount asks the provider whether the token works.
func testAccount(u *ui, a control.Account) {
	u.Toasts.Show(words.T("Contacting {{.Provider}}…", words.With{"Provider": a.ProviderName}), kit.Warning)
	ask(u, control.CheckToken, a.ID, func(answer phrase.Text, err error) {
		switch {
		case phrase.Explain(err).Fault == control.CannotAsk:
			u.Toasts.Show(words.Fault(err), kit.Warning)
		case err == nil && len(a.MissingScopes) > 0:
			u.Toasts.Show(words.Say(answer), kit.Warning)
		default:
			u.Toasts.Report(words.Say(answer), err)
		}
	})
}

// mendLabel is the text of the button that calls mendAccount, or nothing for an account that is well.
func mendLabel(a control.Account) string {
	switch a.Mend {
	case control.MendReconnect:
		return words.T("Reconnect")
	case control.MendSecret:
		return words.T("Update secret")
	case control.MendRetry:
		return words.T("Retry now")
	case control.MendSave:
		return words.T("Save now")
	case control.MendTakeBack:
		return words.T("Take back…")
	}
	return ""
}

// mendAccount does what the keeper advises for the account's trouble.
func mendAccount(u *ui, a control.Account) {
	switch a.Mend {
	case control.MendReconnect:
		reconnect(u, a)
	case control.MendSecret:
		askForSecret(u, a)
	case control.MendRetry:
		refreshAccount(u, a, nil)
	case control.MendSave:
		send(u, control.Save, a.ID, words.T("Saved."))
	case control.MendTakeBack:
		askToTakeBack(u, a)
	}
}

func askForSecret(u *ui, a control.Account) {
	secret := secretField(u, words.T("Client secret"), "")
	u.Dialogs.Ask(kit.Question{
		Title:  words.T("Update secret"),
		Text:   words.T("Copy the current client secret from your app's page at {{.Provider}}. You do not need to reconnect.", words.With{"Provider": a.ProviderName}),
		Action: words.T("Save"),
		Fields: []*kit.Field{secret},
		Answer: func(done func(error)) {
			edit := control.AccountEdit{Account: a.ID, ClientSecret: new(secret.Entry.Text)}
			sendInDialog(u, done, control.Edit, edit, words.T("The secret works and has been saved."))
		},
	})
}

func askToRename(u *ui, a control.Account) {
	name := u.Controls.Entry(a.Name, "")
	u.Dialogs.Ask(kit.Question{
		Title:  words.T("Rename account"),
		Text:   words.T("Feeds keep working. Scripts that use the old name must be updated."),
		Action: words.T("Rename"),
		Fields: []*kit.Field{u.Controls.Field(words.T("Name"), "", name)},
		Answer: func(done func(error)) {
			sendInDialog(u, done, control.Edit, control.AccountEdit{Account: a.ID, Name: new(name.Text)}, "")
		},
	})
	name.SelectAll()
}

func askToRemove(u *ui, a control.Account) {
	fetch(u, control.Details, a.ID, func(details control.AccountDetails) {
		offerRestore(u, a.ID, func(restore *kit.Check) { u.Dialogs.Ask(removalQuestion(u, a, details, restore)) })
	})
}

func removalQuestion(u *ui, a control.Account, details control.AccountDetails, restore *kit.Check) kit.Question {
	forget := u.Controls.Check(words.T("Remove from Tokentray only, without revoking access"), false, nil)
	forget.Hidden = !details.Revocable
	return kit.Question{
		Title:     words.T("Remove “{{.Name}}”?", words.With{"Name": a.Name}),
		Text:      removalWarning(a, details),
		Action:    words.T("Remove"),
		Dangerous: true,
		Extra:     kit.Column(forget, restore),
		Answer: func(done func(error)) {
			request := control.RemoveRequest{Account: a.ID, NoRevoke: forget.Checked, NoRestore: !restore.Checked}
			fetchInDialog(u, done, control.Remove, request, func(files []control.Restored) { reportRemoval(u, files) })
		},
	}
}

func removalWarning(a control.Account, details control.AccountDetails) string {
	provider := words.With{"Provider": a.ProviderName}
	text := words.T("Its feeds are removed too. Tokentray cannot revoke this sign-in, or another account shares it. To end its access, go to your {{.Provider}} settings.", provider)
	if a.Mend == control.MendTakeBack {
		text = words.T("Its feeds are removed too. The account keeps working on the other computer.")
	}
	if details.Revocable {
		text = words.T("Its access is revoked at {{.Provider}}, so every copy of its token stops working. Its feeds are removed too.", provider)
	}
	return strings.TrimSpace(text + "\n\n" + words.Given(details.RevokeWarning))
}
