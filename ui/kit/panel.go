//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const panelRadius = 12

// Panel is a rounded background whose colour follows the theme. It is two rounded ends and a plain
// middle, because every pixel of a rounded rectangle is costly without a graphics card.
type Panel struct {
	widget.BaseWidget
	color               fyne.ThemeColorName
	left, right, middle canvas.Rectangle
}

func NewPanel(name fyne.ThemeColorName) *Panel {
	p := &Panel{color: name}
	p.left.TopLeftCornerRadius, p.left.BottomLeftCornerRadius = panelRadius, panelRadius
	p.right.TopRightCornerRadius, p.right.BottomRightCornerRadius = panelRadius, panelRadius
	p.ExtendBaseWidget(p)
	return p
}

func (p *Panel) CreateRenderer() fyne.WidgetRenderer {
	r := panelRenderer{p}
	r.Refresh()
	return r
}

type panelRenderer struct{ p *Panel }

func (panelRenderer) Destroy()           {}
func (panelRenderer) MinSize() fyne.Size { return fyne.Size{} }

func (r panelRenderer) Objects() []Object { return []Object{&r.p.left, &r.p.right, &r.p.middle} }

func (r panelRenderer) Layout(size fyne.Size) {
	const end = panelRadius + 2
	r.p.left.Resize(fyne.NewSize(end, size.Height))
	r.p.right.Resize(fyne.NewSize(end, size.Height))
	r.p.right.Move(fyne.NewPos(size.Width-end, 0))
	r.p.middle.Resize(fyne.NewSize(size.Width-2*panelRadius, size.Height))
	r.p.middle.Move(fyne.NewPos(panelRadius, 0))
}

func (r panelRenderer) Refresh() {
	for _, part := range []*canvas.Rectangle{&r.p.left, &r.p.right, &r.p.middle} {
		part.FillColor = theme.Color(r.p.color)
		part.Refresh()
	}
}

// fill is one rectangle whose colour follows the theme. It is for what is small, or has square corners.
type fill struct {
	widget.BaseWidget
	color fyne.ThemeColorName
	shape canvas.Rectangle
}

func newFill(name fyne.ThemeColorName, radius float32) *fill {
	f := &fill{color: name, shape: canvas.Rectangle{FillColor: theme.Color(name), CornerRadius: radius}}
	f.ExtendBaseWidget(f)
	return f
}

func (f *fill) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(&f.shape) }

func (f *fill) Refresh() {
	f.shape.FillColor = theme.Color(f.color)
	f.BaseWidget.Refresh()
}
