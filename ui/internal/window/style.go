//go:build !nogui

package window

import (
	"slices"
	"strconv"
	"strings"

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
}

type zoneInput struct {
	from, color *entry
	row         object
}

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
	e := &styleEditor{ui: u, look: style.Look, color: u.entry(style.Color, ""), text: u.entry(style.TextColor, ""), zoneRows: column(), fault: &field{fault: faultLabel()}}
	for _, zone := range style.Zones {
		e.addZone(zone)
	}
	return e
}

func (e *styleEditor) sections(actions ...object) []object {
	more := e.button(words.T("Add a zone"), theme.ContentAddIcon(), func() {
		suggestions := []control.Zone{{From: 120, Color: "#ffb020"}, {From: 150, Color: "#ff3b30"}, {From: 175, Color: "#b84dff"}}
		e.addZone(suggestions[min(len(e.zones), len(suggestions)-1)])
		e.relayout()
	})
	return []object{
		section(words.T("Look"), aligned(e.looks())),
		section(words.T("Colours"),
			inset(-4, 0, container.NewGridWithColumns(2, labelled(words.T("Heart and line"), "", e.colorInput(e.color)).box, labelled(words.T("Text"), "", e.colorInput(e.text)).box)),
			hint(words.T("A zone changes the colour from a heart rate upwards.")), e.zoneRows, e.fault.fault, buttons(append([]object{more}, actions...)...)),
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
		keys[look] = e.button(lookName(look), nil, func() { choose(look) })
		scene := &canvas.Rectangle{FillColor: parseColor("#39415a"), CornerRadius: 7}
		grid.Add(column(onClick(container.NewStack(scene, inset(6, 6, picture(resource("icons/look-"+look+".png"), 80, 56))), keys[look].OnTapped), keys[look]))
	}
	choose(e.look)
	return grid
}

func (e *styleEditor) addZone(zone control.Zone) {
	z := zoneInput{from: e.entry(strconv.Itoa(zone.From), ""), color: e.entry(zone.Color, "")}
	remove := e.button("", theme.DeleteIcon(), func() {
		e.zones = slices.DeleteFunc(e.zones, func(other zoneInput) bool { return other.from == z.from })
		e.zoneRows.Remove(z.row)
		e.relayout()
	}).quiet()
	z.row = container.NewGridWithColumns(2, aligned(beside(z.from, widget.NewLabel(words.T("bpm")))), aligned(beside(e.colorInput(z.color), remove)))
	e.zones = append(e.zones, z)
	e.zoneRows.Add(z.row)
}

// read leaves the checking of colours and ranges to the keeper.
func (e *styleEditor) read() (style control.Style, ok bool) {
	style = control.Style{Look: e.look, Color: e.color.Text, TextColor: e.text.Text}
	for _, z := range e.zones {
		from, err := strconv.Atoi(strings.TrimSpace(z.from.Text))
		if err != nil {
			e.blame(e.fault, words.T("A zone starts at a heart rate, such as 120."))
			return style, false
		}
		style.Zones = append(style.Zones, control.Zone{From: from, Color: z.color.Text})
	}
	return style, true
}
