//go:build !nogui

package window

import (
	"os"
	"path/filepath"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func askToMove(u *ui) {
	passphrase := newPassphraseFields(u, words.T("Passphrase for the file"))
	text := words.T("Your accounts are saved to a file, which you import on the new computer. After the file is saved, this computer stops using them.")
	q := fileQuestion(words.T("Move to another computer"), text, passphrase)
	q.Then = func() { move(u, passphrase.text()) }
	u.Dialogs.Ask(q)
}

// move offers the folders again if it fails.
func move(u *ui, passphrase string) {
	// An empty file takes a free name, and the keeper then replaces it.
	saveNew(u, "tokentray-move", nil, func(folder, name string) {
		request := control.MoveRequest{Path: filepath.Join(folder, name), Passphrase: passphrase}
		ask(u, control.Move, request, func(leftOut []phrase.Text, err error) {
			if err == nil {
				saved := phrase.Of("Saved as {{.File}}. Take that file to the new computer, and choose Import in Tokentray's settings there.", words.With{"File": name})
				u.Pages.Push(reportPage(u, words.T("Move to another computer"), append([]phrase.Text{saved}, leftOut...)))
				return
			}
			if info, statErr := os.Stat(request.Path); statErr == nil && info.Size() == 0 {
				_ = os.Remove(request.Path) // An empty file that stays does no harm.
			}
			move(u, passphrase)
			u.Toasts.Report("", err)
		})
	})
}

func askToTakeBack(u *ui, a control.Account) {
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Take “{{.Name}}” back?", words.With{"Name": a.Name}),
		Text:      words.Say(phrase.Of(control.TakeBackWarning)),
		Action:    words.T("Take back"),
		Dangerous: true,
		Answer: func(done func(error)) {
			sendInDialog(u, done, control.TakeBack, a.ID, words.T("Taken back. Delete the file that it was moved to."))
		},
	})
}
