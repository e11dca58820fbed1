//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// row is one item of a list.
type row interface {
	object
	// stops returns its background, and then its keys, placed from its own corner. Hidden ones are skipped.
	stops() []object
}

// plainRow is the base of a row with no keys.
type plainRow struct {
	widget.BaseWidget
	content object
	outline canvas.Rectangle
}

func (r *plainRow) stops() []object { return []object{&r.outline} }

func (r *plainRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(inset(3, 4, &r.outline), inset(0, 6, r.content)))
}

// rowKey is a button in a row. Rows are recycled, so Fyne's Tab order would not be that on screen: the list takes the keys for it.
type rowKey struct {
	widget.Button
	ui *ui
}

func (u *ui) rowKey(text string, icon fyne.Resource, importance widget.Importance, tapped func()) *rowKey {
	k := &rowKey{ui: u}
	k.Text, k.Icon, k.Importance, k.OnTapped = text, icon, importance, tapped
	k.ExtendBaseWidget(k)
	return k
}

// TypedRune has the wrong signature on purpose, so that the key is no [fyne.Focusable].
func (*rowKey) TypedRune() {}

func (k *rowKey) Tapped(click *fyne.PointEvent) {
	if k.ui.heeds(click) {
		k.Button.Tapped(click)
	}
}
