//go:build !nogui

package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Question is a dialog with one action beside Cancel.
type Question struct {
	Title, Text, Action string
	Dangerous           bool
	Fields              []*Field
	// Extra stands below the fields.
	Extra Object
	// Validate may be nil. It shows a fault at a field and reports false to keep the dialog open.
	Validate func() bool
	// Answer calls done when it has finished. An error is shown at the first field, and the dialog stays open.
	Answer func(done func(error))
	// Then stands in place of Answer for an action that needs no dialog. It runs once that has closed.
	Then func()
}

// Ask shows a question.
func (s *Dialogs) Ask(q Question) {
	cancel, act := s.CancelButton(), s.frame.Controls.Button(q.Action, nil, nil).Primary()
	if q.Dangerous {
		act.Importance = widget.DangerImportance
	}
	content := Column(Paragraph(q.Text))
	for _, f := range q.Fields {
		content.Add(f.Box)
		f.Entry.OnEnter(act.Press)
	}
	if q.Extra != nil {
		content.Add(q.Extra)
	}
	var faultAt *Field
	var focus fyne.Focusable
	if len(q.Fields) > 0 {
		faultAt, focus = q.Fields[0], q.Fields[0].Entry
	} else {
		faultAt, focus = s.frame.Controls.FaultLine(), cancel
		content.Add(faultAt.Box)
	}
	dismiss := s.Show(q.Title, content, focus, cancel, act)
	act.OnTapped = func() {
		if q.Validate != nil && !q.Validate() {
			return
		}
		if q.Then != nil {
			dismiss()
			q.Then()
			return
		}
		act.Disable()
		q.Answer(func(err error) {
			act.Enable()
			if err != nil {
				faultAt.ShowFault(s.frame.wording.Fault(err))
				return
			}
			dismiss()
		})
	}
}
