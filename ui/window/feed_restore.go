//go:build !nogui

package window

import (
	"strings"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// offerRestore makes the tick box of a removal's dialog, which is hidden if there is nothing to put back.
// It takes the id of the feed or the account that is about to be removed.
func offerRestore(u *ui, id string, then func(restore *kit.Check)) {
	fetch(u, control.ListReplaced, control.None{}, func(kept []control.Replaced) {
		var lines []string
		for _, r := range kept {
			named := words.With{"File": fileLabel(u, r), "Key": phrase.Printable(r.Key)}
			switch {
			case !r.GoesWith(id):
			case r.Key == "":
				lines = append(lines, words.T("Restore the previous contents of {{.File}}", named))
			default:
				lines = append(lines, words.T("Restore the old value of {{.Key}} in {{.File}}", named))
			}
		}
		check := u.Controls.Check(strings.Join(lines, "\n"), true, nil)
		check.Hidden = len(lines) == 0
		then(check)
	})
}

// fileLabel names the file as the home screen does, so that two of one name can be told apart.
func fileLabel(u *ui, r control.Replaced) string {
	if f, _ := u.feed(r.ID); f.Label != nil && control.FileName(f.Path) == control.FileName(r.Path) {
		return words.Say(f.Label)
	}
	return phrase.Printable(control.FileName(r.Path))
}

// reportRemoval says what became of the files.
func reportRemoval(u *ui, files []control.Restored) {
	text, tone := phrase.Of("Removed."), kit.Good
	for _, file := range files {
		text = text.And(file.Text)
		if file.IsKept || file.TokenMayStay {
			tone = kit.Warning
		}
	}
	u.Toasts.Show(words.Say(text), tone)
}
