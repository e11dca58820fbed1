//go:build !nogui

package kit

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestTheSecondHalfOfADoubleClickPressesNothing(t *testing.T) {
	a := test.NewTempApp(t)
	a.Settings().SetTheme(Theme{})
	f := NewFrame(a.NewWindow(""), NewTasks(fyne.Do), Wording{})
	f.Install()
	f.Pages.SetRoot(new(Page).Scrolling())
	pressed := 0
	button := f.Controls.Button("Show token", nil, func() { pressed++ })
	f.Input.changedAt = time.Time{}
	before := time.Now()
	f.Pages.Push(new(Page).Scrolling(button))
	if f.Input.changedAt.Before(before) {
		t.Error("the change of page was not noted")
	}
	for _, age := range []time.Duration{-time.Hour, time.Second} {
		f.Input.changedAt = time.Now().Add(-age)
		test.Tap(button)
	}
	if pressed != 1 {
		t.Errorf("it was pressed %d times", pressed)
	}
}
