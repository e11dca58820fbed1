//go:build !nogui

package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Controls makes the widgets that take input. Use these in place of Fyne's own, which answer only to Space,
// show their focus faintly, and do not scroll to it.
type Controls struct {
	input    *Input
	relayout func()
}

// Button is pressed by a click, Space or Enter.
type Button struct {
	widget.Button
	input *Input
	ring  *ring
}

// Button makes a button. Its icon may be nil.
func (c Controls) Button(text string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{input: c.input, ring: newRing()}
	b.Text, b.Icon, b.OnTapped = text, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

// Primary gives the button the accent colour, and returns it.
func (b *Button) Primary() *Button {
	b.Importance = widget.HighImportance
	return b
}

// Quiet takes the button's background away, and returns it.
func (b *Button) Quiet() *Button {
	b.Importance = widget.LowImportance
	return b
}

// Press presses the button as a key does. A disabled button does nothing.
func (b *Button) Press() { b.Tapped(nil) }

func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	return coveredRenderer{b.Button.CreateRenderer(), b.ring}
}

func (b *Button) Tapped(click *fyne.PointEvent) {
	if b.input.acceptsPress(click) {
		b.Button.Tapped(click)
	}
}

func (b *Button) FocusGained() {
	b.ring.show(true)
	b.input.Reveal(b)
}

func (b *Button) FocusLost() { b.ring.show(false) }

func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if isPressKey(key) {
		b.Press()
	} else {
		b.input.navigate(key)
	}
}

// coveredRenderer is a renderer with one more object over all of it.
type coveredRenderer struct {
	fyne.WidgetRenderer
	cover Object
}

func (r coveredRenderer) Objects() []Object {
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.cover)
}

func (r coveredRenderer) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.cover.Resize(size)
}

// Choice is a drop-down list.
type Choice struct {
	widget.Select
	input *Input
}

// Choice makes a drop-down list, to be filled by [Choice.Display]. changed gets the chosen index, and may be nil.
func (c Controls) Choice(changed func(int)) *Choice {
	choice := &Choice{input: c.input}
	choice.PlaceHolder = " "
	if changed != nil {
		choice.OnChanged = func(string) { changed(choice.SelectedIndex()) }
	}
	choice.ExtendBaseWidget(choice)
	return choice
}

// Display sets the options and the selection without calling OnChanged.
func (c *Choice) Display(options []string, selected int) {
	if chosen := options[max(selected, 0)]; chosen != c.Selected || !slices.Equal(options, c.Options) {
		c.Options, c.Selected = options, chosen
		c.Refresh()
	}
}

func (c *Choice) FocusGained() {
	c.Select.FocusGained()
	c.input.Reveal(c)
}

func (c *Choice) TypedKey(key *fyne.KeyEvent) {
	if isPressKey(key) {
		c.Select.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	} else {
		c.input.navigate(key)
	}
}
