//go:build !nogui

package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Check is a tick box. Its label wraps, which Fyne's cannot.
type Check struct {
	widget.Check
	text  string
	label *widget.Label
	input *Input
}

// Check makes a tick box. changed may be nil.
func (c Controls) Check(text string, on bool, changed func(bool)) *Check {
	check := &Check{text: text, label: Paragraph(text), input: c.input}
	check.Checked, check.OnChanged = on, changed
	check.ExtendBaseWidget(check)
	return check
}

// Text returns the label.
func (c *Check) Text() string { return c.text }

// SetText changes the label.
func (c *Check) SetText(text string) {
	c.text = text
	SetText(c.label, text)
}

// Display sets the tick without calling OnChanged.
func (c *Check) Display(on bool) {
	if c.Checked != on {
		c.Checked = on
		c.Refresh()
	}
}

// WithNote returns the tick box with a note under its label.
func (c *Check) WithNote(text string) Object {
	return Lines(c, Padded(2, -4, checkIndent, 0, Hint(text)))
}

func (c *Check) Tapped(click *fyne.PointEvent) {
	if c.input.acceptsPress(click) {
		c.Check.Tapped(&fyne.PointEvent{}) // Fyne would ignore a click beside the box.
	}
}

func (c *Check) FocusGained() {
	c.Check.FocusGained()
	c.input.Reveal(c)
}

func (c *Check) TypedKey(key *fyne.KeyEvent) {
	if isPressKey(key) {
		c.SetChecked(!c.Checked)
	} else {
		c.input.navigate(key)
	}
}

// TypedRune does nothing, so that a Space that pressed a button does not also tick the box that has the focus next.
func (*Check) TypedRune(rune) {}

func (c *Check) CreateRenderer() fyne.WidgetRenderer {
	return checkRenderer{c.Check.CreateRenderer(), c.label}
}

// checkRenderer keeps the box beside the label's first line.
type checkRenderer struct {
	fyne.WidgetRenderer
	label *widget.Label
}

const checkIndent = 20

func (r checkRenderer) Objects() []Object {
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.label)
}

func (r checkRenderer) MinSize() fyne.Size {
	return r.label.MinSize().AddWidthHeight(checkIndent, 0).Max(r.WidgetRenderer.MinSize())
}

func (r checkRenderer) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(r.WidgetRenderer.MinSize())
	r.label.Move(fyne.NewPos(checkIndent, 0))
	r.label.Resize(size.SubtractWidthHeight(checkIndent, 0))
}

func (r checkRenderer) Refresh() {
	r.WidgetRenderer.Refresh()
	r.label.Refresh()
}
