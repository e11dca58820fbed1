//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// lockPage stands in for the accounts while they cannot be read, so that the window never looks empty.
func lockPage(u *ui, status vault.Status) *kit.Page {
	p := &kit.Page{Title: "Tokentray"}
	retryButton := func(label string) *kit.Button {
		return u.Controls.Button(label, nil, func() { send(u, control.RetryKeyring, control.None{}, "") })
	}
	startOverButton := func(label string) *kit.Button {
		return u.Controls.Button(label, nil, func() { askToStartOver(u) })
	}
	var title, text string
	var content object
	switch {
	case status.Advice == nil:
		title = words.T("Opening your accounts…")
		text = words.T("If your system asks you to unlock its keyring, unlock it.")
		content = kit.Column()
	case status.Empty:
		title = words.T("Choose a passphrase")
		text = words.T("Tokentray encrypts your accounts. The system keyring is not available, so they need a passphrase. You enter it each time Tokentray starts.")
		content, p.Focus = newPassphraseForm(u, retryButton(words.T("Check for the keyring again")))
	case status.State == vault.NeedsPassphrase:
		title = words.T("Tokentray is locked")
		text = words.T("Enter your passphrase. Tokens are not refreshed until you do.")
		content, p.Focus = unlockForm(u, startOverButton(words.T("Forgot passphrase…")))
	case status.State == vault.KeyLost:
		title = words.T("The encryption key is missing")
		text = words.Say(status.Advice)
		content = kit.CenteredRow(retryButton(words.T("Try again")).Primary(), startOverButton(words.T("Start over…")))
	default:
		title = words.T("Your accounts are locked")
		text = words.Say(status.Advice)
		content = container.NewCenter(retryButton(words.T("Try again")).Primary())
	}
	return p.Scrolling(pageIntro(title, text), content)
}

func newPassphraseForm(u *ui, alternative *kit.Button) (form object, focus fyne.Focusable) {
	passphrase := newPassphraseFields(u, words.T("Passphrase"))
	submit := u.Controls.Button(words.T("Continue"), nil, nil).Primary()
	submit.OnTapped = func() {
		if passphrase.validate() {
			unlock(u, passphrase.first, submit)
		}
	}
	passphrase.first.Entry.OnEnter(func() { u.Canvas.Focus(passphrase.again.Entry) })
	passphrase.again.Entry.OnEnter(submit.Press)
	form = kit.Section("", passphrase.first.Box, passphrase.again.Box, kit.Buttons(submit, alternative))
	return form, passphrase.first.Entry
}

func unlockForm(u *ui, alternative *kit.Button) (form object, focus fyne.Focusable) {
	passphrase := secretField(u, words.T("Passphrase"), "")
	submit := u.Controls.Button(words.T("Unlock"), nil, nil).Primary()
	submit.OnTapped = func() { unlock(u, passphrase, submit) }
	passphrase.Entry.OnEnter(submit.Press)
	return kit.Section("", passphrase.Box, kit.Buttons(submit, alternative)), passphrase.Entry
}

// unlock needs no step after success, because the next snapshot replaces the page.
func unlock(u *ui, passphrase *kit.Field, submit *kit.Button) {
	submit.Disable()
	ask(u, control.Unlock, passphrase.Entry.Text, func(_ control.None, err error) {
		submit.Enable()
		if err != nil {
			passphrase.ShowFault(words.Fault(err))
		}
	})
}

func askToStartOver(u *ui) {
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Start over?"),
		Text:      words.T("Tokentray starts with no accounts. You can connect them again or import a backup. The locked files are not deleted: they move to a “set-aside” folder inside Tokentray's folder."),
		Action:    words.T("Start over"),
		Dangerous: true,
		Answer:    func(done func(error)) { sendInDialog(u, done, control.StartOver, control.None{}, "") },
	})
}
