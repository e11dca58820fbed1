//go:build !nogui

package window

import (
	"image"
	"image/color"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func TestHeartRateInOBS(t *testing.T) {
	runSteps(t, newSession,
		fiveClicksAndOnePasteLeadFromTheEmptyWindowToOBS,
		aSuppliedAppIsTakenAndThePlanIsNamedBeforeTheBrowserOpens,
		everyWayNamesThePlanAndTheQuickestIsAdvised,
		aGoalThatWasGivenUpDoesNotFollowALaterSignIn,
		theSearchFindsEachGoalInEveryLanguage,
	)
	runSteps(t, sessionWithOverlay, streamlabsLeadsToTheManualSetup, theHomeScreenOffersLoginUntilItIsAnswered)
	runSteps(t, sessionWithAccount, theDemoIsNotTakenUnaskedAndLoginCanBeDeclined, theLooksShowTheChosenColours)
}

// playPulsoid gives the keeper Pulsoid's preset, with addresses that lead to the stand-in.
func (s *session) playPulsoid() {
	world := standin.New()
	s.Cleanup(world.Close)
	relay := httptest.NewServer(&httputil.ReverseProxy{Transport: world.Transport(), Rewrite: func(r *httputil.ProxyRequest) {
		host, path, _ := strings.Cut(r.In.URL.Path[1:], "/")
		r.Out.Host, r.Out.URL.Scheme, r.Out.URL.Host, r.Out.URL.Path = host, "https", host, "/"+path
	}})
	s.Cleanup(relay.Close)
	local := relay.Listener.Addr().String()
	toRelay := strings.NewReplacer("https://dev.", "http://"+local+"/dev.", "wss://", "ws://"+local+"/")
	folder := filepath.Join(s.client.Home, "providers")
	if err := os.MkdirAll(folder, 0o700); err != nil {
		s.Fatal(err)
	}
	s.writeFile(filepath.Join(folder, "pulsoid.toml"), toRelay.Replace(string(resource("providers/pulsoid.toml").Content())))
}

// openFirstMatch is one click on a row of the list.
func (s *session) openFirstMatch(search string) {
	s.Pages.Search()
	s.Canvas.Focused().(*kit.Entry).SetText(search)
	s.keys(fyne.KeyReturn)
}

// Each click is an Enter on what has the focus, so none of them needs aiming or scrolling.
func fiveClicksAndOnePasteLeadFromTheEmptyWindowToOBS(s *session) {
	s.playPulsoid()
	s.installOBS("right").Store(true)
	onAir := settings.SettingOf(func(v *settings.Settings) *settings.Streaming { return &v.Streaming }, settings.StreamingOn)
	must(s, s.client, control.ChangeSettings, []settings.Setting{onAir}) // setStreaming would answer the offer too.
	s.until("streaming mode is on", s.streaming)
	s.sees("Heart rate in OBS")
	s.openFirstMatch("")
	s.sees("paid BRO plan")
	s.wantNoScrolling("the steps")
	s.wantNoBrowser()
	click := func(label string) {
		s.Helper()
		s.sees("\n" + label + "\n")
		if button, _ := s.Canvas.Focused().(*kit.Button); button == nil || button.Text != label {
			s.Fatalf("%s does not have the focus, in:\n%s", label, s.text())
		}
		s.keys(fyne.KeyReturn)
	}
	click("Open in browser")
	if link := s.next(s.links); link != "https://pulsoid.net/ui/keys" {
		s.Error("the browser opened at", link)
	}
	test.Type(s.Canvas.Focused(), standin.PersonalToken)
	s.press("Connect")
	s.sees("My own overlay")
	s.until("the offer stands", func() bool { return s.snapshot.OffersLogin })
	if s.shows("at login") {
		s.Error("start at login is offered before the last step")
	}
	click("Add to OBS")
	s.sees("Your heart rate is in OBS")
	s.sees("Start at login")
	click("Done")
	s.until("Tokentray starts at login", func() bool { return s.snapshot.Settings.StartAtLogin })
	if s.Pages.Depth() != 1 {
		s.Error("it ends on", s.text())
	}

	// This OBS has no browser source, so the overlay has made way for a file.
	s.until("only the file is left", func() bool {
		return len(s.snapshot.Feeds) == 1 && s.snapshot.Feeds[0].Kind == control.FeedBPMFile
	})
	must(s, s.client, control.AddFeed, control.FeedRequest{Account: s.snapshot.Accounts[0].ID, Kind: control.FeedOverlay})
	s.until("the overlay is known", func() bool { return len(s.snapshot.Feeds) == 2 })

	// The account and an overlay are there, so the goal makes neither again. A demo beside it brings no question.
	s.connectDemo(s.client)
	s.until("the demo is known", func() bool { return len(s.snapshot.Accounts) == 2 })
	startHeartRateGoal(s.ui)
	s.sees("Overlay: Heart")

	s.Pages.Home()
	signedOut := s.snapshot.Accounts[0]
	signedOut.Mend = control.MendReconnect
	useForHeartRate(s.ui, signedOut)
	s.goToLastStep()
	s.typeAndEnter(standin.PersonalToken)
	s.sees("Overlay: Heart")
}

func aSuppliedAppIsTakenAndThePlanIsNamedBeforeTheBrowserOpens(s *session) {
	s.writeFile(filepath.Join(s.client.Home, "clients.toml"), "[pulsoid]\nclient_id = \"supplied\"\nclient_secret = \"secret\"\n")
	s.openFirstMatch("obs")
	s.sees("paid plan")
	s.sees("“Connect” opens Pulsoid in your browser")
	s.keys(fyne.KeyEscape)
	s.openFirstMatch("pulsoid")
	s.sees("“Connect” opens Pulsoid in your browser")
	s.sees("paid plan")
	s.wantNoBrowser()
	s.setupForms["pulsoid"].chooseRoute()
	s.sees("Not sure? Choose “Sign in with the browser”.")
}

func everyWayNamesThePlanAndTheQuickestIsAdvised(s *session) {
	s.openFirstMatch("pulsoid")
	s.sees("Not sure? Choose “Use a personal token”.")
	s.wantNoScrolling("the ways")
	if text := s.text(); strings.Count(text, " plan") != 3 || strings.Index(text, "browser") > strings.Index(text, "token") {
		s.Error("the ways are:", text)
	}
	s.keys(fyne.KeyEscape)
	s.openFirstMatch("patreon") // Its personal token lasts a month.
	s.sees("Not sure? Choose “Sign in with the browser”.")
}

func aGoalThatWasGivenUpDoesNotFollowALaterSignIn(s *session) {
	s.playPulsoid()
	s.openFirstMatch("obs")
	s.sees("paid BRO plan")
	s.keys(fyne.KeyEscape)
	s.openFirstMatch("pulsoid")
	s.takeRoute("paste")
	s.goToLastStep()
	s.typeAndEnter(standin.PersonalToken)
	s.sees("Connected to Pulsoid")
	if s.Pages.Depth() != 1 {
		s.Error("it went on to", s.text())
	}
}

func theSearchFindsEachGoalInEveryLanguage(s *session) {
	defer words.Use("en")
	providers := providerItems(s.presets())
	for _, language := range []string{"en", "de", "es", "ja"} {
		words.Use(language)
		for search, want := range map[string]string{
			"obs": words.T("Heart rate in OBS"), "Bot": words.T("A token for my bot"),
			"pulsoid": "Pulsoid", "twitch": "Twitch", "nightbot": "Nightbot", "box": "Box",
		} {
			if got := searchItems(append(goalItems(), providers...), search)[0].provider.Name; got != want {
				s.Errorf("in %s, %q finds %q first, want %q", language, search, got, want)
			}
		}
	}
}

func theDemoIsNotTakenUnaskedAndLoginCanBeDeclined(s *session) {
	startHeartRateGoal(s.ui)
	s.sees("Connect Pulsoid")
	s.keys(fyne.KeyDown, fyne.KeyReturn)
	s.press("Add and copy address")
	s.until("the offer stands", func() bool { return s.snapshot.OffersLogin })
	s.sees("\nDone\n")
	s.focusOn("Done")
	s.keys(fyne.KeyUp, fyne.KeySpace)
	s.press("Done")
	s.until("the offer is answered", func() bool { return !s.snapshot.OffersLogin })
	if s.snapshot.Settings.StartAtLogin {
		s.Error("Tokentray starts at login, though that was unticked")
	}
}

func streamlabsLeadsToTheManualSetup(s *session) {
	screen := newOBSScreen(s.ui, s.snapshot.Feeds[0])
	s.Pages.Push(screen.page)
	if screen.showObstacle(&phrase.Error{Fault: control.OBSIsStreamlabs}) || s.Pages.IsOpen(screen.page) {
		s.Error("it goes on waiting for OBS")
	}
	s.sees("Drag the file")
}

func theHomeScreenOffersLoginUntilItIsAnswered(s *session) {
	s.press("Yes")
	s.until("the offer goes", func() bool { return s.snapshot.Settings.StartAtLogin && !s.shows("at login") })
}

func theLooksShowTheChosenColours(s *session) {
	editor := newStyleEditor(s.ui, control.Style{Color: "#00e5ff", TextColor: "#ffffff"})
	editor.onEdited = func(time.Duration) {}
	editor.lookSection()
	want := func(look int, hex string, shown bool) {
		s.Helper()
		if got := pixelsNear(editor.previews[look].picture.Image, kit.ParseColor(hex)); (got > 50) != shown {
			s.Errorf("look %d has %d pixels of %s", look, got, hex)
		}
	}
	for look := range 2 { // The number has no heart.
		want(look, "#00e5ff", true)
		want(look, control.DefaultStyle().Color, false)
	}
	editor.textColor.SetText("#8fe03a")
	for look := range 3 {
		want(look, "#8fe03a", true)
		want(look, "#ffffff", false)
	}
}

func pixelsNear(picture image.Image, wanted color.Color) (count int) {
	near := func(a, b uint32) bool { return max(a, b)-min(a, b) < 0x800 }
	r, g, b, _ := wanted.RGBA()
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if hasR, hasG, hasB, _ := picture.At(x, y).RGBA(); near(r, hasR) && near(g, hasG) && near(b, hasB) {
				count++
			}
		}
	}
	return count
}
