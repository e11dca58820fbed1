//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// entry is a one-line input that leaves the window's keys and the mouse wheel to the window.
type entry struct {
	widget.Entry
	ui     *ui
	secret bool
}

func (u *ui) entry(text, placeholder string) *entry {
	e := &entry{ui: u}
	e.Text, e.PlaceHolder, e.Wrapping = text, placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func (u *ui) secretEntry(placeholder string) *entry {
	e := u.entry("", placeholder)
	e.Password, e.secret = true, true
	return e
}

func (e *entry) FocusGained() {
	e.Entry.FocusGained()
	e.ui.reveal(e)
}

// FocusLost masks a secret that was uncovered, so that it cannot be forgotten on screen.
func (e *entry) FocusLost() {
	e.Password = e.secret
	e.Entry.FocusLost()
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	if !e.ui.escapes(key) {
		e.Entry.TypedKey(key)
	}
}

func (e *entry) TypedShortcut(shortcut fyne.Shortcut) {
	if custom, ok := shortcut.(*desktop.CustomShortcut); ok && custom.Modifier == fyne.KeyModifierShortcutDefault {
		if act := e.ui.shortcuts()[custom.KeyName]; act != nil {
			act()
			return
		}
	}
	e.Entry.TypedShortcut(shortcut)
}

func (e *entry) CreateRenderer() fyne.WidgetRenderer {
	wheel := &wheelCatcher{ui: e.ui}
	wheel.ExtendBaseWidget(wheel)
	return entryRenderer{e.Entry.CreateRenderer(), wheel}
}

type entryRenderer struct {
	fyne.WidgetRenderer
	wheel *wheelCatcher
}

func (r entryRenderer) Objects() []object {
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.wheel)
}

func (r entryRenderer) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.wheel.Resize(size)
}

// wheelCatcher lies over an entry, whose own scroller would stop the page whenever it passed under the pointer.
type wheelCatcher struct {
	widget.BaseWidget
	ui *ui
}

func (*wheelCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(layout.NewSpacer())
}

func (w *wheelCatcher) Scrolled(event *fyne.ScrollEvent) {
	if scroll := w.ui.scroller(); scroll != nil {
		scroll.Scrolled(event)
	}
}
