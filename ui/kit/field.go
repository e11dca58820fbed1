//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Field is an input with its label above it and its fault below.
type Field struct {
	// Box is the whole field, to put on a page.
	Box Object
	// Entry is nil unless the field came from [Controls.Field].
	Entry *Entry
	Fault *widget.Label

	input    *Input
	relayout func()
}

// FaultLine makes a field that is only a fault, for those that belong to no one input.
func (c Controls) FaultLine() *Field {
	fault := faultLabel()
	return &Field{Box: fault, Fault: fault, input: c.input, relayout: c.relayout}
}

// Labelled makes a field around any input. help may be empty.
func (c Controls) Labelled(label, help string, input Object) *Field {
	f := c.FaultLine()
	title := Strong(label)
	title.SizeName = theme.SizeNameCaptionText
	box := Spaced(-5, title, Aligned(input), f.Fault)
	if help != "" {
		box.Add(Hint(help))
	}
	f.Box = box
	return f
}

// Field makes a field around an entry, with any buttons at its right. Typing takes the fault away.
func (c Controls) Field(label, help string, e *Entry, right ...Object) *Field {
	var input Object = e
	if len(right) > 0 {
		input = Beside(e, right...)
	}
	f := c.Labelled(label, help, input)
	f.Entry = e
	e.OnChanged = func(string) { f.ClearFault() }
	return f
}

// ShowFault shows the text at the field, and takes the focus and the view there. Empty text shows no fault.
func (f *Field) ShowFault(text string) {
	SetText(f.Fault, text)
	f.relayout()
	if f.Entry != nil {
		f.input.canvas.Focus(f.Entry)
	}
	f.input.Reveal(f.Fault)
}

// ClearFault takes the fault away, if there is one.
func (f *Field) ClearFault() {
	if f.Fault.Visible() {
		SetText(f.Fault, "")
		f.relayout()
	}
}
