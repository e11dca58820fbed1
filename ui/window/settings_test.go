//go:build !nogui

package window

import (
	"context"
	"fmt"
	"net/http"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/ui/kit"
)

func TestQuickTicksNameOnlyThemselvesAndKeepTheirOrder(t *testing.T) {
	mux, changes := http.NewServeMux(), make(chan string, 9)
	control.ChangeSettings.Handle(mux, func(_ context.Context, change []settings.Setting) (control.None, error) {
		changes <- fmt.Sprint(change)
		return control.None{}, nil
	})
	s := newSessionBefore(t, mux)
	s.Pages.Push(settingsPage(s.ui))
	boxes := map[string]*kit.Check{}
	for _, o := range s.visible() {
		if box, found := o.(*kit.Check); found {
			boxes[box.Text()] = box
		}
	}
	for _, label := range []string{"Notify me when something needs attention", "Start at login", "Start at login"} {
		boxes[label].SetChecked(!boxes[label].Checked)
		s.Pages.Update() // A snapshot that knows nothing of the ticks yet.
	}
	s.until("the last change is sent", func() bool { return len(changes) == 3 })
	if got := <-changes + <-changes + <-changes; got != "[{notifications on}][{start-at-login on}][{start-at-login off}]" {
		t.Errorf("got %s", got)
	}
}
