//go:build !nogui

package window

// Fyne sends keys only to the focused widget, presses buttons only with Space, and does not scroll to
// the focus. These thin widgets, and entry, mend all three, so that everything works by keyboard.

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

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
	c.SetOnTypedKey(func(key *fyne.KeyEvent) { u.escapes(key) })
	for key, act := range u.shortcuts() {
		c.AddShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}, func(fyne.Shortcut) { act() })
	}
}

func (u *ui) focusSearch() {
	if search := u.top().search; search != nil {
		search()
	}
}

// escapes handles Escape, which closes a dialog or goes back.
func (u *ui) escapes(key *fyne.KeyEvent) bool {
	if key.Name != fyne.KeyEscape {
		return false
	}
	if dismiss := u.frame.dismiss; dismiss != nil {
		dismiss()
	} else {
		u.back()
	}
	return true
}

func isEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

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

type button struct {
	widget.Button
	ui *ui
}

func (u *ui) button(text string, icon fyne.Resource, tapped func()) *button {
	b := &button{ui: u}
	b.Text, b.Icon, b.OnTapped = text, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

func (b *button) primary() *button { b.Importance = widget.HighImportance; return b }
func (b *button) quiet() *button   { b.Importance = widget.LowImportance; return b }

func (b *button) FocusGained() {
	b.Button.FocusGained()
	b.ui.reveal(b)
}

func (b *button) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		b.Tapped(nil)
	} else if !b.ui.escapes(key) {
		b.Button.TypedKey(key)
	}
}

type check struct {
	widget.Check
	ui *ui
}

func (u *ui) check(text string, on bool, changed func(bool)) *check {
	c := &check{ui: u}
	c.Text, c.Checked, c.OnChanged = text, on, changed
	c.ExtendBaseWidget(c)
	return c
}

// show sets the tick without telling OnChanged.
func (c *check) show(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

func (c *check) FocusGained() {
	c.Check.FocusGained()
	c.ui.reveal(c)
}

func (c *check) TypedKey(key *fyne.KeyEvent) { c.ui.escapes(key) }

type choice struct {
	widget.Select
	ui *ui
}

func (u *ui) choice(changed func(int)) *choice {
	c := &choice{ui: u}
	c.PlaceHolder = " "
	if changed != nil {
		c.OnChanged = func(string) { changed(c.SelectedIndex()) }
	}
	c.ExtendBaseWidget(c)
	return c
}

// show sets the options and the selection without telling OnChanged.
func (c *choice) show(options []string, selected int) {
	if chosen := options[max(selected, 0)]; chosen != c.Selected || !slices.Equal(options, c.Options) {
		c.Options, c.Selected = options, chosen
		c.Refresh()
	}
}

func (c *choice) FocusGained() {
	c.Select.FocusGained()
	c.ui.reveal(c)
}

func (c *choice) TypedKey(key *fyne.KeyEvent) {
	if !c.ui.escapes(key) {
		c.Select.TypedKey(key)
	}
}

// list opens a row by click, Space or Enter, and keeps no selection.
type list struct {
	widget.List
	ui      *ui
	resized func()
}

func (u *ui) list(length func() int, create func() object, update func(int, object), open func(int)) *list {
	l := &list{ui: u}
	l.Length, l.CreateItem, l.UpdateItem, l.HideSeparators = length, create, update, true
	l.OnSelected = func(i int) {
		l.UnselectAll()
		open(i)
	}
	l.ExtendBaseWidget(l)
	return l
}

func (l *list) Resize(size fyne.Size) {
	widened := size.Width != l.Size().Width
	l.List.Resize(size)
	if widened && l.resized != nil {
		l.resized()
	}
}

func (l *list) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		key = &fyne.KeyEvent{Name: fyne.KeySpace}
	}
	if !l.ui.escapes(key) {
		l.List.TypedKey(key)
	}
}
