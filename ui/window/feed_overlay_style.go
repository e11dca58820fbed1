//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// typingPause keeps a colour that is half typed off the stream.
const typingPause = 700 * time.Millisecond

// styleEditor edits an overlay's look, colours and zones.
type styleEditor struct {
	ui                      *ui
	look                    string
	lookButtons             map[string]*kit.Button
	previews                []lookPreview
	color, textColor, label *kit.Entry
	zones                   []zoneInput
	zoneRows                *fyne.Container
	fault                   *kit.Field
	// onEdited follows each change. Its pause is how long to wait in case more typing comes.
	onEdited func(pause time.Duration)
	onEnter  func()
}

type zoneInput struct {
	from, color *kit.Entry
	row         object
}

func (z zoneInput) rate() (int, error) { return strconv.Atoi(strings.TrimSpace(z.from.Text)) }

func lookName(look string) string {
	switch look {
	case control.LookGraph:
		return words.T("Graph")
	case control.LookNumber:
		return words.T("Number")
	}
	return words.T("Heart")
}

func newStyleEditor(u *ui, style control.Style) *styleEditor {
	e := &styleEditor{ui: u, look: style.Look, zoneRows: kit.Column(), fault: u.Controls.FaultLine()}
	e.color, e.textColor, e.label = e.entry(style.Color), e.entry(style.TextColor), e.entry(style.Label)
	for _, zone := range style.Zones {
		e.addZone(zone)
	}
	return e
}

func (e *styleEditor) entry(text string) *kit.Entry {
	entry := e.ui.Controls.Entry(text, "")
	entry.OnChanged = func(string) {
		if entry == e.color || entry == e.textColor {
			e.paintPreviews()
		}
		e.onEdited(typingPause)
	}
	entry.OnEnter(func() { e.onEnter() }) // It is set after the entries are made.
	return entry
}

func (e *styleEditor) lookSection() object {
	grid := container.NewGridWithColumns(3)
	e.lookButtons = map[string]*kit.Button{}
	for _, look := range []string{control.LookHeart, control.LookGraph, control.LookNumber} {
		button := e.ui.Controls.Button(lookName(look), nil, func() {
			e.look = look
			e.markLook()
			e.onEdited(0)
		})
		preview := newLookPreview(look)
		e.lookButtons[look], e.previews = button, append(e.previews, preview)
		grid.Add(kit.Column(kit.OnClick(preview.object, button), button))
	}
	e.markLook()
	e.paintPreviews()
	return kit.Section(words.T("Look"), kit.Aligned(grid), e.ui.Controls.Labelled(words.T("Label, such as your name (optional)"), "", e.label).Box)
}

func (e *styleEditor) paintPreviews() {
	for _, preview := range e.previews {
		preview.paint(e.color.Text, e.textColor.Text)
	}
}

func (e *styleEditor) markLook() {
	for look, button := range e.lookButtons {
		button.Importance, button.Icon = widget.MediumImportance, nil
		if look == e.look {
			button.Importance, button.Icon = widget.HighImportance, theme.ConfirmIcon()
		}
		button.Refresh()
	}
}

func (e *styleEditor) colorSection() object {
	u := e.ui
	colors := container.NewGridWithColumns(2,
		u.Controls.Labelled(words.T("Heart and line"), "", colorInput(u, e.color)).Box,
		u.Controls.Labelled(words.T("Text"), "", colorInput(u, e.textColor)).Box,
	)
	aboutZones := kit.Hint(words.T("A zone changes the colour from a certain heart rate upwards."))
	add := u.Controls.Button(words.T("Add zone"), theme.ContentAddIcon(), func() {
		e.addZone(e.nextZone())
		u.Relayout()
		e.onEdited(0)
	})
	return kit.Section(words.T("Colours"), kit.Inset(-4, 0, colors), aboutZones, e.zoneRows, e.fault.Box, kit.Buttons(add))
}

// nextZone suggests a zone above the others.
func (e *styleEditor) nextZone() control.Zone {
	colors, from := []string{"#ffb020", "#ff3b30", "#b84dff", "#3d9bff", "#00e5ff", "#2fd27a"}, 120
	for _, z := range e.zones {
		if rate, err := z.rate(); err == nil {
			from = max(from, rate+25)
		}
	}
	return control.Zone{From: min(from, 300), Color: colors[len(e.zones)%len(colors)]}
}

func (e *styleEditor) addZone(zone control.Zone) {
	z := zoneInput{from: e.entry(strconv.Itoa(zone.From)), color: e.entry(zone.Color)}
	remove := e.ui.Controls.Button("", theme.DeleteIcon(), func() { e.removeZone(z) }).Quiet()
	rate := container.NewHBox(container.NewGridWrap(fyne.NewSize(60, 36), z.from), widget.NewLabel(words.T("bpm")))
	z.row = kit.Aligned(kit.LeftAndRest(rate, kit.Beside(colorInput(e.ui, z.color), remove)))
	e.zones = append(e.zones, z)
	e.zoneRows.Add(z.row)
}

func (e *styleEditor) removeZone(z zoneInput) {
	e.zones = slices.DeleteFunc(e.zones, func(other zoneInput) bool { return other.from == z.from })
	e.ui.Canvas.FocusNext() // The button that has the focus is about to go.
	e.zoneRows.Remove(z.row)
	e.ui.Relayout()
	e.onEdited(0)
}

// read returns the style, or shows a fault and returns the entry that has it. The keeper checks colours and ranges.
func (e *styleEditor) read() (style control.Style, faulty *kit.Entry) {
	style = control.Style{Look: e.look, Color: e.color.Text, TextColor: e.textColor.Text, Label: e.label.Text}
	for _, z := range e.zones {
		from, err := z.rate()
		if err != nil {
			e.setFault(words.T("Enter the heart rate at which the zone starts, such as 120."))
			return style, z.from
		}
		style.Zones = append(style.Zones, control.Zone{From: from, Color: z.color.Text})
	}
	return style, nil
}

// setFault does not scroll to the fault, because the person may still be typing.
func (e *styleEditor) setFault(text string) {
	kit.SetText(e.fault.Fault, text)
	e.ui.Relayout()
}
