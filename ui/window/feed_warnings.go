//go:build !nogui

package window

import (
	"reflect"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// warningNotices gives each warning its cure, where that is a sign-in. then, if set, follows that on the same page.
func warningNotices(u *ui, accountID string, warnings []control.Warning, then func(control.Account)) (notices []object) {
	for _, w := range warnings {
		text := words.Say(w.Text)
		signInAgain := func() {
			if a, found := u.account(accountID); found {
				reconnectThen(u, a, then, w.Flow, w.Scopes...)
			}
		}
		notice := kit.Column(kit.Notice(text, kit.Warning))
		switch {
		case w.Scopes != nil:
			notice.Add(kit.Buttons(u.Controls.Button(words.T("Reconnect with that permission"), nil, signInAgain)))
		case w.Flow == auth.FlowPaste:
			notice.Add(kit.Buttons(u.Controls.Button(words.T("Use a personal token"), nil, signInAgain)))
		case w.Flow != "":
			notice.Add(kit.Buttons(u.Controls.Button(words.T("Sign in with a code"), nil, signInAgain)))
		case w.IsFact:
			notice = kit.Column(kit.Hint(text))
		}
		notices = append(notices, notice)
	}
	return notices
}

// standingWarnings follows the warnings of a feed that is running.
func standingWarnings(s *feedScreen) object {
	box := kit.Column()
	var shown []control.Warning
	s.follow(func() {
		if !reflect.DeepEqual(shown, s.feed.Warnings) { // A button that is made anew loses the focus.
			shown, box.Objects = s.feed.Warnings, warningNotices(s.ui, s.feed.AccountID, s.feed.Warnings, nil)
			box.Refresh()
			s.ui.Relayout()
		}
	})
	return box
}
