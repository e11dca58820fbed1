//go:build !nogui

package window

import (
	"testing"
)

func TestTheClientIDCanBeCopiedAlsoWhileStreamingModeHidesIt(t *testing.T) {
	s := newSession(t)
	s.press("Try the demo")
	s.answerConsent("allow")
	s.sees("Connected to")
	s.sees("Practice account")
	s.Pages.Push(detailsPage(s.ui, s.snapshot.Accounts[0].ID))
	s.sees("Client ID\n")
	if !s.shows("tokentray\n") || s.shows("User ID") {
		t.Errorf("the page shows:\n%s", s.text())
	}
	s.setStreaming(true)
	s.until("the name goes", func() bool { return !s.shows("Practice account") })
	s.Pages.Push(detailsPage(s.ui, s.snapshot.Accounts[0].ID))
	s.sees("Hidden in streaming mode")
	s.press("Copy")
	if copied := s.next(s.clipboard); copied != "tokentray" || s.shows("tokentray\n") {
		t.Errorf("copied %q from:\n%s", copied, s.text())
	}
}
