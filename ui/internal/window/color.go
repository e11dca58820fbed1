//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"tokentray/ui/internal/words"
)

// offeredColors read well over a game. Any other can be typed.
var offeredColors = []string{
	"#ff4d6d", "#ff3b30", "#ff7a1a", "#ffb020", "#ffe14d", "#8fe03a",
	"#2fd27a", "#00e5ff", "#3d9bff", "#5568e6", "#b84dff", "#ff6bd6",
	"#ffffff", "#d5d8e0", "#9fa6b8", "#5d6476", "#2b2f3b", "#000000",
}

// swatch is a button under a colour.
func (u *ui) swatch(hex string, tapped func()) (whole object, fill *canvas.Rectangle, key *button) {
	fill = &canvas.Rectangle{FillColor: parseColor(hex), CornerRadius: 6, StrokeWidth: 1, StrokeColor: parseColor("")}
	fill.SetMinSize(fyne.NewSquareSize(28))
	key = u.button("", nil, tapped).quiet()
	return container.NewStack(key, inset(4, 4, fill)), fill, key
}

// colorInput is a colour's code beside a swatch that offers others.
func (u *ui) colorInput(code *entry) object {
	swatch, fill, _ := u.swatch(code.Text, func() { u.offerColors(code) })
	changed := code.OnChanged
	code.OnChanged = func(text string) {
		changed(text)
		fill.FillColor = parseColor(text)
		fill.Refresh()
	}
	return beside(code, swatch)
}

func (u *ui) offerColors(code *entry) {
	cancel, grid := u.button(words.T("Cancel"), nil, u.closeSheet), container.NewGridWithColumns(6)
	focus := cancel
	for _, hex := range offeredColors {
		swatch, _, key := u.swatch(hex, func() {
			code.SetText(hex)
			u.closeSheet()
		})
		if grid.Add(swatch); hex == code.Text {
			focus = key
		}
	}
	u.showSheet(words.T("Choose a colour"), inset(12, 4, grid), atRight(cancel), focus)
}
