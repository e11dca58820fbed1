//go:build !nogui

package kit

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

func Picture(res fyne.Resource, width, height float32) *canvas.Image {
	image := canvas.NewImageFromResource(res)
	image.FillMode = canvas.ImageFillContain
	image.SetMinSize(fyne.NewSize(width, height))
	return image
}

// clickable is a picture that does what the button beside it does. It takes no focus: the button does.
type clickable struct {
	widget.BaseWidget
	content Object
	button  *Button
}

// OnClick makes a click on the content press the button.
func OnClick(content Object, button *Button) Object {
	c := &clickable{content: content, button: button}
	c.ExtendBaseWidget(c)
	return c
}

func (c *clickable) Tapped(click *fyne.PointEvent)       { c.button.Tapped(click) }
func (c *clickable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.content) }

// Tile is a name's initial on a coloured square.
type Tile struct {
	*fyne.Container
	square  canvas.Rectangle
	initial canvas.Text
}

// TileSize is the usual side of a [Tile].
const TileSize = 40

func NewTile(side float32) *Tile {
	t := &Tile{}
	t.square.CornerRadius = side / 4
	t.square.SetMinSize(fyne.NewSquareSize(side))
	t.initial.Color, t.initial.Alignment = color.White, fyne.TextAlignCenter
	t.initial.TextSize, t.initial.TextStyle.Bold = 19*side/TileSize, true
	t.Container = container.NewStack(&t.square, &t.initial)
	t.Set("", "")
	return t
}

// Set takes the colour as #rrggbb.
func (t *Tile) Set(name, hex string) {
	t.square.FillColor, t.initial.Text = ParseColor(hex), strings.ToUpper(string([]rune(name + " ")[0]))
	t.Refresh()
}
