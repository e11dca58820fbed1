//go:build !nogui

package window

// Fyne's controls answer only to Space, show their focus faintly, and do not scroll to it. These thin ones mend that.

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

type button struct {
	widget.Button
	ui   *ui
	ring *ring
}

func (u *ui) button(text string, icon fyne.Resource, tapped func()) *button {
	b := &button{ui: u, ring: newRing()}
	b.Text, b.Icon, b.OnTapped = text, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

func (b *button) primary() *button { b.Importance = widget.HighImportance; return b }
func (b *button) quiet() *button   { b.Importance = widget.LowImportance; return b }

func (b *button) CreateRenderer() fyne.WidgetRenderer {
	return covered{b.Button.CreateRenderer(), b.ring}
}

func (b *button) Tapped(click *fyne.PointEvent) {
	if b.ui.heeds(click) {
		b.Button.Tapped(click)
	}
}

func (b *button) FocusGained() {
	b.ring.show(true)
	b.ui.reveal(b)
}

func (b *button) FocusLost() { b.ring.show(false) }

func (b *button) TypedKey(key *fyne.KeyEvent) {
	if presses(key) {
		b.Tapped(nil)
	} else {
		b.ui.unfocusedKey(key)
	}
}

// covered is a renderer with one more object over all of it.
type covered struct {
	fyne.WidgetRenderer
	cover object
}

func (r covered) Objects() []object { return append(slices.Clip(r.WidgetRenderer.Objects()), r.cover) }

func (r covered) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.cover.Resize(size)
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

func (c *check) Tapped(click *fyne.PointEvent) {
	if c.ui.heeds(click) {
		c.Check.Tapped(click)
	}
}

func (c *check) FocusGained() {
	c.Check.FocusGained()
	c.ui.reveal(c)
}

func (c *check) TypedKey(key *fyne.KeyEvent) {
	if presses(key) {
		c.SetChecked(!c.Checked)
	} else {
		c.ui.unfocusedKey(key)
	}
}

// TypedRune leaves Space to TypedKey: the character may come of a key that pressed something else.
func (*check) TypedRune(rune) {}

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
	if presses(key) {
		c.Select.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	} else {
		c.ui.unfocusedKey(key)
	}
}
