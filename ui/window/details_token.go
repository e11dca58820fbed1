//go:build !nogui

package window

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// tokenShownFor keeps a token that was asked for from staying on screen.
const tokenShownFor = 20 * time.Second

// tokenView shows an account's token on request.
type tokenView struct {
	ui      *ui
	account string
	label   *widget.Label
	toggle  *kit.Button
}

func newTokenView(u *ui, account string) *tokenView {
	v := &tokenView{ui: u, account: account, label: kit.Paragraph("")}
	v.label.Hidden, v.label.Wrapping, v.label.TextStyle.Monospace = true, fyne.TextWrapBreak, true
	v.toggle = u.Controls.Button(words.T("Show token"), theme.VisibilityIcon(), func() {
		if v.label.Visible() {
			v.hide()
		} else {
			v.show()
		}
	})
	return v
}

func (v *tokenView) show() {
	fetch(v.ui, control.Token, control.TokenRequest{Account: v.account}, func(token string) {
		kit.SetText(v.label, token)
		v.toggle.SetText(words.T("Hide token"))
		v.ui.Relayout()
		v.ui.Tasks.After(tokenShownFor, v.hide)
	})
}

func (v *tokenView) hide() {
	if v.label.Visible() {
		kit.SetText(v.label, "")
		v.toggle.SetText(words.T("Show token"))
		v.ui.Relayout()
	}
}
