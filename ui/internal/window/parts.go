//go:build !nogui

package window

import (
	"image/color"
	"strconv"
	"strings"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

type object = fyne.CanvasObject

// onBaseline keeps a line that starts with CJK or an emoji from sinking until its descenders are cut off. Fyne takes
// the baseline from the font of the first run, so invisible direction marks make a first run in its own font.
func onBaseline(text string) string {
	const firstSymbol, emptyRun = 0x2600, "\u200e\u200f\u200e"
	if first, _ := utf8.DecodeRuneInString(text); text != "" && first >= firstSymbol {
		return emptyRun + text
	}
	return text
}

// paragraph shows its text as it is: labels read no markup.
func paragraph(text string) *widget.Label {
	return &widget.Label{Text: onBaseline(text), Wrapping: fyne.TextWrapWord}
}

func strong(text string) *widget.Label {
	label := paragraph(text)
	label.TextStyle.Bold = true
	return label
}

func hint(text string) *widget.Label {
	label := paragraph(text)
	label.Importance, label.SizeName = widget.LowImportance, theme.SizeNameCaptionText
	return label
}

func headline(text string) *widget.Label {
	label := centered(strong(text))
	label.SizeName = theme.SizeNameHeadingText
	return label
}

func centered(label *widget.Label) *widget.Label {
	label.Alignment = fyne.TextAlignCenter
	return label
}

func oneLine(label *widget.Label) *widget.Label {
	label.Wrapping, label.Truncation = fyne.TextWrapOff, fyne.TextTruncateEllipsis
	return label
}

// faultLabel takes no room until it has something to say.
func faultLabel() *widget.Label {
	label := hint("")
	label.Importance, label.Hidden = widget.DangerImportance, true
	return label
}

// say sets a label's text, and hides it when there is none.
func say(label *widget.Label, text string) {
	if text = onBaseline(text); label.Text != text || label.Hidden != (text == "") {
		label.Hidden = text == ""
		label.SetText(text)
	}
}

func showIf(o object, visible bool) {
	if visible && !o.Visible() {
		o.Show()
	} else if !visible && o.Visible() {
		o.Hide()
	}
}

func column(objects ...object) *fyne.Container { return spaced(6, objects...) }

func spaced(gap float32, objects ...object) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// lines stacks labels as closely as lines of text.
func lines(objects ...object) *fyne.Container { return spaced(-13, objects...) }

func inset(vertical, horizontal float32, o object) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

// aligned lines a control up with the text of labels, which have padding of their own.
func aligned(o object) *fyne.Container { return inset(0, 8, o) }

// buttons flow onto more rows in a narrow window.
func buttons(objects ...object) *fyne.Container {
	return aligned(container.New(&flow{}, objects...))
}

// beside puts a control at the right of something that takes the remaining width.
func beside(wide object, right ...object) *fyne.Container {
	return container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(right...)), wide)
}

// topAndRest and leftAndRest keep the two in order for the Tab key.
func topAndRest(top, rest object) object {
	return container.New(layout.NewBorderLayout(top, nil, nil, nil), top, rest)
}

func leftAndRest(left, rest object) object {
	return container.New(layout.NewBorderLayout(nil, nil, left, nil), left, rest)
}

func section(title string, objects ...object) object {
	if title != "" {
		objects = append([]object{inset(-3, 0, strong(title))}, objects...)
	}
	return container.NewStack(newPanel(colorCard), container.New(layout.NewCustomPaddedLayout(8, 14, 8, 8), column(objects...)))
}

func numbered(steps []string) object {
	rows := spaced(-8)
	for i, step := range steps {
		number := &widget.Label{Text: strconv.Itoa(i + 1), Importance: widget.LowImportance, TextStyle: fyne.TextStyle{Bold: true}}
		rows.Add(container.NewBorder(nil, nil, container.NewVBox(number), nil, inset(0, -6, paragraph(step))))
	}
	return container.New(layout.NewCustomPaddedLayout(-6, 0, 0, 6), rows)
}

func picture(res fyne.Resource, width, height float32) *canvas.Image {
	image := canvas.NewImageFromResource(res)
	image.FillMode = canvas.ImageFillContain
	image.SetMinSize(fyne.NewSize(width, height))
	return image
}

// clickable is a picture that does what the button beside it does. The keyboard has the button.
type clickable struct {
	widget.BaseWidget
	content object
	key     *button
}

func onClick(content object, key *button) object {
	c := &clickable{content: content, key: key}
	c.ExtendBaseWidget(c)
	return c
}

func (c *clickable) Tapped(click *fyne.PointEvent)       { c.key.Tapped(click) }
func (c *clickable) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(c.content) }

// flow is a row that wraps.
type flow struct{ height float32 }

func (f *flow) Layout(objects []object, size fyne.Size) {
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

func (f *flow) MinSize(objects []object) (size fyne.Size) {
	for _, o := range objects {
		if o.Visible() {
			size = size.Max(o.MinSize())
		}
	}
	return size.Max(fyne.NewSize(0, f.height))
}

// tile is a provider's initial on its colour.
type tile struct {
	*fyne.Container
	square  canvas.Rectangle
	initial canvas.Text
}

const tileSize = 40

func newTile(name, hex string) *tile {
	t := &tile{square: canvas.Rectangle{CornerRadius: 10}, initial: canvas.Text{Color: color.White, TextSize: 19, TextStyle: fyne.TextStyle{Bold: true}, Alignment: fyne.TextAlignCenter}}
	t.square.SetMinSize(fyne.NewSquareSize(tileSize))
	t.Container = container.NewStack(&t.square, &t.initial)
	t.set(name, hex)
	return t
}

func (t *tile) set(name, hex string) {
	t.square.FillColor, t.initial.Text = parseColor(hex), strings.ToUpper(string([]rune(name + " ")[0]))
	t.Refresh()
}
