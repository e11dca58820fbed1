//go:build !nogui

package window

// These steps of TestAPersonsFirstVisit are about how the window behaves under a person's hands.

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func (s *session) placeOf(o object) fyne.Position {
	return s.main.app.Driver().AbsolutePositionForObject(o)
}

func (s *session) changeSettings(change func(*settings.Settings)) {
	s.Helper()
	wanted := s.snapshot.Settings
	change(&wanted)
	send(s.ui, control.ChangeSettings, wanted.List(), "")
	s.until("the settings change", func() bool { return s.snapshot.Settings == wanted })
}

func (s *session) setStreaming(on bool) {
	s.Helper()
	setting := map[bool]settings.Streaming{true: settings.StreamingOn, false: settings.StreamingAuto}[on]
	s.changeSettings(func(v *settings.Settings) { v.Streaming = setting })
	s.until("streaming mode follows", func() bool { return s.streaming() == on })
}

// openPulsoid goes to the step that asks for the client id and the secret.
func (s *session) openPulsoid() *setupForm {
	pickProvider(s.ui, "pulsoid")
	s.takeRoute(auth.FlowBrowser)
	s.goToLastStep()
	return s.setupForms["pulsoid"]
}

func theWheelScrollsThePageOverAField(s *session) {
	defer s.window.Resize(s.Canvas.Size())
	s.window.Resize(fyne.NewSquareSize(kit.MinWidth))
	form := s.openPulsoid()
	s.press("Options")
	input, scroll := form.fields[auth.FieldRedirect].Entry, s.Pages.Top().Scroll
	s.Canvas.Focus(input)
	before := scroll.Offset.Y
	test.Scroll(s.Canvas, s.placeOf(input).AddXY(20, 10), 0, 30)
	if scroll.Offset.Y != before-30 {
		s.Errorf("the page went from %v to %v", before, scroll.Offset.Y)
	}
}

func typingTakesAFaultAwayAndLeavingMasksASecret(s *session) {
	form := s.openPulsoid()
	s.press("Connect")
	s.sees("needs a client ID")
	test.Type(s.Canvas.Focused(), "i")
	if strings.Contains(s.text(), "needs a client ID") {
		s.Error("the fault stays")
	}
	secret := form.fields[auth.FieldSecret].Entry
	test.Type(secret, "hunter2")
	test.Tap(secret.ActionItem.(fyne.Tappable))
	s.sees("hunter2")
	s.setStreaming(true)
	if strings.Contains(s.text(), "hunter2") {
		s.Error("the secret stays uncovered")
	}
	s.setStreaming(false)
}

func aToastMovesNoButtonAndAFaultStaysOnItsPage(s *session) {
	s.openPulsoid()
	connect := s.focusOn("Connect")
	s.Toasts.Hide()
	s.Relayout()
	before := s.placeOf(connect)
	s.Toasts.Show("It failed.", kit.Bad)
	if s.placeOf(connect) != before {
		s.Errorf("the button went from %v to %v", before, s.placeOf(connect))
	}
	s.Pages.Back()
	if strings.Contains(s.text(), "It failed.") {
		s.Error("the fault followed")
	}
}

func aTallDialogFitsASmallWindowAndShowsTheFaultAtItsField(s *session) {
	defer s.window.Resize(s.Canvas.Size())
	s.window.Resize(fyne.NewSquareSize(kit.MinWidth))
	askToChangePassphrase(s.ui)
	card := s.Canvas.Overlays().Top().(*fyne.Container).Objects[1]
	if card.Position().Y < 0 || card.Position().Y+card.Size().Height > kit.MinWidth {
		s.Errorf("it is %v at %v", card.Size(), card.Position())
	}
	s.Canvas.FocusNext()
	s.typeAndEnter("new")
	s.sees("do not match")
	if again := s.Canvas.Focused().(*kit.Entry); again.Text != "" || s.scroller().Offset.Y == 0 {
		s.Error("the repetition is not in focus and in view")
	}
	s.press("Cancel")
}

func aColourIsChosenByKeyboard(s *session) {
	code := s.Controls.Entry(offeredColors[0], "")
	offerColors(s.ui, code)
	s.Canvas.FocusNext()
	s.typeAndEnter("")
	if code.Text != offeredColors[1] || s.Dialogs.IsOpen() {
		s.Errorf("got %q, or the dialog stays", code.Text)
	}
}

func settingsFollowAChangeMadeElsewhere(s *session) {
	s.Pages.Push(settingsPage(s.ui))
	s.changeSettings(func(v *settings.Settings) { v.ClearSeconds = 42 })
	s.sees("After 42 s")
	defer words.Use("en")
	s.changeSettings(func(v *settings.Settings) { v.Language = "de" })
	s.until("the language changes", func() bool { return words.InUse() == "de" })
	title := s.Pages.Top().Title
	s.Pages.Back()
	if title != words.T("Settings") || s.Pages.Top().Title != words.T("Accounts") || lang.L("Paste") != words.T("Paste") {
		s.Errorf("a field's menu says %q, and the window shows %s", lang.L("Paste"), s.text())
	}
}

func everyTroubleHasItsButtonOnTheFirstLineAndInTheDetails(s *session) {
	for _, mend := range []control.Mend{control.MendRetry, control.MendReconnect, control.MendSecret, control.MendSave} {
		troubled := s.snapshot
		troubled.Accounts = slices.Clone(troubled.Accounts)
		a := &troubled.Accounts[0]
		a.Mend, a.Problem = mend, phrase.Given("It went wrong.")
		troubled.Verdict = control.Verdict{Problems: []control.Problem{
			problemOf(a.ID, "", a.Name, "It went wrong.", control.FixAccount),
		}}
		s.main.apply(troubled)
		if mendLabel(*a) == "" || !strings.Contains(s.text(), "It went wrong.\n"+mendLabel(*a)) {
			s.Errorf("%s: the home screen shows %s", mend, s.text())
		}
		s.Pages.Push(detailsPage(s.ui, a.ID))
		if !strings.Contains(s.text(), "It went wrong.\n"+mendLabel(*a)) {
			s.Errorf("%s: the details show %s", mend, s.text())
		}
		s.Pages.Back()
	}
	s.press("Save now")
	s.sees("Saved.")
	// The trouble was made up, so nothing changed in the keeper, and it need not send a snapshot.
	fetch(s.ui, control.Status, control.None{}, s.main.apply)
	s.until("the keeper's own state is back", func() bool { return s.snapshot.Accounts[0].Mend == "" })
}

func streamingModeMasksACodeAndAsksBeforeShowingFolders(s *session) {
	s.setStreaming(true)
	s.Pages.Push(newWaitingScreen(s.ui, "Pulsoid", control.SignIn{Code: "WDJB-MJHT"}, nil).page)
	s.press("Copy code")
	if s.next(s.clipboard) != "WDJB-MJHT" || strings.Contains(s.text(), "WDJB") {
		s.Error("the code was not copied, or it shows")
	}
	s.press("Show code")
	s.sees("WDJB-MJHT")
	chooseImport(s.ui)
	s.sees("Show your folders?")
	s.press("Cancel")
	s.setStreaming(false)
}
