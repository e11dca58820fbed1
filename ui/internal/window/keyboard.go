//go:build !nogui

package window

// Fyne sends keys only to the focused widget, so each of ours hands the window's keys on to here.

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"tokentray/app/control"
)

func (u *ui) shortcuts() map[fyne.KeyName]func() {
	whenOpen := func(act func()) func() {
		return func() {
			if u.snapshot.Vault.State == control.VaultOpen && u.window.Canvas().Overlays().Top() == nil {
				act()
			}
		}
	}
	return map[fyne.KeyName]func(){
		fyne.KeyN:     whenOpen(func() { u.home(); u.push(u.pickerPage()) }),
		fyne.KeyComma: whenOpen(func() { u.home(); u.push(u.settingsPage()) }),
		fyne.KeyF:     whenOpen(u.focusSearch),
		fyne.KeyW:     u.close,
		fyne.KeyQ:     func() { tell(u, control.Quit, control.None{}, "") },
	}
}

func (u *ui) bindKeys() {
	c := u.window.Canvas()
	c.SetOnTypedKey(u.unfocusedKey)
	for key, act := range u.shortcuts() {
		c.AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}, func(fyne.Shortcut) { act() })
	}
}

func (u *ui) focusSearch() {
	if search := u.top().search; search != nil {
		search()
	}
}

// takesShortcut runs one of the window's shortcuts, if this is one.
func (u *ui) takesShortcut(shortcut fyne.Shortcut) bool {
	custom, ok := shortcut.(*desktop.CustomShortcut)
	if !ok || custom.Modifier != fyne.KeyModifierShortcutDefault {
		return false
	}
	act, ours := u.shortcuts()[custom.KeyName]
	if ours {
		act()
	}
	return ours
}

// takesKey handles the keys that mean the same wherever the focus is.
func (u *ui) takesKey(key *fyne.KeyEvent) bool {
	switch key.Name {
	case fyne.KeyEscape:
		if u.frame.sheet != nil {
			u.closeSheet()
		} else {
			u.back()
		}
	case fyne.KeyPageDown:
		u.scrollPages(0.8)
	case fyne.KeyPageUp:
		u.scrollPages(-0.8)
	default:
		return false
	}
	return true
}

// unfocusedKey is also for the keys that a focused button has no use for.
func (u *ui) unfocusedKey(key *fyne.KeyEvent) {
	const allTheWay = 1000
	switch key.Name {
	case fyne.KeyDown, fyne.KeyRight:
		u.window.Canvas().FocusNext()
	case fyne.KeyUp, fyne.KeyLeft:
		u.window.Canvas().FocusPrevious()
	case fyne.KeyEnd:
		u.scrollPages(allTheWay)
	case fyne.KeyHome:
		u.scrollPages(-allTheWay)
	default:
		u.takesKey(key)
	}
}

func (u *ui) scrollPages(pages float32) {
	if scroll := u.scroller(); scroll != nil {
		scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -pages*scroll.Size().Height)})
	}
}

func presses(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter || key.Name == fyne.KeySpace
}

func (u *ui) shiftIsDown() bool {
	keys, has := u.app.Driver().(desktop.Driver)
	return has && keys.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}

// reveal scrolls until the widget is in view.
func (u *ui) reveal(o object) {
	scroll := u.scroller()
	if scroll == nil {
		return
	}
	const margin = 36
	y, found := depthOf(scroll.Content, o)
	lowest, highest := y+o.Size().Height-scroll.Size().Height, y
	switch {
	case !found:
	case scroll.Offset.Y < lowest:
		scroll.ScrollToOffset(fyne.NewPos(0, lowest+margin))
	case scroll.Offset.Y > highest:
		scroll.ScrollToOffset(fyne.NewPos(0, max(0, highest-margin)))
	}
}

// depthOf returns how far below the top of a tree of containers an object is.
func depthOf(tree, o object) (y float32, found bool) {
	if c, ok := tree.(*fyne.Container); ok && tree != o {
		for _, child := range c.Objects {
			if y, found := depthOf(child, o); found {
				return y + child.Position().Y, true
			}
		}
	}
	return 0, tree == o
}
