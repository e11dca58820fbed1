//go:build !nogui

package window

import (
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// lockPage stands in for the accounts while they cannot be read, so that the window never looks empty.
func (u *ui) lockPage(vault control.Vault) *page {
	p := &page{title: "Tokentray"}
	retry := u.button(words.T("Try again"), nil, func() { tell(u, control.RetryKeyring, control.None{}, "") })
	startOver := u.button(words.T("Start over…"), nil, u.askToStartOver)
	title, text := words.T("Opening your accounts…"), words.T("If your system asks you to unlock its keyring, please do.")
	var content object = column()
	switch {
	case vault.Advice == nil:
	case vault.Empty:
		title, text = words.T("Choose a passphrase"), words.T("Tokentray keeps your sign-ins encrypted. The system keyring cannot be used here, so a passphrase protects them. You enter it once each time Tokentray starts.")
		retry.Text = words.T("Look for the keyring again")
		content = u.passphraseForm(p, true, retry)
	case vault.State == control.VaultPassphrase:
		title, text = words.T("Tokentray is locked"), words.T("Enter your passphrase. Until then, nothing is being refreshed.")
		startOver.Text = words.T("I forgot it…")
		content = u.passphraseForm(p, false, startOver)
	case vault.State == control.VaultKeyLost:
		title, text = words.T("The key is missing"), words.T("Your sign-ins are encrypted, and this computer no longer has their key. That happens when its keyring is reset, or the files came from another computer. Nothing was deleted.")
		content = container.NewCenter(container.NewHBox(retry.primary(), startOver))
	default:
		title, text, content = words.T("Your accounts are locked"), words.Say(vault.Advice), container.NewCenter(retry.primary())
	}
	return p.scrolling(hero(title, text), content)
}

func hero(title, text string) object {
	intro := centered(paragraph(text))
	intro.Importance = widget.LowImportance
	return spaced(-4, inset(10, 0, picture(resource("icons/app.png"), 64, 64)), headline(title), intro)
}

func (u *ui) passphraseForm(p *page, isNew bool, alternative *button) object {
	first, again := u.newPassphraseFields(words.T("Passphrase"))
	submit := u.button(words.T("Unlock"), nil, nil).primary()
	if again.box.Hidden = !isNew; isNew {
		submit.Text = words.T("Continue")
	}
	submit.OnTapped = func() {
		if isNew && !u.repeated(first, again) {
			return
		}
		submit.Disable()
		ask(u, control.Unlock, first.entry.Text, func(_ control.None, err error) {
			if submit.Enable(); err != nil {
				u.blame(first, words.Fault(err))
			}
		})
	}
	again.entry.OnSubmitted = func(string) { submit.Tapped(nil) }
	if first.entry.OnSubmitted = again.entry.OnSubmitted; isNew {
		first.entry.OnSubmitted = func(string) { u.window.Canvas().Focus(again.entry) }
	}
	p.focus = first.entry
	return section("", first.box, again.box, buttons(submit, alternative))
}

// repeated reports whether a new passphrase was typed twice alike, and blames a field if not.
func (u *ui) repeated(first, again *field) bool {
	switch say(again.fault, ""); {
	case strings.TrimSpace(first.entry.Text) == "":
		u.blame(first, words.T("Type a passphrase. A few unrelated words are best."))
	case first.entry.Text != again.entry.Text:
		u.blame(again, words.T("The two do not match. Type them again."))
	default:
		return true
	}
	return false
}

func (u *ui) askToStartOver() {
	u.pose(question{
		title: words.T("Start over?"), action: words.T("Start over"), dangerous: true,
		text:   words.T("Tokentray begins with no accounts, and you connect them again or import a backup. The locked files are not deleted: they move to a “set-aside” folder inside Tokentray's own."),
		answer: func(done func(error)) { ask(u, control.StartOver, control.None{}, finish[control.None](u, done, "")) },
	})
}
