//go:build !nogui

package kit

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// Object is anything on screen.
type Object = fyne.CanvasObject

// ShowIf shows or hides an object, and repaints only if that changes it.
func ShowIf(o Object, visible bool) {
	if visible && !o.Visible() {
		o.Show()
	} else if !visible && o.Visible() {
		o.Hide()
	}
}

func Column(objects ...Object) *fyne.Container { return Spaced(6, objects...) }

// Spaced is a column with a gap of its own.
func Spaced(gap float32, objects ...Object) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Lines stacks labels as closely as lines of text.
func Lines(objects ...Object) *fyne.Container { return Spaced(-13, objects...) }

// Inset is [Padded] with opposite sides alike.
func Inset(vertical, horizontal float32, o Object) *fyne.Container {
	return Padded(vertical, vertical, horizontal, horizontal, o)
}

// Padded puts room around an object. Negative room takes away the padding that labels have.
func Padded(top, bottom, left, right float32, o Object) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(top, bottom, left, right), o)
}

// CenteredRow puts objects side by side, in the middle.
func CenteredRow(objects ...Object) *fyne.Container {
	return container.NewCenter(container.NewHBox(objects...))
}

// Aligned lines a control up with the text of labels, which have padding of their own.
func Aligned(o Object) *fyne.Container { return Inset(0, 8, o) }

// Buttons flow onto more rows in a narrow window.
func Buttons(objects ...Object) *fyne.Container {
	return Aligned(container.New(&flow{}, objects...))
}

// Beside puts a control at the right of something that takes the remaining width.
func Beside(wide Object, right ...Object) *fyne.Container {
	return container.NewBorder(nil, nil, nil, CenteredRow(right...), wide)
}

// TopAndRest gives the remaining height to rest, and keeps the two in order for the Tab key.
func TopAndRest(top, rest Object) Object {
	return container.New(twice{layout.NewBorderLayout(top, nil, nil, nil)}, top, rest)
}

// twice is for a layout around wrapped text, which learns its height from its width. Fyne lays out once at a resize.
type twice struct{ inner fyne.Layout }

func (t twice) MinSize(objects []Object) fyne.Size { return t.inner.MinSize(objects) }

func (t twice) Layout(objects []Object, size fyne.Size) {
	t.inner.Layout(objects, size)
	t.inner.Layout(objects, size)
}

// LeftAndRest gives the remaining width to rest, and keeps the two in order for the Tab key.
func LeftAndRest(left, rest Object) Object {
	return container.New(layout.NewBorderLayout(nil, nil, left, nil), left, rest)
}

// Section is a card around a column. Its title may be empty.
func Section(title string, objects ...Object) Object {
	if title != "" {
		objects = append([]Object{Inset(-3, 0, Strong(title))}, objects...)
	}
	return container.NewStack(NewPanel(ColorCard), Padded(8, 14, 8, 8, Column(objects...)))
}

// Numbered is a list of steps.
func Numbered(steps []string) Object {
	rows := Spaced(-8)
	for i, step := range steps {
		number := &widget.Label{Text: strconv.Itoa(i + 1), Importance: widget.LowImportance}
		number.TextStyle.Bold = true
		rows.Add(container.NewBorder(nil, nil, container.NewVBox(number), nil, Inset(0, -6, Paragraph(step))))
	}
	return Padded(-6, 0, 0, 6, rows)
}

// offsetIn returns how far below the top of a tree of containers an object is.
func offsetIn(tree, o Object) (y float32, found bool) {
	if c, ok := tree.(*fyne.Container); ok && tree != o {
		for _, child := range c.Objects {
			if y, found := offsetIn(child, o); found {
				return y + child.Position().Y, true
			}
		}
	}
	return 0, tree == o
}

// flow is a row that wraps.
type flow struct{ height float32 }

func (f *flow) Layout(objects []Object, size fyne.Size) {
	const gap = 6
	var at fyne.Position
	var rowHeight float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		needs := o.MinSize()
		if at.X > 0 && at.X+needs.Width > size.Width {
			at = fyne.NewPos(0, at.Y+rowHeight+gap)
		}
		o.Move(at)
		o.Resize(needs)
		at.X, rowHeight = at.X+needs.Width+gap, max(rowHeight, needs.Height)
	}
	f.height = at.Y + rowHeight
}

func (f *flow) MinSize(objects []Object) (size fyne.Size) {
	for _, o := range objects {
		if o.Visible() {
			size = size.Max(o.MinSize())
		}
	}
	return size.Max(fyne.NewSize(0, f.height))
}
