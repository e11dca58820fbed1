//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// switchAccount is a reconnect that is meant to be made as someone else.
func switchAccount(u *ui, a control.Account) {
	prepareReconnect(u, a, "", func(f *setupForm, flow auth.Flow) {
		f.chooseAccount = true
		f.afterNotice(func() { f.follow(flow) })
	})
}

// askAboutPerson leaves a person who says no at Connect, which then has the provider ask who signs in.
func (r *route) askAboutPerson(signIn, question string) {
	u := r.ui
	r.chooseAccount = true
	u.window.RequestFocus()
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Use this sign-in?"),
		Text:      question + "\n\n" + words.T("If it was a mistake, cancel, switch accounts in the browser, and connect again."),
		Action:    words.T("Use this sign-in"),
		Dangerous: true,
		Answer: func(done func(error)) {
			fetchInDialog(u, done, control.AcceptPerson, signIn, r.succeeded)
		},
	})
}
