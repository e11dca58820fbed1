//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Progress is a row of bars, of which the first few are filled.
func Progress(filled, total int) Object {
	const barHeight = 5
	bars := container.NewGridWithColumns(total)
	for i := range total {
		color := theme.ColorNameButton
		if i < filled {
			color = theme.ColorNamePrimary
		}
		bar := newFill(color, barHeight/2.0)
		bar.shape.SetMinSize(fyne.NewSquareSize(barHeight))
		bars.Add(bar)
	}
	return bars
}

// Instruction is a paragraph in large letters: the one thing to do on its page.
func Instruction(text string) *widget.Label {
	label := Paragraph(text)
	label.SizeName = theme.SizeNameSubHeadingText
	return label
}

// Option is a card that leads on when it is pressed. Its button takes the focus.
func (c Controls) Option(title, detail string, chosen func()) (card Object, button *Button) {
	button = c.Button("", nil, chosen).Quiet()
	text := Beside(Lines(Strong(title), Note(detail)), widget.NewIcon(theme.NavigateNextIcon()))
	return container.NewStack(NewPanel(ColorCard), button, Inset(6, 10, text)), button
}

// Remark is a hint behind a sign.
func Remark(text string, icon fyne.Resource) Object {
	sign := container.NewVBox(Padded(7, 0, 6, -8, widget.NewIcon(theme.NewDisabledResource(icon))))
	return LeftAndRest(sign, Hint(text))
}

// Quoted sets off a text that is to be taken as it is, such as an address, with its button at the right.
func Quoted(label *widget.Label, button *Button) Object {
	label.Wrapping = fyne.TextWrapBreak
	return Aligned(container.NewStack(NewPanel(theme.ColorNameBackground), Inset(6, 6, Beside(label, button))))
}
