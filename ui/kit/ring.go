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
	const outside = 3
	return widget.NewSimpleRenderer(Inset(-outside, -outside, &r.line))
}

func (r *ring) Refresh() {
	r.line.StrokeColor = theme.Color(colorRing)
	r.BaseWidget.Refresh()
}
