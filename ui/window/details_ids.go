//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// idRows shows what programs ask for beside the token. The keeper does the copying, so a hidden value can be copied too.
type idRows struct {
	box    *fyne.Container
	values []*widget.Label
}

func newIDRows(u *ui, account string) idRows {
	rows := idRows{box: kit.Spaced(0)}
	add := func(label, form string) {
		value := kit.OneLine(kit.Note(""))
		button := u.Controls.Button(words.T("Copy"), theme.ContentCopyIcon(), func() {
			fetch(u, control.CopyToken, control.CopyRequest{Account: account, As: form}, func(control.Copied) {
				u.Toasts.Show(words.T("Copied."), kit.Good)
			})
		})
		row := container.NewBorder(nil, nil, factName(label), button.Quiet(), value)
		row.Hide()
		rows.box.Add(row)
		rows.values = append(rows.values, value)
	}
	add(words.T("Client ID"), control.AsClientID)
	add(words.T("User ID"), control.AsUserID)
	add(words.T("Login name"), control.AsLogin)
	return rows
}

// idsOf is in the order of the rows.
func idsOf(a *control.AccountDetails) []*string { return []*string{&a.ClientID, &a.UserID, &a.Login} }

func (rows idRows) show(a control.AccountDetails) {
	for i, id := range idsOf(&a) {
		kit.SetText(rows.values[i], *id)
		kit.ShowIf(rows.box.Objects[i], *id != "")
	}
}

func hideIDs(a *control.AccountDetails) {
	for _, id := range idsOf(a) {
		if *id != "" {
			*id = words.T("Hidden in streaming mode")
		}
	}
}
