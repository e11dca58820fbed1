//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

type object = kit.Object

// ui is what the screens share: the frame, the way to the keeper, and what the keeper last said.
// Only Fyne's goroutine changes it. What one screen needs belongs in that screen's own type.
type ui struct {
	*kit.Frame
	window  fyne.Window
	client  control.Client
	desktop desktopServices
	version string

	snapshot control.Snapshot
	pulses   map[string]control.Pulse

	// setupForms keeps what was typed, by provider, until it has led to an account.
	setupForms map[string]*setupForm
	// customProvider keeps what was typed on that page, until the window closes.
	customProvider *kit.Page
}

func newUI(window fyne.Window, options Options, do func(func())) *ui {
	wording := kit.Wording{Cancel: func() string { return words.T("Cancel") }, Fault: words.Fault}
	return &ui{
		Frame:      kit.NewFrame(window, kit.NewTasks(do), wording),
		window:     window,
		client:     options.Client,
		desktop:    options.Desktop,
		version:    options.Metadata.Version,
		setupForms: map[string]*setupForm{},
	}
}

// streaming reports whether streaming mode is on, in which no name, folder or code may show.
func (u *ui) streaming() bool { return u.snapshot.Streaming }

func (u *ui) account(id string) (control.Account, bool) {
	for _, a := range u.snapshot.Accounts {
		if a.ID == id {
			return a, true
		}
	}
	return control.Account{}, false
}

func (u *ui) feed(id string) (control.Feed, bool) {
	for _, f := range u.snapshot.Feeds {
		if f.ID == id {
			return f, true
		}
	}
	return control.Feed{}, false
}

func (u *ui) feedsOf(account string) []control.Feed {
	return slices.DeleteFunc(slices.Clone(u.snapshot.Feeds), func(f control.Feed) bool { return f.AccountID != account })
}

// copyText goes through the keeper, so that the copy outlives the window.
func (u *ui) copyText(text string) { send(u, control.CopyText, text, words.T("Copied.")) }

func (u *ui) openBrowser(address string) {
	u.Tasks.Run(func() error { return u.desktop.OpenBrowser(address) }, func(err error) {
		if err != nil {
			copyLink := u.Controls.Button(words.T("Copy link"), nil, func() { u.copyText(address) })
			u.Toasts.Show(words.T("Could not open the browser. Copy the link, and paste it into a browser."), kit.Bad, copyLink)
		}
	})
}
