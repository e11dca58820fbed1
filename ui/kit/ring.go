//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// ring shows where the keyboard is.
// It lies just outside its own bounds, so that it shows around a button of any colour.
type ring struct {
	widget.BaseWidget
	line canvas.Rectangle
}

func newRing() *ring {
	r := &ring{line: canvas.Rectangle{StrokeWidth: 2, CornerRadius: 10}}
	r.ExtendBaseWidget(r)
	r.line.Hide()
	return r
}

func (r *ring) show(on bool) {
	if on != r.line.Visible() {
		ShowIf(&r.line, on)
		r.Refresh()
	}
}

func (r *ring) CreateRenderer() fyne.WidgetRenderer {
	renderer := ringRenderer{widget.NewSimpleRenderer(&r.line), r}
	renderer.Refresh()
	return renderer
}

type ringRenderer struct {
	fyne.WidgetRenderer
	r *ring
}

func (r ringRenderer) Layout(size fyne.Size) {
	const outside = 3
	r.r.line.Move(fyne.NewSquareOffsetPos(-outside))
	r.r.line.Resize(size.AddWidthHeight(2*outside, 2*outside))
}

func (r ringRenderer) Refresh() {
	r.r.line.StrokeColor = theme.Color(colorRing)
	canvas.Refresh(r.r)
	r.r.line.Refresh()
}
