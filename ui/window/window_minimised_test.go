//go:build !nogui

package window

import (
	"slices"
	"testing"
	"time"

	"tokentray/app/control"
)

func TestAMinimisedWindowStandsStillAndCatchesUpAtOnce(t *testing.T) {
	s := sessionWithAccount(t)
	s.sees("Practice account")
	before, ticks := s.text(), 0
	s.Pages.Top().OnTick = func() { ticks++ }
	s.main.setMinimised(true)

	next := s.snapshot
	next.Accounts = slices.Clone(next.Accounts)
	next.Accounts[0].Name, next.Accounts[0].ExpiresAt = "Renamed", time.Now().Add(-time.Hour)
	s.main.handle(control.Event{Snapshot: &next})
	s.main.tick()
	if s.text() != before || ticks != 0 {
		t.Errorf("minimised, it ticked %d times, and shows:\n%s", ticks, s.text())
	}

	s.main.setMinimised(false)
	if !s.shows("Renamed") || !s.shows("expired") || ticks != 1 {
		t.Errorf("restored, it ticked %d times, and shows:\n%s", ticks, s.text())
	}
}

func TestStreamingModeHidesNamesInAMinimisedWindow(t *testing.T) {
	s := sessionWithAccount(t)
	s.sees("Practice account")
	s.main.setMinimised(true)
	s.setStreaming(true)
	if s.shows("Practice account") {
		t.Errorf("it shows:\n%s", s.text())
	}
}
