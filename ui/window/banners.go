//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// banners decides which notices stand above the pages. What does not work is not among them: see [firstLine].
type banners struct {
	ui          *ui
	startKeeper func() error
	// dismissed holds the texts that the person has closed. They stay away until the window is opened again.
	dismissed []string
}

func (b *banners) show() {
	var texts []string
	if !b.ui.snapshot.HasTray {
		texts = append(texts, words.T("This desktop has no tray. Tokentray keeps running when you close this window. Start it again to get the window back."))
	}
	texts = append(texts, words.FontProblem())
	texts = slices.DeleteFunc(texts, func(text string) bool { return text == "" || slices.Contains(b.dismissed, text) })
	b.ui.Banners.Set(texts, b.dismissButton)
}

func (b *banners) dismissButton(text string) object {
	return b.ui.Controls.Button("", theme.CancelIcon(), func() {
		b.dismissed = append(b.dismissed, text)
		b.show()
	}).Quiet()
}

func (b *banners) showKeeperGone() {
	u := b.ui
	// Nothing works without the keeper, whatever it last said.
	u.snapshot.Verdict = control.Verdict{}
	for i := range u.snapshot.Feeds {
		f := &u.snapshot.Feeds[i]
		f.State, f.Reason, f.Showing = control.FeedStopped, nil, false
	}
	if u.Pages.Depth() == 1 {
		u.Pages.Update()
	}
	start := func() { u.Tasks.Run(b.startKeeper, func(err error) { u.Toasts.Report("", err) }) }
	u.Banners.Set([]string{words.T("Tokentray has stopped, so tokens are not being refreshed.")}, func(string) object {
		return kit.Inset(4, 4, u.Controls.Button(words.T("Restart"), nil, start).Primary())
	})
}
