//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// field is an input with its label above, and its fault beside it below.
type field struct {
	box   *fyne.Container
	entry *entry
	fault *widget.Label
}

func labelled(label, help string, input object) *field {
	f := &field{fault: faultLabel()}
	title := strong(label)
	title.SizeName = theme.SizeNameCaptionText
	f.box = spaced(-5, title, aligned(input), f.fault)
	if help != "" {
		f.box.Add(hint(help))
	}
	return f
}

func newField(label, help string, e *entry, right ...object) *field {
	var input object = e
	if len(right) > 0 {
		input = beside(e, right...)
	}
	f := labelled(label, help, input)
	f.entry, e.OnChanged = e, func(string) { e.ui.absolve(f) }
	return f
}

// absolve takes a fault away once the person is mending it.
func (u *ui) absolve(f *field) {
	if f.fault.Visible() {
		say(f.fault, "")
		u.relayout()
	}
}

// explained is a tick box with a note under its label.
func explained(c *check, text string) object {
	return lines(c, container.New(layout.NewCustomPaddedLayout(2, -4, 20, 0), hint(text)))
}

// blame shows the fault at the field, and takes the person there.
func (u *ui) blame(f *field, text string) {
	say(f.fault, text)
	u.relayout()
	if f.entry != nil {
		u.window.Canvas().Focus(f.entry)
	}
	u.reveal(f.fault)
}
