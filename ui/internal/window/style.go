//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

// styleEditor edits an overlay's look, colours and zones.
type styleEditor struct {
	*ui
	look        string
	color, text *entry
	zones       []zoneInput
	zoneRows    *fyne.Container
	fault       *field
	// edited follows each change, with how long more of it may be coming. submitted follows the Enter key.
	edited    func(pause time.Duration)
	submitted func()
}

type zoneInput struct {
	from, color *entry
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

func (u *ui) newStyleEditor(style control.Style) *styleEditor {
	e := &styleEditor{ui: u, look: style.Look, zoneRows: column(), fault: &field{fault: faultLabel()}}
	e.color, e.text = e.input(style.Color), e.input(style.TextColor)
	for _, zone := range style.Zones {
		e.addZone(zone)
	}
	return e
}

// typingPause keeps a colour that is half typed off the stream.
const typingPause = 700 * time.Millisecond

func (e *styleEditor) input(text string) *entry {
	input := e.entry(text, "")
	input.OnChanged, input.OnSubmitted = func(string) { e.edited(typingPause) }, func(string) { e.submitted() }
	return input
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

func (e *styleEditor) sections() []object {
	more := e.button(words.T("Add a zone"), theme.ContentAddIcon(), func() {
		e.addZone(e.nextZone())
		e.relayout()
		e.edited(0)
	})
	return []object{
		section(words.T("Look"), aligned(e.looks())),
		section(words.T("Colours"),
			inset(-4, 0, container.NewGridWithColumns(2, labelled(words.T("Heart and line"), "", e.colorInput(e.color)).box, labelled(words.T("Text"), "", e.colorInput(e.text)).box)),
			hint(words.T("A zone changes the colour from a heart rate upwards.")), e.zoneRows, e.fault.fault, buttons(more)),
	}
}

func (e *styleEditor) looks() object {
	grid := container.NewGridWithColumns(3)
	keys := map[string]*button{}
	choose := func(chosen string) {
		e.look = chosen
		for look, key := range keys {
			if key.Importance, key.Icon = widget.MediumImportance, nil; look == chosen {
				key.Importance, key.Icon = widget.HighImportance, theme.ConfirmIcon()
			}
			key.Refresh()
		}
	}
	for _, look := range []string{control.LookHeart, control.LookGraph, control.LookNumber} {
		keys[look] = e.button(lookName(look), nil, func() {
			choose(look)
			e.edited(0)
		})
		scene := &canvas.Rectangle{FillColor: parseColor("#39415a"), CornerRadius: 7}
		grid.Add(column(onClick(container.NewStack(scene, inset(6, 6, picture(resource("icons/look-"+look+".png"), 80, 56))), keys[look]), keys[look]))
	}
	choose(e.look)
	return grid
}

func (e *styleEditor) addZone(zone control.Zone) {
	z := zoneInput{from: e.input(strconv.Itoa(zone.From)), color: e.input(zone.Color)}
	remove := e.button("", theme.DeleteIcon(), func() {
		e.zones = slices.DeleteFunc(e.zones, func(other zoneInput) bool { return other.from == z.from })
		e.window.Canvas().FocusNext()
		e.zoneRows.Remove(z.row)
		e.relayout()
		e.edited(0)
	}).quiet()
	z.row = aligned(leftAndRest(container.NewHBox(container.NewGridWrap(fyne.NewSize(60, 36), z.from), widget.NewLabel(words.T("bpm"))), beside(e.colorInput(z.color), remove)))
	e.zones = append(e.zones, z)
	e.zoneRows.Add(z.row)
}

// read shows a fault, and returns the input that has it. It leaves the checking of colours and ranges to the keeper.
func (e *styleEditor) read() (style control.Style, faulty *entry) {
	style = control.Style{Look: e.look, Color: e.color.Text, TextColor: e.text.Text}
	for _, z := range e.zones {
		from, err := z.rate()
		if err != nil {
			e.showFault(words.T("A zone starts at a heart rate, such as 120."))
			return style, z.from
		}
		style.Zones = append(style.Zones, control.Zone{From: from, Color: z.color.Text})
	}
	return style, nil
}

func (e *styleEditor) showFault(text string) {
	say(e.fault.fault, text)
	e.relayout()
}
