//go:build !nogui

package window

// These steps of TestAPersonsFirstVisit need no mouse.

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
	"tokentray/ui/kit"
)

// keys sends each key as the system does: a space is a key, and then a character for whatever has the focus by then.
func (s *session) keys(names ...fyne.KeyName) {
	c := s.Canvas
	for _, name := range names {
		key := &fyne.KeyEvent{Name: name}
		switch tabber, keepsTab := c.Focused().(fyne.Tabbable); {
		case name == fyne.KeyTab && (!keepsTab || !tabber.AcceptsTab()):
			c.FocusNext()
		case c.Focused() == nil:
			c.OnTypedKey()(key)
		default:
			c.Focused().TypedKey(key)
		}
		if name == fyne.KeySpace && c.Focused() != nil {
			c.Focused().TypedRune(' ')
		}
	}
}

// withCopiesOfTheAccount shows a long list in which only the last account is real.
func (s *session) withCopiesOfTheAccount(count int) {
	long := s.snapshot
	for i := range count {
		unreal := s.snapshot.Accounts[0]
		unreal.ID, unreal.Name, unreal.HeartRate = fmt.Sprint(i), fmt.Sprint("Copy ", i), i%2 == 0
		long.Accounts = slices.Insert(slices.Clone(long.Accounts), i, unreal)
	}
	s.main.apply(long)
}

func tabReachesEveryKeyOfEveryRowInView(s *session) {
	actual := s.snapshot
	s.withCopiesOfTheAccount(11)
	s.Pages.Search()
	s.keys(fyne.KeyDown)
	rows := s.Canvas.Focused().(*kit.List)
	var copies []string
	for ; s.Canvas.Focused() == rows; s.keys(fyne.KeyTab) {
		row, stop := rows.Cursor()
		c := row.(*homeRow)
		if top := s.placeOf(c).Y - s.placeOf(rows).Y; top < 0 || top+c.Size().Height > rows.Size().Height+1 {
			s.Fatalf("%s is out of view, at %v", c.face.name, top)
		}
		if stop == c.copy {
			copies = append(copies, c.face.name)
		}
	}
	if len(copies) != 12 || copies[10] != "Copy 10" {
		s.Errorf("Tab came to Copy on %q", copies)
	}
	s.Canvas.Focus(rows)
	s.keys(fyne.KeyEnd, fyne.KeyUp, fyne.KeyRight, fyne.KeyReturn)
	s.main.apply(actual)
	if !strings.HasPrefix(s.next(s.clipboard), "demo-access") {
		s.Error("no token was copied")
	}
	s.sees("Copied from “Demo”")
}

func enterOpensTheMatchAndEscapeComesBackToTheSearch(s *session) {
	actual := s.snapshot
	s.withCopiesOfTheAccount(11)
	s.Pages.Search()
	search := s.Canvas.Focused().(*kit.Entry)
	s.typeAndEnter("copy 7")
	if s.Pages.Top().Title != "Copy 7" {
		s.Errorf("%q opened", s.Pages.Top().Title)
	}
	s.keys(fyne.KeyEnd)
	if s.Pages.Top().Scroll.Offset.Y == 0 && s.Pages.Top().Scroll.Content.MinSize().Height > s.Pages.Top().Scroll.Size().Height {
		s.Error("End does not scroll")
	}
	s.keys(fyne.KeyEscape)
	if s.Canvas.Focused() != search {
		s.Error("the focus did not come back")
	}
	s.main.apply(actual)
	s.setStreaming(true)
	if strings.Contains(s.text(), "copy 7") {
		s.Error("streaming mode leaves a name in the search field")
	}
	s.setStreaming(false)
}

func (s *session) focusOn(label string) *kit.Button {
	for range 100 {
		if b, found := s.Canvas.Focused().(*kit.Button); found && b.Text == label {
			return b
		}
		s.keys(fyne.KeyTab)
	}
	s.Fatal("Tab never comes to", label)
	return nil
}

func spaceOnlyPressesAndADialogGivesTheFocusBack(s *session) {
	s.Pages.Push(settingsPage(s.ui))
	opener := s.focusOn("Back up…")
	s.keys(fyne.KeySpace)
	passphrase := s.Canvas.Focused().(*kit.Entry)
	s.keys(fyne.KeySpace)
	if passphrase.Text != " " {
		s.Errorf("the field holds %q, want only the space that was typed into it", passphrase.Text)
	}
	s.keys(fyne.KeyEscape)
	if s.Canvas.Focused() != opener {
		s.Error("the focus did not come back")
	}
}

func anOverlaysChangesAreSavedThoughItsPageIsLeftAtOnce(s *session) {
	s.openRow("Overlay")
	s.press("Number")
	s.press("Add zone")
	s.keys(fyne.KeyEscape)
	s.until("the change is saved", func() bool { return s.snapshot.Feeds[0].Style.Look == control.LookNumber })
	if zones := s.snapshot.Feeds[0].Style.Zones; len(zones) != 2 || zones[0].From == zones[1].From {
		s.Errorf("the zones are %v", zones)
	}
}
