//go:build !nogui

package window

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"tokentray/ui/internal/words"
)

// question is a dialog with one action beside Cancel.
type question struct {
	title, text, action string
	dangerous           bool
	fields              []*field
	extra               object
	// check, if there is one, blames a field and reports false to keep the dialog open.
	check func() bool
	// answer calls done when it has finished. An error is shown at the first field, and the dialog stays open.
	answer func(done func(error))
}

func (u *ui) pose(q question) {
	var dismiss func()
	cancel, act := u.button(words.T("Cancel"), nil, u.closeSheet), u.button(q.action, nil, nil).primary()
	if q.dangerous {
		act.Importance = widget.DangerImportance
	}
	content, at := column(paragraph(q.text)), &field{fault: faultLabel()}
	var focus fyne.Focusable = cancel
	for _, f := range q.fields {
		content.Add(f.box)
		f.entry.OnSubmitted = func(string) { act.Tapped(nil) }
	}
	if q.extra != nil {
		content.Add(q.extra)
	}
	if len(q.fields) > 0 {
		at, focus = q.fields[0], q.fields[0].entry
	} else {
		content.Add(at.fault)
	}
	act.OnTapped = func() {
		if q.check != nil && !q.check() {
			return
		}
		act.Disable()
		q.answer(func(err error) {
			if act.Enable(); err != nil {
				u.blame(at, words.Fault(err))
				return
			}
			dismiss()
		})
	}
	dismiss = u.showSheet(q.title, content, atRight(cancel, act), focus)
}

// finish adapts a question's done to ask.
func finish[Out any](u *ui, done func(error), success string) func(Out, error) {
	return func(_ Out, err error) {
		if done(err); err == nil {
			u.report(success, nil)
		}
	}
}
