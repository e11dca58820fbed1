//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Row is one item of a [List].
type Row interface {
	Object
	// Stops returns where the cursor can be: the row's background, and then each [RowButton].
	// They are placed from the row's own corner. Hidden ones are skipped.
	Stops() []Object
}

// PlainRow is the base of a row with no buttons.
type PlainRow struct {
	widget.BaseWidget
	Content Object
	outline canvas.Rectangle
}

func (r *PlainRow) Stops() []Object { return []Object{&r.outline} }

func (r *PlainRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(Inset(3, 4, &r.outline), Inset(0, 6, r.Content)))
}

// RowButton is a button in a row. It takes no focus, and the list's cursor reaches it instead:
// rows are recycled, so Fyne's Tab order would not be the order on screen.
type RowButton struct {
	widget.Button
	input *Input
}

// RowButton makes a button for a row.
func (c Controls) RowButton(text string, icon fyne.Resource, importance widget.Importance, tapped func()) *RowButton {
	b := &RowButton{input: c.input}
	b.Text, b.Icon, b.Importance, b.OnTapped = text, icon, importance, tapped
	b.ExtendBaseWidget(b)
	return b
}

// TypedRune has the wrong signature on purpose, so that the button is no [fyne.Focusable].
func (*RowButton) TypedRune() {}

func (b *RowButton) Tapped(click *fyne.PointEvent) {
	if b.input.acceptsPress(click) {
		b.Button.Tapped(click)
	}
}
