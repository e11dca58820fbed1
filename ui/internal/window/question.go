//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/ui/internal/words"
)

// question is a dialog with one action beside Cancel.
type question struct {
	title, text, action string
	dangerous           bool
	fields              []*field
	extra               object
	// answer calls done when it has finished. An error is shown in the dialog, which stays open.
	answer func(done func(error))
}

func (u *ui) pose(q question) {
	if u.frame.dismiss != nil {
		u.frame.dismiss()
	}
	var popUp *widget.PopUp
	dismiss := func() {
		if popUp.Visible() {
			popUp.Hide()
			u.frame.dismiss = nil
		}
	}
	fit := func() {
		for range 2 { // The text's height follows from its width.
			popUp.Resize(fyne.NewSize(min(420, u.window.Canvas().Size().Width-32), popUp.MinSize().Height))
		}
	}
	fault, cancel, act := faultLabel(), u.button(words.T("Cancel"), nil, dismiss), u.button(q.action, nil, nil).primary()
	if q.dangerous {
		act.Importance = widget.DangerImportance
	}
	act.OnTapped = func() {
		act.Disable()
		q.answer(func(err error) {
			if act.Enable(); err == nil {
				dismiss()
				return
			}
			say(fault, words.Fault(err))
			fit()
		})
	}
	title := strong(q.title)
	title.SizeName = theme.SizeNameSubHeadingText
	content := column(spaced(-8, title, paragraph(q.text)))
	var focus fyne.Focusable = cancel
	for i, f := range q.fields {
		content.Add(f.box)
		f.entry.OnSubmitted = func(string) { act.Tapped(nil) }
		if i == 0 {
			focus = f.entry
		}
	}
	if q.extra != nil {
		content.Add(q.extra)
	}
	content.Add(fault)
	content.Add(inset(6, 8, container.NewHBox(layout.NewSpacer(), cancel, act)))
	popUp = widget.NewModalPopUp(inset(6, 8, content), u.window.Canvas())
	u.frame.dismiss = dismiss
	popUp.Show()
	fit()
	u.window.Canvas().Focus(focus)
}

// finish adapts a question's done to ask.
func finish[Out any](u *ui, done func(error), success string) func(Out, error) {
	return func(_ Out, err error) {
		if done(err); err == nil {
			u.report(success, nil)
		}
	}
}
