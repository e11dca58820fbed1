//go:build !nogui

package window

import (
	"fmt"
	"image/color"
	"net/http"
	"net/url"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"filippo.io/age"
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"tokentray/app"
	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func TestMain(m *testing.M) {
	words.Use("en") // The tests read the window.
	m.Run()
}

// person is the desktop around the window: a clipboard, and a browser whose links the test follows.
type person struct {
	clipboard, links chan string
	atLogin          *atomic.Bool
}

func (person) HasDisplay() bool                      { return true }
func (person) HasTrayHost() bool                     { return true }
func (person) ClearIfHolds(string)                   {}
func (person) CheckClipboard() error                 { return nil }
func (person) Notify(_, _ string)                    {}
func (person) NotifyWithClick(_, _ string, _ func()) {}
func (person) AskToNotify()                          {}
func (person) PersonIsAvailable() bool               { return true }
func (person) ShowFailure(_, _ string)               {}
func (person) CheckDisplay() error                   { return nil }

func (p person) StartsAtLogin() bool              { return p.atLogin.Load() }
func (p person) SetStartAtLogin(on bool) error    { p.atLogin.Store(on); return nil }
func (p person) Copy(text string, _ bool) error   { p.clipboard <- text; return nil }
func (p person) OpenBrowser(address string) error { p.links <- address; return nil }

// session is the real window on Fyne's test driver, before a real keeper. The test's goroutine is Fyne's.
type session struct {
	*testing.T
	*ui
	person
	main  *mainWindow
	queue chan func()
}

// blankIcons is our theme with icons that are quick to read, as Fyne reads each at every refresh. Their size is the theme's.
type blankIcons struct{ kit.Theme }

func (blankIcons) Icon(fyne.ThemeIconName) fyne.Resource {
	return fyne.NewStaticResource("blank.svg", []byte(`<svg viewBox="0 0 24 24"/>`))
}

// startKeeper returns a session that has no window yet.
func startKeeper(t *testing.T) (*session, control.Client) {
	desk := person{make(chan string, 9), make(chan string, 9), new(atomic.Bool)}
	s := &session{T: t, person: desk, queue: make(chan func(), 1000)}
	client := control.Client{Home: t.TempDir()}
	s.writeCheapKey(client.Home)
	server, err := app.Open(app.Options{Home: client.Home, Passphrase: passphrase, Desktop: s.person, HasTray: true})
	if err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	running.Go(func() { server.Run(t.Context()) })
	t.Cleanup(running.Wait)
	return s, client
}

// sharedApp is Fyne's test app. Sessions share it, because a new app or theme reads the fonts anew.
func sharedApp() fyne.App {
	a := fyne.CurrentApp()
	if a.Settings().Theme() != (blankIcons{}) {
		a.Settings().SetTheme(blankIcons{})
	}
	return a
}

// openWindow begins with the keeper's present state, as [Run] does.
func (s *session) openWindow(client control.Client) *session {
	s.main = newMainWindow(sharedApp(), Options{Client: client, Desktop: s.person}, func(f func()) { s.queue <- f })
	s.ui = s.main.ui
	s.window.Resize(firstSize)
	s.Cleanup(s.window.Close)
	s.Cleanup(s.Tasks.Stop)
	s.snapshot = must(s, client, control.Status, control.None{})
	s.main.showRoot()
	s.main.start()
	return s
}

func must[In, Out any](s *session, client control.Client, call control.Call[In, Out], in In) Out {
	s.Helper()
	out, err := call.Do(s.Context(), client, in)
	if err != nil {
		s.Fatal(err)
	}
	return out
}

const passphrase = "passphrase"

// writeCheapKey spares each session the cost of scrypt, which the keeper would choose for a key of its own.
func (s *session) writeCheapKey(home string) {
	key, _ := age.GenerateX25519Identity()
	recipient, _ := age.NewScryptRecipient(passphrase)
	recipient.SetWorkFactor(1)
	var sealed strings.Builder
	w, _ := age.Encrypt(&sealed, recipient)
	fmt.Fprintf(w, `{"format":1,"data":%q}`, key)
	w.Close()
	s.writeFile(filepath.Join(home, "key.age"), sealed.String())
}

// newSession begins on the welcome page, once that lists the providers.
func newSession(t *testing.T) *session {
	s, client := startKeeper(t)
	s.openWindow(client).sees("Raindrop")
	return s
}

// sessionWithAccount begins on the list of accounts, which holds the demo's.
func sessionWithAccount(t *testing.T) *session {
	s, client := startKeeper(t)
	s.connectDemo(client)
	return s.openWindow(client)
}

// sessionWithOverlay gives that account a graph with one zone.
func sessionWithOverlay(t *testing.T) *session {
	s, client := startKeeper(t)
	style := control.Style{Look: control.LookGraph, Zones: []control.Zone{{From: 120, Color: "#ffb020"}}}
	must(s, client, control.AddFeed, control.FeedRequest{Account: s.connectDemo(client).ID, Kind: control.FeedOverlay, Style: style})
	return s.openWindow(client)
}

func (s *session) connectDemo(client control.Client) control.Account {
	started := must(s, client, control.StartSignIn, control.SignInRequest{Provider: control.ProviderRef{Name: "demo"}})
	s.links <- started.URL
	s.answerConsent("allow")
	account, err := client.Await(s.Context(), started.ID, func(phrase.Text) {})
	if err != nil {
		s.Fatal(err)
	}
	return account
}

func (s *session) until(what string, holds func() bool) {
	s.Helper()
	for deadline := time.After(2 * time.Minute); !holds(); {
		select {
		case f := <-s.queue:
			f()
		case <-deadline:
			s.Fatalf("%s never happened. The window shows:\n%s", what, s.text())
		}
	}
}

func (s *session) visible() (all []object) {
	var walk func(object)
	walk = func(o object) {
		if !o.Visible() {
			return
		}
		all = append(all, o)
		var children []object
		switch o := o.(type) {
		case *fyne.Container:
			children = o.Objects
		case *widget.Label:
		case fyne.Widget:
			children = test.WidgetRenderer(o).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	if dialog := s.Canvas.Overlays().Top(); dialog != nil {
		walk(dialog)
	} else {
		walk(s.window.Content())
	}
	return all
}

// scroller returns the outermost one in view.
func (s *session) scroller() *container.Scroll {
	for _, o := range s.visible() {
		if scroll, found := o.(*container.Scroll); found {
			return scroll
		}
	}
	s.Fatal("nothing scrolls")
	return nil
}

func (s *session) text() string {
	var text strings.Builder
	for _, o := range s.visible() {
		switch o := o.(type) {
		case *widget.Label:
			text.WriteString(o.Text + "\n")
		case *canvas.Text:
			text.WriteString(o.Text + "\n")
		}
	}
	return text.String()
}

func (s *session) sees(text string) {
	s.Helper()
	s.until("seeing "+text, func() bool { return strings.Contains(s.text(), text) })
}

// press uses the Enter key, so it shows too that the button works by keyboard. A row's keys have a test of their own.
func (s *session) press(label string) {
	s.Helper()
	s.until("a button called "+label, func() bool {
		return slices.ContainsFunc(s.visible(), func(o object) bool {
			if key, found := o.(*kit.RowButton); found && key.Text == label {
				key.Tapped(nil)
				return true
			}
			b, found := o.(*kit.Button)
			found = found && b.Text == label && !b.Disabled()
			if found {
				b.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
			}
			return found
		})
	})
}

func (s *session) next(from chan string) string {
	s.Helper()
	s.until("a copy or a link", func() bool { return len(from) > 0 })
	return <-from
}

func (s *session) answerConsent(decision string) {
	response, err := http.PostForm(s.next(s.links), url.Values{"decision": {decision}})
	if err != nil {
		s.Fatal(err)
	}
	response.Body.Close()
}

func (s *session) typeAndEnter(text string) {
	focused := s.Canvas.Focused()
	test.Type(focused, text)
	focused.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

func TestAPersonsFirstVisit(t *testing.T) {
	runSteps(t, newSession,
		errorsStandBesideTheirFieldAndNothingTypedIsLost,
		aRefusalIsShownAndTheWaitCanBeCancelled,
		threeClicksPutATokenOnTheClipboard,
	)
	runSteps(t, sessionWithAccount,
		testInTheMenuGivesTheProvidersAnswer,
		aTokenShowsOnlyWhenAsked,
		anOverlayIsOneAddressThatIsNeverShown,
		anOwnOverlayIsDroppedWarnedOfPreviewedAndEdited,
		aDroppedFileGetsTheTokenAndTheClientIDAfterAWarning,
	)
	runSteps(t, sessionWithOverlay,
		everyPageFitsANarrowWindow,
		rowsFollowAThemeChosenOnAnotherPage,
		theWheelScrollsThePageOverAField,
		typingTakesAFaultAwayAndLeavingMasksASecret,
		aToastMovesNoButtonAndAFaultStaysOnItsPage,
		aTallDialogFitsASmallWindowAndShowsTheFaultAtItsField,
		aColourIsChosenByKeyboard,
		settingsFollowAChangeMadeElsewhere,
		everyTroubleHasItsButtonOnTheFirstLineAndInTheDetails,
		streamingModeMasksACodeAndAsksBeforeShowingFolders,
		tabReachesEveryKeyOfEveryRowInView,
		enterOpensTheMatchAndEscapeComesBackToTheSearch,
		spaceOnlyPressesAndADialogGivesTheFocusBack,
		aTypedPathChoosesWhereThereIsNoDialog,
		theSystemsDialogChoosesUntilItsPageIsLeft,
		anOverlaysChangesAreSavedThoughItsPageIsLeftAtOnce,
		eachKindOfFeedHasItsOwnPage,
		theOBSPageSaysWhatToDoAndGoesOnByItself,
		aCommandShowsItsFailureButNotOnStream,
		aKeyInASettingsFileNeedsBothAndIsWritten,
		aDroppedFileIsPreviewedFedAndPutBackWithNoFolderShown,
		aStoppedFeedIsMendedWithOneButtonOrAnotherPath,
		streamingModeKeepsOnlyTheChosenName,
		removalLeadsBackToTheWelcome,
	)
	// These two come last: Fyne keeps their many pages, and each keeper that starts collects the whole heap.
	runSteps(t, newSession, everyStepOfEveryPresetFitsWithNoScrolling)
	runSteps(t, sessionWithOverlay, everyWordGoesThroughTheTranslations)
}

// runSteps makes each step a subtest with a session of its own. They take turns, because Fyne has one goroutine.
func runSteps(t *testing.T, begin func(*testing.T) *session, steps ...func(*session)) {
	for _, step := range steps {
		name := runtime.FuncForPC(reflect.ValueOf(step).Pointer()).Name()
		t.Run(name[strings.LastIndex(name, ".")+1:], func(t *testing.T) { step(begin(t)) })
	}
}

func errorsStandBesideTheirFieldAndNothingTypedIsLost(s *session) {
	s.sees("Raindrop")
	s.Pages.Search()
	s.typeAndEnter("rain")
	s.takeRoute(auth.FlowBrowser)
	s.goToLastStep()
	s.press("Connect")
	s.sees("needs a client ID")
	s.typeAndEnter("typed-id")
	s.typeAndEnter("")
	s.sees("needs the client secret")
	form := s.setupForms["raindrop"]
	if s.Canvas.Focused() != form.fields[auth.FieldSecret].Entry || form.fields[auth.FieldSecret].Fault.Hidden {
		s.Error("the fault is not at the secret's field")
	}
	for range s.Pages.Depth() - 1 {
		s.keys(fyne.KeyEscape)
	}
	s.sees("Connect once")
	pickProvider(s.ui, "raindrop")
	s.takeRoute(auth.FlowBrowser)
	s.goToLastStep()
	s.sees("typed-id")
}

func aRefusalIsShownAndTheWaitCanBeCancelled(s *session) {
	s.press("Try the demo")
	s.answerConsent("deny")
	s.sees("Access was denied")
	s.press("Connect")
	link := s.next(s.links)
	s.press("Copy link")
	if s.next(s.clipboard) != link {
		s.Error("another link was copied")
	}
	s.press("Cancel")
	s.sees("work only in the demo")
}

func threeClicksPutATokenOnTheClipboard(s *session) {
	s.press("Try the demo")
	s.answerConsent("allow")
	s.sees("Practice account")
	s.press("Copy")
	if !strings.HasPrefix(s.next(s.clipboard), "demo-access") {
		s.Error("no token was copied")
	}
	s.sees("It is valid for")
	s.sees("renews in")
	s.sees("♥")
}

func testInTheMenuGivesTheProvidersAnswer(s *session) {
	test.TapSecondary(s.row("Demo"))
	s.keys(fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyReturn)
	s.sees("It works: Demo accepts the token.")
}

func aTokenShowsOnlyWhenAsked(s *session) {
	s.Pages.Push(detailsPage(s.ui, s.snapshot.Accounts[0].ID))
	s.sees("Next refresh")
	if strings.Contains(s.text(), "demo-access") {
		s.Error("the token is on screen")
	}
	s.press("Show token")
	s.sees("demo-access")
}

func anOverlayIsOneAddressThatIsNeverShown(s *session) {
	s.press("Add to OBS")
	s.press("Graph")
	s.press("Add zone")
	s.press("Add and copy address")
	address := s.next(s.clipboard)
	s.until("the feed is known", func() bool { return len(s.snapshot.Feeds) == 1 })
	s.Pages.Home()
	s.openRow("Overlay")
	s.press("Preview")
	if style := s.snapshot.Feeds[0].Style; !strings.Contains(s.follow(s.next(s.links)), address) || style.Look != "graph" || len(style.Zones) != 1 || strings.Contains(s.text(), "key=") {
		s.Errorf("got %+v, and the window shows %s", style, s.text())
	}
}

func everyPageFitsANarrowWindow(s *session) {
	a := s.snapshot.Accounts[0]
	pages := []*kit.Page{
		s.Pages.Top(), welcomePage(s.ui), customProviderPage(s.ui), settingsPage(s.ui), detailsPage(s.ui, a.ID), addFeedPage(s.ui, a), feedPage(s.ui, s.snapshot.Feeds[0]),
		newSettingsKeyPage(s.ui, a), newOverlayPage(s.ui, a), newCommandPage(s.ui, a), botDonePage(s.ui, s.snapshot.Feeds[0]),
		newOBSScreen(s.ui, s.snapshot.Feeds[0]).page, byHandPage(s.ui, s.snapshot.Feeds[0]), lockPage(s.ui, vault.Status{Advice: phrase.Given("x"), Empty: true}),
	}
	for _, p := range pages {
		if width := p.Body.MinSize().Width; width > kit.MinWidth {
			s.Errorf("%q needs a width of %v", p.Title, width)
		}
		const room = 416 // On a screen of 1366 by 768 at 150%. What cannot scroll would push the window past it.
		s.Pages.Push(p)
		if height := s.window.Content().MinSize().Height; height > room {
			s.Errorf("%q needs a height of %v", p.Title, height)
		}
		s.Pages.Back()
	}
}

func fillOf(p *kit.Panel) color.Color {
	return test.WidgetRenderer(p).Objects()[2].(*canvas.Rectangle).FillColor
}

func rowsFollowAThemeChosenOnAnotherPage(s *session) {
	for _, chosen := range []string{"light", "dark"} {
		s.Pages.Push(settingsPage(s.ui))
		s.changeSettings(func(v *settings.Settings) { v.Theme = chosen })
		s.Pages.Back()
		wanted, r := kit.Theme{Choice: chosen}, s.row("Demo")
		sheet := r.list.sheet.Objects[0].(*kit.Panel)
		if fillOf(sheet) != wanted.Color(kit.ColorCard, 0) || r.rule.FillColor != wanted.Color(theme.ColorNameSeparator, 0) {
			s.Errorf("the list is not %s", chosen)
		}
	}
}

func streamingModeKeepsOnlyTheChosenName(s *session) {
	askToRename(s.ui, s.snapshot.Accounts[0])
	s.typeAndEnter("{{.Secret}} name")
	s.sees("{{.Secret}} name\n")
	s.sees(" · Demo")
	s.Pages.Push(detailsPage(s.ui, s.snapshot.Accounts[0].ID))
	s.sees("Signed in as")
	askToRename(s.ui, s.snapshot.Accounts[0])
	s.setStreaming(true)
	s.until("the provider's name for the person goes", func() bool { return !strings.Contains(s.text(), "Practice account") })
	s.sees("{{.Secret}} name\n")
	s.sees(" · Demo")
}

func removalLeadsBackToTheWelcome(s *session) {
	askToRemove(s.ui, s.snapshot.Accounts[0])
	s.sees("Its access is revoked")
	s.press("Remove")
	s.sees("Connect once")
}
