//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"

	"tokentray/app/store/vault"
)

func addShortcuts(u *ui, closeWindow func()) {
	// These do nothing while the vault is locked, or under a dialog or a menu.
	onPages := func(key fyne.KeyName, act func()) {
		u.Input.AddShortcut(key, func() {
			if u.snapshot.Vault.State == vault.Open && u.Canvas.Overlays().Top() == nil {
				act()
			}
		})
	}
	onPages(fyne.KeyN, func() {
		u.Pages.Home()
		u.Pages.Push(providersPage(u))
	})
	onPages(fyne.KeyComma, func() {
		u.Pages.Home()
		u.Pages.Push(settingsPage(u))
	})
	onPages(fyne.KeyF, u.Pages.Search)
	u.Input.AddShortcut(fyne.KeyW, closeWindow)
	u.Input.AddShortcut(fyne.KeyQ, func() { quitKeeper(u) })
}
