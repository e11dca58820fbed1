//go:build !nogui

package window

import (
	"context"
	"net/http"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// newSessionBefore is the real window before a keeper that answers only what the test routes.
func newSessionBefore(t *testing.T, mux *http.ServeMux) *session {
	s, client := &session{T: t, queue: make(chan func(), 1000)}, control.Client{Home: t.TempDir()}
	listener, err := control.Listen(client.Home)
	if err != nil {
		t.Fatal(err)
	}
	server := &http.Server{Handler: mux, ReadHeaderTimeout: time.Minute}
	go server.Serve(listener) //nolint:errcheck // It ends when it is closed.
	s.main = newMainWindow(sharedApp(), Options{Client: client}, func(f func()) { s.queue <- f })
	s.ui = s.main.ui
	s.window.Resize(firstSize)
	s.main.showRoot()
	t.Cleanup(func() { s.Tasks.Stop(); s.window.Close(); server.Close() })
	return s
}

func TestTheWindowAsksBeforeItForcesARefresh(t *testing.T) {
	mux, forced := http.NewServeMux(), make(chan control.RefreshRequest, 9)
	control.Refresh.Handle(mux, func(_ context.Context, request control.RefreshRequest) (control.None, error) {
		if !request.Force {
			return control.None{}, phrase.Failure("It may revoke all.").With(control.ProbablySpent)
		}
		forced <- request
		return control.None{}, nil
	})
	s := newSessionBefore(t, mux)
	for _, answer := range []string{"Cancel", "Refresh anyway"} {
		refreshAccount(s.ui, control.Account{ID: "a"}, []string{"read"})
		s.sees("It may revoke all.")
		if len(forced) > 0 {
			t.Fatal("it was sent without a yes")
		}
		s.press(answer)
	}
	s.sees("Refreshed.")
	if request := <-forced; request.Account != "a" || len(request.Scopes) != 1 || len(forced) > 0 {
		t.Errorf("got %+v, and %d more", request, len(forced))
	}
}
