//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Entry is a one-line input that leaves the window's keys and the mouse wheel to the window.
type Entry struct {
	widget.Entry
	// Results is the list that Down leads to, if there is one.
	Results *List

	input  *Input
	secret bool
	// typedIn is set by the first key since the focus came.
	typedIn bool
}

// Entry makes an entry.
func (c Controls) Entry(text, placeholder string) *Entry {
	e := &Entry{input: c.input}
	e.Text, e.PlaceHolder, e.Wrapping = text, placeholder, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// SecretEntry makes an entry that masks its text.
func (c Controls) SecretEntry(placeholder string) *Entry {
	e := c.Entry("", placeholder)
	e.Password, e.secret = true, true
	return e
}

// OnEnter sets what the Enter key does.
func (e *Entry) OnEnter(act func()) { e.OnSubmitted = func(string) { act() } }

// SelectAll makes the next key replace the text.
func (e *Entry) SelectAll() { e.TypedShortcut(&fyne.ShortcutSelectAll{}) }

// Searches makes the entry a search field: Down goes to the results, and Enter opens the first.
func (e *Entry) Searches(results *List) {
	e.Results = results
	e.OnEnter(func() {
		if results.Length() > 0 {
			results.open(results.pastHeading(0))
		}
	})
}

func (e *Entry) FocusGained() {
	e.typedIn = false
	e.Entry.FocusGained()
	e.input.Reveal(e)
}

// FocusLost masks a secret that was uncovered, so that it cannot be forgotten on screen.
func (e *Entry) FocusLost() {
	e.Password = e.secret
	e.Entry.FocusLost()
}

func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	e.typedIn = true
	if e.input.handleWindowKey(key) {
		return
	}
	if key.Name == fyne.KeyDown && e.Results != nil {
		e.input.canvas.Focus(e.Results)
		return
	}
	e.Entry.TypedKey(key)
}

// TypedRune drops a space that comes before any key: that Space pressed the button which gave this entry the focus.
func (e *Entry) TypedRune(r rune) {
	if r != ' ' || e.typedIn {
		e.Entry.TypedRune(r)
	}
	e.typedIn = true
}

func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	if !e.input.handleShortcut(shortcut) {
		e.Entry.TypedShortcut(shortcut)
	}
}

func (e *Entry) CreateRenderer() fyne.WidgetRenderer {
	wheel := &wheelCatcher{scroller: e.input.scroller}
	wheel.ExtendBaseWidget(wheel)
	return coveredRenderer{e.Entry.CreateRenderer(), wheel}
}

// wheelCatcher lies over an entry, whose own scroller would stop the page whenever it passed under the pointer.
type wheelCatcher struct {
	widget.BaseWidget
	scroller func() *container.Scroll
}

func (*wheelCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(layout.NewSpacer())
}

func (w *wheelCatcher) Scrolled(event *fyne.ScrollEvent) {
	if scroll := w.scroller(); scroll != nil {
		scroll.Scrolled(event)
	}
}
