//go:build !nogui

package window

import (
	"context"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/assets"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
)

// botSession is a person with a bot, before the stand-in for Twitch, whose user has the login “login”.
type botSession struct {
	*session
	world  *standin.World
	path   string
	clicks int
}

// newBotSession saves Twitch's preset as a provider file whose addresses lead to the stand-in.
func newBotSession(t *testing.T, settings string) *botSession {
	b := &botSession{session: newSession(t), world: standin.New(), path: filepath.Join(t.TempDir(), ".env")}
	t.Cleanup(b.world.Close)
	relay := httptest.NewServer(&httputil.ReverseProxy{Transport: b.world.Transport(), Rewrite: func(r *httputil.ProxyRequest) {
		r.Out.URL, _ = url.Parse("https:/" + r.In.URL.RequestURI())
		r.Out.Host = r.Out.URL.Host
	}})
	t.Cleanup(relay.Close)
	preset, _ := assets.Files.ReadFile("providers/twitch.toml")
	folder := filepath.Join(b.client.Home, "providers")
	if err := os.MkdirAll(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	b.writeFile(filepath.Join(folder, "twitch.toml"), strings.ReplaceAll(string(preset), "https://", relay.URL+"/"))
	twitch := must(b.session, b.client, control.Describe, control.ProviderRef{Name: "twitch"})
	if !strings.HasPrefix(twitch.GuideURL, relay.URL) {
		t.Fatal("the file has not taken the preset's place, so requests would leave this computer")
	}
	b.writeFile(b.path, settings)
	return b
}

// connectBeforehand gives an account, and so an app that is remembered.
func (b *botSession) connectBeforehand(scopes ...string) {
	request := control.SignInRequest{Provider: control.ProviderRef{Name: "twitch"}, ClientID: standin.ClientID, Scopes: scopes}
	started := must(b.session, b.client, control.StartSignIn, request)
	if _, err := b.client.Await(b.Context(), started.ID, func(phrase.Text) {}); err != nil {
		b.Fatal(err)
	}
	b.until("the account", func() bool { return len(b.snapshot.Accounts) == 1 })
}

// start takes one click on the goal, and two in the file dialog.
func (b *botSession) start() {
	b.desktop = withDialog{b.person, func(context.Context) (string, error) { return b.path, nil }}
	startBotGoal(b.ui)
	b.clicks += 3
}

func (b *botSession) click(labels ...string) {
	b.Helper()
	for _, label := range labels {
		b.press(label)
		b.clicks++
	}
}

// finish wants the token and the client ID in the file, and the permissions on the feed's account.
func (b *botSession) finish(mostClicks int, scopes string) {
	b.Helper()
	b.sees("TWITCH_TOKEN=oauth:" + control.TokenMask + "\nTWITCH_CLIENT_ID=" + control.TokenMask)
	b.sees("Twitch user login")
	b.click("Add feed")
	b.sees("keeps TWITCH_TOKEN in .env up to date")
	b.sees("Start at login")
	b.click("Done")
	b.until("the feed", func() bool { return len(b.snapshot.Feeds) == 1 })
	_, rest, _ := strings.Cut(fileText(b.path), "TWITCH_TOKEN=oauth:")
	token, rest, _ := strings.Cut(rest, "\n")
	if !b.world.Accepts(token) || !strings.HasPrefix(rest, "TWITCH_CLIENT_ID="+standin.ClientID) {
		b.Errorf("the file holds %q", fileText(b.path))
	}
	a, _ := b.account(b.snapshot.Feeds[0].AccountID)
	if granted := strings.Join(slices.Sorted(slices.Values(a.Scopes)), " "); granted != scopes {
		b.Errorf("the account has %q, want %q", granted, scopes)
	}
	if b.clicks > mostClicks {
		b.Errorf("it took %d clicks, want at most %d", b.clicks, mostClicks)
	}
}

// wantInView fails for a text that the person would have to scroll to.
func (b *botSession) wantInView(texts ...string) {
	b.Helper()
	scroll := b.Pages.Top().Scroll
	for _, text := range texts {
		isInView := func(o object) bool {
			label, isLabel := o.(*widget.Label)
			top := b.placeOf(o).Y - b.placeOf(scroll).Y
			return isLabel && strings.Contains(label.Text, text) && top >= 0 && top+o.Size().Height <= scroll.Size().Height
		}
		if !slices.ContainsFunc(b.visible(), isInView) {
			b.Errorf("%q is out of view", text)
		}
	}
}

const (
	botSettings = "TWITCH_TOKEN=oauth:your_token\nTWITCH_CLIENT_ID=\n"
	chatScopes  = "chat:edit chat:read user:read:chat user:write:chat"
)

func TestABotWithANewAppTakesTwelveClicks(t *testing.T) {
	b := newBotSession(t, "# Needs chat:read and bits:read\n"+botSettings)
	b.clicks += 2 // Add, and Authorize at Twitch.
	b.start()
	b.click("Open in browser", "Next", "Copy", "Next")
	test.Type(b.Canvas.Focused(), standin.ClientID)
	b.click("Connect")
	b.finish(12, "bits:read chat:read user:read:chat")
}

func TestABotTakesTheAccountThatItsFileNamesInSixClicks(t *testing.T) {
	b := newBotSession(t, botSettings+"BOT_USERNAME=Login\n")
	b.connectBeforehand(strings.Fields(chatScopes)...)
	b.clicks++ // Add.
	b.start()
	b.finish(6, chatScopes)
}

func TestABotWhoseFileNamesAnotherUserIsOfferedASignInFirst(t *testing.T) {
	b := newBotSession(t, botSettings+"BOT_USERNAME=otherbot\n")
	b.connectBeforehand("bits:read")
	b.start()
	b.sees("Twitch user login. The file names a different user.")
	b.keys(fyne.KeyDown, fyne.KeyReturn)
	b.sees("“BOT_USERNAME” in this file names a different user")
	b.wantInView("names a different user", "These two lines will be")
	b.press("Change…")
	b.sees("Which account should the bot use?")
	b.world.Change(func(behaviour *standin.Behaviour) { behaviour.UserID = "4712" })
	b.keys(fyne.KeyReturn)
	b.clicks += 2 // Add, and Connect Twitch: a second user takes one click more than an account that is there.
	b.finish(7, chatScopes)
	if len(b.snapshot.Accounts) != 2 {
		t.Errorf("there are %d accounts", len(b.snapshot.Accounts))
	}
}

func TestAReconnectForAPermissionComesBackToTheBotsForm(t *testing.T) {
	b := newBotSession(t, botSettings)
	b.connectBeforehand("bits:read")
	b.start()
	b.click("Reconnect with that permission")
	b.sees("Connected to Twitch.")
	b.until("the warning goes", func() bool { return !b.shows("Reconnect with") })
	b.finish(6, "bits:read chat:edit chat:read")
}

func TestABotsAccountThatIsSignedOutSignsInOnTheWay(t *testing.T) {
	b := newBotSession(t, botSettings)
	b.connectBeforehand(strings.Fields(chatScopes)...)
	b.world.RevokeAll()
	if _, err := control.Refresh.Do(b.Context(), b.client, control.RefreshRequest{Account: "Twitch"}); err == nil {
		t.Fatal("the refresh worked")
	}
	b.until("the sign-in ends", func() bool { return b.snapshot.Accounts[0].State == control.NeedsSignIn })
	b.clicks++ // Add.
	b.start()
	b.finish(6, chatScopes)
}

func TestStreamingModeShowsNoLoginAndNoFolderOfABot(t *testing.T) {
	b := newBotSession(t, botSettings+"BOT_USERNAME=otherbot\n")
	b.connectBeforehand("chat:read")
	b.setStreaming(true)
	b.desktop = withDialog{b.person, func(context.Context) (string, error) {
		t.Error("the file dialog opened unasked")
		return "", nil
	}}
	seesNoName := func(text string) {
		b.sees(text)
		for _, name := range []string{"user login", "otherbot", "Stand-in account", filepath.Dir(b.path)} {
			if b.shows(name) {
				t.Errorf("%s shows in:\n%s", name, b.text())
			}
		}
	}
	startBotGoal(b.ui)
	b.drop(b.path)
	seesNoName("The file names a different user.")
	b.keys(fyne.KeyDown, fyne.KeyReturn)
	seesNoName("“BOT_USERNAME” in this file")
}

func TestABotWithNoFileOrAnUnclearOneHasAWayOn(t *testing.T) {
	s := sessionWithAccount(t)
	path := filepath.Join(t.TempDir(), ".env")
	startBotGoal(s.ui)
	s.enterPath(path)
	s.sees("does not exist")
	s.writeFile(path, "TOKEN=\n")
	s.enterPath(path)
	s.sees("Connect Twitch")
	s.keys(fyne.KeyDown, fyne.KeyDown, fyne.KeyReturn)
	s.sees("Raindrop")
	s.typeAndEnter("raindrop")
	s.sees("How would you like to connect?")

	s.Pages.Home()
	startBotGoal(s.ui)
	s.visibleOptions()[0].Press()
	s.sees("Which account should the bot use?")
	s.keys(fyne.KeyReturn)
	s.sees("Token address")
}

func TestATypedPathGetsItsKeySuggested(t *testing.T) {
	s := sessionWithAccount(t)
	first, second := filepath.Join(t.TempDir(), ".env"), filepath.Join(t.TempDir(), ".env")
	s.writeFile(first, "PORT=1\nBOT_TOKEN=\n")
	s.writeFile(second, "PORT=1\nACCESS_TOKEN=\n")
	form := newSettingsKeyForm(s.ui, s.snapshot.Accounts[0])
	s.Pages.Push(form.page)
	s.sees("DEMO_TOKEN")
	path := s.Canvas.Focused().(*kit.Entry)
	path.SetText(first)
	s.sees("BOT_TOKEN=" + control.TokenMask)
	path.SetText(second)
	s.sees("ACCESS_TOKEN=" + control.TokenMask)
	form.key.Entry.SetText("MINE")
	path.SetText(first)
	s.sees("MINE=" + control.TokenMask)
	if s.Canvas.Focused() != path {
		t.Error("the focus left the path")
	}
}
