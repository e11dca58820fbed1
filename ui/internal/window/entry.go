//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// entry is a one-line input that leaves the window's keys and the mouse wheel to the window.
type entry struct {
	widget.Entry
	ui     *ui
	secret bool
	// typedIn is set by the first key since the focus came.
	typedIn bool
	// results is the list that Down leads to, if there is one.
	results *list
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

// leadTo makes the entry a search field: Down goes to the results, and Enter opens the first.
func (e *entry) leadTo(results *list) {
	e.results = results
	e.OnSubmitted = func(string) {
		if results.Length() > 0 {
			results.open(0)
		}
	}
}

func (e *entry) FocusGained() {
	e.typedIn = false
	e.Entry.FocusGained()
	e.ui.reveal(e)
}

// FocusLost masks a secret that was uncovered, so that it cannot be forgotten on screen.
func (e *entry) FocusLost() {
	e.Password = e.secret
	e.Entry.FocusLost()
}

func (e *entry) TypedKey(key *fyne.KeyEvent) {
	switch e.typedIn = true; {
	case e.ui.takesKey(key):
	case key.Name == fyne.KeyDown && e.results != nil:
		e.ui.window.Canvas().Focus(e.results)
	default:
		e.Entry.TypedKey(key)
	}
}

// TypedRune drops a space whose key went elsewhere: it pressed the button that led here.
func (e *entry) TypedRune(r rune) {
	if r != ' ' || e.typedIn {
		e.Entry.TypedRune(r)
	}
	e.typedIn = true
}

func (e *entry) TypedShortcut(shortcut fyne.Shortcut) {
	if !e.ui.takesShortcut(shortcut) {
		e.Entry.TypedShortcut(shortcut)
	}
}

func (e *entry) CreateRenderer() fyne.WidgetRenderer {
	wheel := &wheelCatcher{ui: e.ui}
	wheel.ExtendBaseWidget(wheel)
	return covered{e.Entry.CreateRenderer(), wheel}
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
