//go:build !nogui

package kit

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
)

// Input is what all controls share: the window's keys, scrolling to the focus, and the guard against double clicks.
// Fyne sends keys only to the focused widget, so each control hands on those that it has no use for.
type Input struct {
	canvas fyne.Canvas
	// scroller returns what the keys and the wheel scroll, or nil.
	scroller  func() *container.Scroll
	escape    func()
	shortcuts map[fyne.KeyName]func()
	// changedAt is when other content last came under the pointer.
	changedAt time.Time
}

func newInput(c fyne.Canvas, scroller func() *container.Scroll, escape func()) *Input {
	in := &Input{canvas: c, scroller: scroller, escape: escape, shortcuts: map[fyne.KeyName]func(){}}
	c.SetOnTypedKey(in.navigate)
	return in
}

// AddShortcut runs act at Ctrl and the key, or Cmd on macOS, wherever the focus is.
func (in *Input) AddShortcut(key fyne.KeyName, act func()) {
	in.shortcuts[key] = act
	shortcut := &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
	in.canvas.AddShortcut(shortcut, func(fyne.Shortcut) { act() })
}

// GuardDoubleClick ignores clicks for a moment: the second half of a double click would land on what the first opened.
// Pages and dialogs call it themselves.
func (in *Input) GuardDoubleClick() { in.changedAt = time.Now() }

func (in *Input) acceptsClicks() bool { return time.Since(in.changedAt) > 400*time.Millisecond }

// acceptsPress is for Tapped methods. A press by a key has no event, and is always accepted.
func (in *Input) acceptsPress(click *fyne.PointEvent) bool { return click == nil || in.acceptsClicks() }

// Reveal scrolls until the object is in view.
func (in *Input) Reveal(o Object) {
	scroll := in.scroller()
	if scroll == nil {
		return
	}
	top, found := offsetIn(scroll.Content, o)
	if !found {
		return
	}
	const margin = 36
	leastOffset := top + o.Size().Height - scroll.Size().Height
	switch {
	case scroll.Offset.Y < leastOffset:
		scroll.ScrollToOffset(fyne.NewPos(0, leastOffset+margin))
	case scroll.Offset.Y > top:
		scroll.ScrollToOffset(fyne.NewPos(0, max(0, top-margin)))
	}
}

// handleShortcut runs one of the window's shortcuts, and reports whether this was one.
func (in *Input) handleShortcut(shortcut fyne.Shortcut) bool {
	custom, ok := shortcut.(*desktop.CustomShortcut)
	if !ok || custom.Modifier != fyne.KeyModifierShortcutDefault {
		return false
	}
	act, ours := in.shortcuts[custom.KeyName]
	if ours {
		act()
	}
	return ours
}

// handleWindowKey acts on the keys that mean the same wherever the focus is, and reports whether this was one.
func (in *Input) handleWindowKey(key *fyne.KeyEvent) bool {
	switch key.Name {
	case fyne.KeyEscape:
		in.escape()
	case fyne.KeyPageDown:
		in.scrollPages(0.8)
	case fyne.KeyPageUp:
		in.scrollPages(-0.8)
	default:
		return false
	}
	return true
}

// navigate acts on a key when nothing has the focus, or when the focused control has no use for the key.
func (in *Input) navigate(key *fyne.KeyEvent) {
	const allTheWay = 1000
	switch key.Name {
	case fyne.KeyDown, fyne.KeyRight:
		in.canvas.FocusNext()
	case fyne.KeyUp, fyne.KeyLeft:
		in.canvas.FocusPrevious()
	case fyne.KeyEnd:
		in.scrollPages(allTheWay)
	case fyne.KeyHome:
		in.scrollPages(-allTheWay)
	default:
		in.handleWindowKey(key)
	}
}

func (in *Input) scrollPages(pages float32) {
	if scroll := in.scroller(); scroll != nil {
		scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -pages*scroll.Size().Height)})
	}
}

func isPressKey(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter || key.Name == fyne.KeySpace
}

func shiftIsDown() bool {
	keys, has := fyne.CurrentApp().Driver().(desktop.Driver)
	return has && keys.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}
