//go:build !nogui

package window

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
)

// healthy is a snapshot of accounts a1, a2 and so on, each with a heart rate.
func healthy(accounts int) control.Snapshot {
	s := control.Snapshot{Vault: vault.Status{State: vault.Open}, HasTray: true, Verdict: control.Verdict{Ready: true}}
	for i := range accounts {
		name := fmt.Sprint("a", i+1)
		s.Accounts = append(s.Accounts, control.Account{
			ID: name, Name: name, ProviderName: "Acme", State: control.Connected, HeartRate: true,
			NextRefresh: time.Now().Add(54*time.Minute - time.Second), ExpiresAt: time.Now().Add(time.Hour),
		})
	}
	return s
}

func problemOf(account, feed, subject, detail string, fix control.Fix) control.Problem {
	return control.Problem{
		AccountID: account, FeedID: feed, Subject: phrase.Given(subject), Detail: phrase.Given(detail), Fix: fix, Stopped: true,
	}
}

func sessionShowing(t *testing.T, mux *http.ServeMux, snapshot control.Snapshot) *session {
	s := newSessionBefore(t, mux)
	s.main.apply(snapshot)
	return s
}

// wantShown fails at once, where sees would wait for a keeper.
func (s *session) wantShown(texts ...string) {
	s.Helper()
	for _, text := range texts {
		if !strings.Contains(s.text(), text) {
			s.Errorf("%q is missing from:\n%s", text, s.text())
		}
	}
}

func (s *session) wantGone(text string) {
	s.Helper()
	if strings.Contains(s.text(), text) {
		s.Errorf("%q is in:\n%s", text, s.text())
	}
}

// row returns the row of the account or the feed whose name begins so.
func (s *session) row(name string) (found *homeRow) {
	s.Helper()
	s.until("a row called "+name, func() bool {
		for _, o := range s.visible() {
			if r, isRow := o.(*homeRow); isRow && strings.HasPrefix(r.face.name, name) {
				found = r
				return true
			}
		}
		return false
	})
	return found
}

// openRow does what a click on the row does, without waiting out the guard against double clicks.
func (s *session) openRow(name string) {
	s.Helper()
	r := s.row(name)
	r.list.open(r.item)
}

func TestEightAccountsFitTheWindowUnderTheOfferToStartAtLogin(t *testing.T) {
	snapshot := healthy(8)
	snapshot.OffersLogin = true
	s := sessionShowing(t, http.NewServeMux(), snapshot)
	s.wantShown("Ready\n", "renews in 53 min", "Add to OBS", "Start Tokentray at login?")
	last := s.row("a8")
	if bottom, room := last.Size().Height+s.placeOf(last).Y, s.Canvas.Size().Height; bottom > room-14 || room > 660 {
		t.Errorf("the last row ends at %v of %v", bottom, room)
	}
}

func TestTheWorstProblemComesFirstWithItsButtonAndLeadsToTheOthers(t *testing.T) {
	mux, saved := http.NewServeMux(), make(chan string, 1)
	control.Save.Handle(mux, func(_ context.Context, id string) (control.None, error) {
		saved <- id
		return control.None{}, nil
	})
	snapshot := healthy(40)
	snapshot.Accounts[36].Mend = control.MendSave
	snapshot.Feeds = []control.Feed{{ID: "f", AccountID: "a40", Kind: control.FeedURL, State: control.FeedStopped}}
	snapshot.Verdict = control.Verdict{Problems: []control.Problem{
		problemOf("a37", "", "a37", "The disk is full.", control.FixAccount),
		problemOf("a40", "f", "The address", "The port is taken.", control.FixFeed),
	}}
	s := sessionShowing(t, mux, snapshot)
	s.wantShown("a37: Not saved", "The disk is full.")
	s.wantGone("Ready")
	s.press("Save now")
	if id := s.next(saved); id != "a37" {
		t.Errorf("%s was saved", id)
	}
	s.press("Show all 2 problems")
	s.wantShown("The disk is full.", "The port is taken.")
	s.press("Fix feed")
	s.wantShown("Copy address")
	s.Pages.Back()
	s.main.apply(healthy(40))
	s.wantShown("Ready\n")
}

func TestAProblemShowsThoughThereIsNoAccount(t *testing.T) {
	snapshot := healthy(0)
	snapshot.Verdict = control.Verdict{Problems: []control.Problem{{Text: phrase.Given("A file is damaged."), Fix: control.FixCheck}}}
	s := sessionShowing(t, http.NewServeMux(), snapshot)
	s.wantShown("A file is damaged.", "Check this computer")
	s.main.apply(healthy(0))
	s.wantGone("A file is damaged.")
}

func withFeeds() control.Snapshot {
	s := healthy(2)
	warnings := []control.Warning{
		{Text: phrase.Given("The token changes."), IsFact: true},
		{Text: phrase.Given("The bot cannot sign in without chat:read."), Scopes: []string{"chat:read"}},
	}
	s.Feeds = []control.Feed{
		{ID: "1", AccountID: "a2", Kind: control.FeedURL, Label: phrase.Given("Bot"), State: control.FeedWorking, Warnings: warnings},
		{ID: "2", AccountID: "a1", Kind: control.FeedOverlay, Label: phrase.Given("Heart"), State: control.FeedWorking, Showing: true},
		{ID: "3", AccountID: "a1", Kind: control.FeedOverlay, Label: phrase.Given("Graph"), State: control.FeedWaiting},
		{ID: "4", AccountID: "a2", Kind: control.FeedURL, Label: phrase.Given("Mod"), State: control.FeedStopped},
	}
	return s
}

func TestFeedsStandUnderTheirAccountWithTheirStatesAndOpenByKeyboard(t *testing.T) {
	s := sessionShowing(t, http.NewServeMux(), withFeeds())
	s.wantShown("Heart\nShowing now\nGraph\nNot showing\nA\na2\n", "Bot\nWarning\nThe bot cannot sign in without chat:read.\nMod\nStopped\n")
	if first, second := s.row("a1").face.action, s.row("a2").face.action; first != "" || second != "Add to OBS" {
		t.Errorf("the account with overlays offers %q, and the one without %q", first, second)
	}
	s.Pages.Search()
	s.keys(fyne.KeyDown, fyne.KeyEnd, fyne.KeyReturn)
	s.wantShown("Token address", "Copy address")
}

func TestNothingIsGreenOnceTheKeeperHasGone(t *testing.T) {
	s := sessionShowing(t, http.NewServeMux(), withFeeds())
	s.main.banners.showKeeperGone()
	s.wantShown("Not ready", "Heart\nStopped")
}

func TestARightClickOpensTheMenuWithTest(t *testing.T) {
	s := sessionShowing(t, http.NewServeMux(), healthy(1))
	s.wantGone("Test")
	test.TapSecondary(s.row("a1"))
	s.wantShown("Test\n", "Remove…")
}

func TestAHealthyRowChangesOnceAMinute(t *testing.T) {
	line, now := homeLine{account: &healthy(1).Accounts[0]}, time.Now()
	faces := map[rowFace]bool{}
	for second := range 600 {
		faces[line.face(control.Pulse{}, now.Add(time.Duration(second)*time.Second))] = true
	}
	if len(faces) < 10 || len(faces) > 11 {
		t.Errorf("it has %d faces in ten minutes", len(faces))
	}
}

func TestALongListKeepsOnlyTheRowsInViewAndUpdatesThose(t *testing.T) {
	s := sessionShowing(t, http.NewServeMux(), healthy(1000))
	list := s.row("a1").list
	s.Canvas.Focus(list.rows)
	s.keys(fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyEnd)
	s.Canvas.Unfocus()
	s.Pages.Tick()
	later := healthy(1000)
	for i := range later.Accounts {
		later.Accounts[i].NextRefresh = time.Time{}
	}
	s.main.apply(later)
	s.wantShown("a1000\nends in 59 min")
	s.wantGone("renews in")
	if len(list.showing) > 15 {
		t.Errorf("%d rows are kept", len(list.showing))
	}
}

func TestNoRowShowsAnEmailAddress(t *testing.T) {
	const address = "luna@example.com"
	for _, a := range []control.Account{
		{Name: "Box", Identity: address},
		{Name: "Luna", Identity: "Luna"},
		{Name: address, Identity: address},
	} {
		a.ScreenName, a.ProviderName, a.Email = "Box", "Box", address
		if face := accountFace(a.Shown(false), control.Pulse{}, time.Now()); strings.Contains(face.name+face.about, "@") {
			t.Errorf("the row shows %q and %q", face.name, face.about)
		}
	}
}

func TestEveryWayToQuitAsksWhileAnOverlayIsOnAir(t *testing.T) {
	mux, quit := http.NewServeMux(), make(chan string, 9)
	control.Quit.Handle(mux, func(context.Context, control.None) (control.None, error) {
		quit <- "quit"
		return control.None{}, nil
	})
	s := sessionShowing(t, mux, withFeeds())
	ctrlQ := &desktop.CustomShortcut{KeyName: fyne.KeyQ, Modifier: fyne.KeyModifierShortcutDefault}
	byKeys := func() { s.row("a1").list.rows.TypedShortcut(ctrlQ) }
	for _, way := range []func(){
		byKeys,
		func() { s.main.handle(control.Event{Show: &control.ShowRequest{AskToQuit: true}}) },
		func() { s.Pages.Push(settingsPage(s.ui)); s.press("Quit Tokentray") },
	} {
		way()
		if cancel, _ := s.Canvas.Focused().(*kit.Button); cancel == nil || cancel.Text != "Cancel" {
			t.Fatalf("nothing was asked:\n%s", s.text())
		}
		s.press("Quit")
		s.next(quit)
	}
	s.Pages.Home()
	s.main.apply(healthy(1))
	byKeys()
	s.next(quit)
}

func TestRemoveTellsApartTheFilesThatItRestores(t *testing.T) {
	mux, snapshot := http.NewServeMux(), healthy(1)
	var replaced []control.Replaced
	for _, label := range []string{"mybot/.env", "other/.env"} {
		feed := control.Feed{ID: label, AccountID: "a1", Path: "/bots/" + label, Label: phrase.Given(label)}
		snapshot.Feeds = append(snapshot.Feeds, feed)
		replaced = append(replaced, control.Replaced{ID: label, AccountID: "a1", Path: feed.Path, Key: "TOKEN", InUse: true})
	}
	control.ListReplaced.Handle(mux, func(context.Context, control.None) ([]control.Replaced, error) { return replaced, nil })
	control.Details.Handle(mux, func(context.Context, string) (none control.AccountDetails, _ error) { return none, nil })
	s := sessionShowing(t, mux, snapshot)
	askToRemove(s.ui, snapshot.Accounts[0])
	s.sees("Remove “a1”?")
	s.wantShown("TOKEN in mybot/.env", "TOKEN in other/.env")
}
