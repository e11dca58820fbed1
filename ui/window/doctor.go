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

func doctorPage(u *ui) *kit.Page {
	findings := kit.Spaced(-4, kit.Hint(words.T("Checking…")))
	ask(u, control.Doctor, control.None{}, func(checks []control.Check, err error) {
		u.Toasts.Report("", err)
		findings.Objects = nil
		for _, c := range checks {
			findings.Add(findingRow(c))
		}
		u.Relayout()
	})
	report := u.Controls.Button(words.T("Copy bug report"), theme.ContentCopyIcon(), func() { copyBugReport(u) })
	copyHome := func() { u.copyText(u.client.Home) }
	folder := u.Controls.Button(words.T("Copy folder path"), theme.FolderIcon(), copyHome)
	p := &kit.Page{Title: words.T("Check this computer"), Footer: report}
	return p.Scrolling(kit.Section("", findings, kit.Buttons(folder)))
}

func findingRow(c control.Check) object {
	var mark fyne.Resource = theme.NewSuccessThemedResource(theme.ConfirmIcon())
	if !c.OK {
		mark = theme.NewErrorThemedResource(theme.WarningIcon())
	}
	icon := container.NewVBox(kit.Inset(8, 4, widget.NewIcon(mark)))
	text := kit.Lines(kit.Strong(words.Say(c.Name)), kit.Hint(words.Say(c.Finding)))
	return container.NewBorder(nil, nil, icon, nil, text)
}

func copyBugReport(u *ui) {
	fetch(u, control.Report, control.None{}, func(text string) {
		send(u, control.CopyText, text, words.T("Copied. It contains no tokens, secrets or names."))
	})
}
