//go:build !nogui

package window

import (
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// acceptDrops hands over a file that is dropped on the window while the page is on top.
// It sets the page's OnUpdate, which runs whenever the page comes on top.
func acceptDrops(u *ui, page *kit.Page, dropped func(path string)) {
	page.OnUpdate = func() { routeDrops(u, page, dropped) }
}

// routeDrops sends a drop to the page if that is on top. Anywhere else, a drop starts a feed.
func routeDrops(u *ui, page *kit.Page, dropped func(path string)) {
	u.window.SetOnDropped(func(_ fyne.Position, files []fyne.URI) {
		if len(files) == 0 || u.Dialogs.IsOpen() {
			return
		}
		path := filepath.FromSlash(files[0].Path())
		if u.Pages.Top() == page {
			dropped(path)
			return
		}
		accounts := u.snapshot.Accounts
		withPulse := slices.DeleteFunc(slices.Clone(accounts), func(a control.Account) bool { return !a.HeartRate })
		if control.IsHTML(path) && len(withPulse) > 0 {
			accounts = withPulse
		}
		if len(accounts) != 1 {
			u.Toasts.Show(words.T("To use that file, open an account's menu, choose “Add feed…”, and drop it there."), kit.Warning)
			return
		}
		feedDroppedFile(u, accounts[0], path)
	})
}

func feedDroppedFile(u *ui, a control.Account, path string) {
	if a.HeartRate && control.IsHTML(path) {
		openPageForm(u, a).pick(path)
		return
	}
	openFilledIn(u, a, path)
}
