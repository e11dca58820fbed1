//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// quitKeeper closes the window too, when the keeper says that it is quitting.
func quitKeeper(u *ui) { quitWithCare(u, func() { sendQuit(u) }) }

func sendQuit(u *ui) { send(u, control.Quit, control.None{}, "") }

func quitWithCare(u *ui, quit func()) {
	if u.snapshot.OnAir() {
		askToQuit(u, quit)
	} else {
		quit()
	}
}

// askToQuit gives Cancel the focus.
func askToQuit(u *ui, quit func()) {
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Quit Tokentray?"),
		Text:      words.T("An overlay is showing now, and goes blank if you quit. To keep it working, close the window instead."),
		Action:    words.T("Quit"),
		Dangerous: true,
		Then:      quit,
	})
}
