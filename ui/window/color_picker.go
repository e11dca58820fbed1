//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// offeredColors read well over a game. Any other can be typed.
var offeredColors = []string{
	"#ff4d6d", "#ff3b30", "#ff7a1a", "#ffb020", "#ffe14d", "#8fe03a",
	"#2fd27a", "#00e5ff", "#3d9bff", "#5568e6", "#b84dff", "#ff6bd6",
	"#ffffff", "#d5d8e0", "#9fa6b8", "#5d6476", "#2b2f3b", "#000000",
}

// swatch is a square of colour that is also a button.
type swatch struct {
	box    object
	fill   *canvas.Rectangle
	button *kit.Button
}

func newSwatch(controls kit.Controls, hex string, tapped func()) swatch {
	grey := kit.ParseColor("")
	fill := &canvas.Rectangle{FillColor: kit.ParseColor(hex), CornerRadius: 6, StrokeWidth: 1, StrokeColor: grey}
	fill.SetMinSize(fyne.NewSquareSize(28))
	button := controls.Button("", nil, tapped).Quiet()
	return swatch{container.NewStack(button, kit.Inset(4, 4, fill)), fill, button}
}

// colorInput is a colour's code beside a swatch that offers others. The entry's OnChanged must be set already.
func colorInput(u *ui, code *kit.Entry) object {
	current := newSwatch(u.Controls, code.Text, func() { offerColors(u, code) })
	changed := code.OnChanged
	code.OnChanged = func(text string) {
		changed(text)
		current.fill.FillColor = kit.ParseColor(text)
		current.fill.Refresh()
	}
	return kit.Beside(code, current.box)
}

func offerColors(u *ui, code *kit.Entry) {
	cancel, grid := u.Dialogs.CancelButton(), container.NewGridWithColumns(6)
	focus := cancel
	for _, hex := range offeredColors {
		offer := newSwatch(u.Controls, hex, func() {
			code.SetText(hex)
			u.Dialogs.Close()
		})
		grid.Add(offer.box)
		if hex == code.Text {
			focus = offer.button
		}
	}
	u.Dialogs.Show(words.T("Choose a colour"), kit.Inset(12, 4, grid), focus, cancel)
}
