//go:build !nogui

package window

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// keyListPage is the screen for picking a key of a settings file. It is given no value, so it cannot show one.
func keyListPage(u *ui, keys []control.FileKey, picked func(key string)) *kit.Page {
	shown := keys
	rows := u.Controls.List(kit.Rows{
		Count:  func() int { return len(shown) },
		Create: newKeyRow,
		Show:   func(i int, r kit.Row) { r.(*keyRow).show(shown[i]) },
		Open: func(i int) {
			u.Pages.Back()
			picked(shown[i].Path)
		},
	})
	search := u.Controls.Entry("", words.T("Search"))
	search.Searches(rows)
	search.OnChanged = func(text string) {
		shown = slices.DeleteFunc(slices.Clone(keys), func(key control.FileKey) bool { return !matches(text, key.Path) })
		rows.Restart()
	}
	return &kit.Page{
		Title: words.T("Which key is for the token?"), Personal: true, Focus: search,
		Body:     kit.TopAndRest(kit.Padded(0, 8, 14, 14, search), kit.Inset(0, 14, rows)),
		OnSearch: func() { u.Canvas.Focus(search) },
	}
}

type keyRow struct {
	kit.PlainRow
	name, note *widget.Label
}

func newKeyRow() kit.Row {
	r := &keyRow{name: kit.OneLine(kit.Paragraph("")), note: kit.Hint("")}
	r.note.Wrapping = fyne.TextWrapOff
	r.Content = kit.Beside(r.name, r.note)
	r.ExtendBaseWidget(r)
	return r
}

func (r *keyRow) show(key control.FileKey) {
	line := words.With{"Line": strconv.Itoa(key.Line)}
	note := words.T("Line {{.Line}}", line)
	if key.Likely {
		note = words.T("Suggested, line {{.Line}}", line)
	}
	r.name.TextStyle.Bold = key.Likely
	kit.SetText(r.name, key.Path)
	kit.SetText(r.note, note)
	r.Content.Refresh()
}
