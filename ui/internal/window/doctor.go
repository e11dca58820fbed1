//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/ui/internal/words"
)

func (u *ui) doctorPage() *page {
	findings := spaced(-4, hint(words.T("Checking…")))
	ask(u, control.Doctor, control.None{}, func(checks []control.Check, err error) {
		u.report("", err)
		findings.Objects = nil
		for _, c := range checks {
			var mark fyne.Resource = theme.NewSuccessThemedResource(theme.ConfirmIcon())
			if !c.OK {
				mark = theme.NewErrorThemedResource(theme.WarningIcon())
			}
			findings.Add(container.NewBorder(nil, nil, container.NewVBox(inset(8, 4, widget.NewIcon(mark))), nil, lines(strong(words.Say(c.Name)), hint(words.Say(c.Finding)))))
		}
		u.relayout()
	})
	report := u.button(words.T("Copy a bug report"), theme.ContentCopyIcon(), func() {
		ask(u, control.Report, control.None{}, func(text string, err error) {
			if u.report("", err); err == nil {
				tell(u, control.CopyText, text, words.T("Copied. It holds no token, secret or name."))
			}
		})
	})
	folder := u.button(words.T("Copy the path of Tokentray's folder"), theme.FolderIcon(), func() { u.copyText(u.Client.Home) })
	return (&page{title: words.T("Check this computer"), footer: report}).scrolling(section("", findings, buttons(folder)))
}
