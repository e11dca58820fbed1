//go:build !nogui

package window

// These steps of TestAPersonsFirstVisit are about how the window behaves under a person's hands.

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

func (s *session) placeOf(o object) fyne.Position { return s.app.Driver().AbsolutePositionForObject(o) }

func (s *session) changeSettings(change func(*control.Settings)) {
	s.Helper()
	wanted := s.snapshot.Settings
	change(&wanted)
	tell(s.ui, control.SaveSettings, wanted, "")
	s.until("the settings change", func() bool { return s.snapshot.Settings == wanted })
}

func (s *session) openPulsoid() *setupForm {
	const provider = "pulsoid"
	s.pick(provider)
	s.until("the form opens", func() bool { return s.forms[provider] != nil && s.top() == s.forms[provider].page })
	return s.forms[provider]
}

func theWheelScrollsThePageOverAField(s *session) {
	form := s.openPulsoid()
	input := form.fields[control.FieldClientID].entry
	s.window.Canvas().Focus(input)
	before := form.page.scroll.Offset.Y
	if test.Scroll(s.window.Canvas(), s.placeOf(input).AddXY(20, 10), 0, 30); form.page.scroll.Offset.Y != before-30 {
		s.Errorf("the page went from %v to %v", before, form.page.scroll.Offset.Y)
	}
}

func typingTakesAFaultAwayAndLeavingMasksASecret(s *session) {
	form := s.openPulsoid()
	s.press("Connect")
	s.sees("needs a client id")
	if test.Type(s.window.Canvas().Focused(), "i"); strings.Contains(s.text(), "needs a client id") {
		s.Error("the fault stays")
	}
	secret := form.fields[control.FieldSecret].entry
	test.Type(secret, "hunter2")
	test.Tap(secret.ActionItem.(fyne.Tappable))
	s.sees("hunter2")
	if s.changeSettings(func(v *control.Settings) { v.Streaming = true }); strings.Contains(s.text(), "hunter2") {
		s.Error("the secret stays uncovered")
	}
	s.changeSettings(func(v *control.Settings) { v.Streaming = false })
}

func aToastMovesNoButtonAndAFaultStaysOnItsPage(s *session) {
	form := s.openPulsoid()
	s.frame.toast.Hide()
	s.relayout()
	before := s.placeOf(form.connect)
	if s.toast("It failed.", bad); s.placeOf(form.connect) != before {
		s.Errorf("the button went from %v to %v", before, s.placeOf(form.connect))
	}
	if s.back(); strings.Contains(s.text(), "It failed.") {
		s.Error("the fault followed")
	}
}

func aTallDialogFitsASmallWindowAndBlamesTheRightField(s *session) {
	defer s.window.Resize(s.window.Canvas().Size())
	s.window.Resize(fyne.NewSquareSize(narrowest))
	s.changePassphrase()
	if card := s.frame.sheet.card; card.Position().Y < 0 || card.Position().Y+card.Size().Height > narrowest {
		s.Errorf("it is %v at %v", card.Size(), card.Position())
	}
	s.window.Canvas().FocusNext()
	s.typeAndEnter("new")
	s.sees("do not match")
	if again := s.window.Canvas().Focused().(*entry); again.Text != "" || s.frame.sheet.scroll.Offset.Y == 0 {
		s.Error("the repetition is not in focus and in view")
	}
	s.press("Cancel")
}

func aColourIsChosenByKeyboard(s *session) {
	code := s.entry(offeredColors[0], "")
	s.offerColors(code)
	s.window.Canvas().FocusNext()
	if s.typeAndEnter(""); code.Text != offeredColors[1] || s.frame.sheet != nil {
		s.Errorf("got %q, or the dialog stays", code.Text)
	}
}

func settingsFollowAChangeMadeElsewhere(s *session) {
	s.push(s.settingsPage())
	s.changeSettings(func(v *control.Settings) { v.ClearSeconds = 42 })
	s.sees("After 42 s")
}

func everyTroubleHasItsButtonOnTheCardAndInTheDetails(s *session) {
	for _, mend := range []control.Mend{control.MendRetry, control.MendReconnect, control.MendSecret, control.MendSave} {
		troubled := s.snapshot
		troubled.Accounts = slices.Clone(troubled.Accounts)
		a := &troubled.Accounts[0]
		a.Mend, a.Problem = mend, phrase.Given("It went wrong.")
		if s.apply(troubled); mendLabel(*a) == "" || !strings.Contains(s.text(), "It went wrong.\n") || !strings.Contains(s.text(), mendLabel(*a)) {
			s.Errorf("%s: the card shows %s", mend, s.text())
		}
		if s.push(s.detailsPage(a.ID)); !strings.Contains(s.text(), "It went wrong.\n"+mendLabel(*a)) {
			s.Errorf("%s: the details show %s", mend, s.text())
		}
		s.back()
	}
	s.press("Save now")
	s.sees("Saved.")
	s.until("the keeper's own state is back", func() bool { return s.snapshot.Accounts[0].Mend == "" })
}

func streamingModeMasksACodeAndAsksBeforeShowingFolders(s *session) {
	s.changeSettings(func(v *control.Settings) { v.Streaming = true })
	s.push(s.openPulsoid().waitingPage(control.SignIn{Code: "WDJB-MJHT"}, false, column()))
	if s.press("Copy code"); s.next(s.clipboard) != "WDJB-MJHT" || strings.Contains(s.text(), "WDJB") {
		s.Error("the code was not copied, or it shows")
	}
	s.press("Show code")
	s.sees("WDJB-MJHT")
	s.chooseImport()
	s.sees("Show your folders?")
	s.press("Cancel")
	s.changeSettings(func(v *control.Settings) { v.Streaming = false })
}

func theSecondHalfOfADoubleClickPressesNothing(s *session) {
	pressed := 0
	key := s.button("Show token", nil, func() { pressed++ })
	before := time.Now()
	if s.push((&page{}).scrolling(key)); s.frame.changedAt.Before(before) {
		s.Error("the change of page was not noted")
	}
	for _, age := range []time.Duration{-time.Hour, time.Second} {
		s.frame.changedAt = time.Now().Add(-age)
		test.Tap(key)
	}
	if pressed != 1 {
		s.Errorf("it was pressed %d times", pressed)
	}
}
