package status

import (
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

// desk is a running teller with a tray, and the person in front of it.
type desk struct {
	*Teller
	start time.Time

	mu        sync.Mutex
	facts     Facts
	gameLasts time.Duration
	isMuted   bool
	said      []string
	saidAfter []time.Duration
	changes   int
}

func atADesk(t *testing.T, test func(*testing.T, *desk)) {
	synctest.Test(t, func(t *testing.T) {
		d := &desk{start: time.Now()}
		d.Teller = &Teller{
			Facts: func() (facts Facts) {
				d.with(func() { facts = d.facts })
				return facts
			},
			Audience: func() (isWanted, _ bool) {
				d.with(func() { isWanted = !d.isMuted })
				return isWanted, false
			},
			OnChange: func() { d.with(func() { d.changes++ }) }, ShowWindow: func(control.ShowRequest) bool { return true },
			WindowIsOpen: func() bool { return false },
			Notifier:     d, Translate: phrase.Text.String,
		}
		defer d.Start()()
		time.Sleep(time.Minute)
		synctest.Wait() // A look is due at this very moment, and would race with the test's first change.
		d.with(func() { d.start = time.Now() })
		test(t, d)
	})
}

func (d *desk) with(use func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	use()
}

func (d *desk) Notify(title, text string) {
	d.with(func() {
		d.said, d.saidAfter = append(d.said, title+": "+text), append(d.saidAfter, time.Since(d.start))
	})
}

func (d *desk) NotifyWithClick(title, text string, _ func()) { d.Notify(title, text) }

func (d *desk) PersonIsAvailable() (is bool) {
	d.with(func() { is = time.Since(d.start) >= d.gameLasts })
	return is
}

// hold has the facts stand for a time, and returns how much has been said by then.
func (d *desk) hold(facts Facts, span time.Duration) (said int) {
	d.with(func() { d.facts = facts })
	d.Changed()
	time.Sleep(span)
	synctest.Wait()
	d.with(func() { said = len(d.said) })
	return said
}

func signedOut(count int) (facts Facts) {
	for i := range count {
		facts.Accounts = append(facts.Accounts, control.Account{
			ID: strconv.Itoa(i), Name: "Acme", Concern: control.Ended, Problem: phrase.Given("Reconnect."), Mend: control.MendReconnect,
		})
	}
	return facts
}

func withFeeds(feeds ...control.Feed) Facts {
	return Facts{Vault: vault.Status{State: vault.Open}, Accounts: []control.Account{{ID: "a", Name: "Acme"}}, Feeds: feeds}
}

func stoppedFile(path string) control.Feed {
	return control.Feed{ID: path, AccountID: "a", Path: path, State: control.FeedStopped, Problem: phrase.Given("Gone.")}
}

func TestAProblemIsRepeatedUntilItIsSeenOrMended(t *testing.T) {
	t.Parallel()
	const minute, always = time.Minute, 100 * time.Hour
	for name, c := range map[string]struct {
		game, trouble, window time.Duration
		want                  []time.Duration
	}{
		"ever less often":           {0, always, 2 * time.Hour, []time.Duration{0, 15 * minute, 45 * minute, 105 * minute}},
		"as soon as the game ends":  {3 * minute, always, 10 * minute, []time.Duration{0, 3 * minute}},
		"not for an hour of a game": {always, always, time.Hour, []time.Duration{0}},
		"though no game ever ends":  {always, always, 2 * time.Hour, []time.Duration{0, time.Hour + 2*lookEvery}},
		"not once it is mended":     {0, 20 * minute, 10 * time.Hour, []time.Duration{0, 15 * minute}},
		"not once it is seen":       {0, always, minute, []time.Duration{0}},
	} {
		atADesk(t, func(t *testing.T, d *desk) {
			d.with(func() { d.gameLasts = c.game })
			if d.hold(signedOut(1), min(c.trouble, c.window)); c.trouble < c.window {
				d.hold(Facts{}, c.window-c.trouble)
			}
			d.Seen()
			d.hold(d.Facts(), 24*time.Hour)
			isNear := func(a, b time.Duration) bool { return (a - b).Abs() < time.Second }
			if !slices.EqualFunc(d.saidAfter, c.want, isNear) {
				t.Errorf("%s: said after %v, want %v", name, d.saidAfter, c.want)
			}
		})
	}
}

func TestANewerProblemReplacesTheReminder(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		newer := signedOut(1)
		newer.Accounts[0].Concern, newer.Accounts[0].Problem = control.Held, phrase.Given("Newer.")
		d.hold(signedOut(1), time.Minute)
		d.hold(newer, firstReminderAfter+time.Minute)
		if want := []string{"Acme: Reconnect.", "Acme: Newer.", "Acme: Newer."}; !slices.Equal(d.said, want) {
			t.Errorf("said %q", d.said)
		}
	})
}

func TestAFeedIsToldOfEachTimeThatItStaysStopped(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		one, other := stoppedFile("/srv/mybot/.env"), stoppedFile("/srv/otherbot/.env")
		for i, step := range []struct {
			facts Facts
			lasts time.Duration
			said  int
		}{
			{withFeeds(one), grace - time.Second, 0}, {withFeeds(), time.Hour, 0},
			{withFeeds(one), grace + time.Second, 1}, {withFeeds(one), time.Minute, 1},
			{withFeeds(one, other), time.Minute, 2}, {withFeeds(), time.Hour, 2}, {withFeeds(one), time.Minute, 3},
		} {
			if said := d.hold(step.facts, step.lasts); said != step.said {
				t.Fatalf("step %d: said %q", i, d.said)
			}
		}
		if d.said[0] != "Acme: The feed mybot/.env has stopped. Gone." || !strings.Contains(d.said[1], "otherbot/.env") {
			t.Errorf("said %q", d.said)
		}
	})
}

func TestAPulseThatStopsIsSaidOnceWhateverTheScenesDo(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		live := control.Feed{ID: "1", AccountID: "a", State: control.FeedWorking, Showing: true}
		lost := live
		lost.State, lost.Cause, lost.Problem = control.FeedStopped, control.ByPulse, control.PulseNoData.Problem()
		second, hidden := lost, lost
		second.ID, hidden.State, hidden.Showing = "2", control.FeedWaiting, false
		for i, step := range []struct {
			facts Facts
			said  int
		}{
			{withFeeds(hidden), 0}, {withFeeds(lost, second), 1}, {withFeeds(hidden), 1}, {withFeeds(lost), 1},
			{withFeeds(live), 1}, {withFeeds(lost), 2},
		} {
			if said := d.hold(step.facts, 5*time.Hour); said != step.said {
				t.Fatalf("step %d: said %q", i, d.said)
			}
		}
	})
}

func TestTurningNotificationsOffStopsThemAndTheirReminders(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		d.hold(signedOut(1), time.Minute)
		d.with(func() { d.isMuted = true })
		if d.hold(signedOut(2), 24*time.Hour) != 1 {
			t.Errorf("said %q", d.said)
		}
	})
}

func TestManyProblemsAtOnceAreSummedUp(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		if d.hold(signedOut(20), time.Minute) != mostAtOnce+1 || d.said[mostAtOnce] != "Tokentray: There are 17 more problems." {
			t.Errorf("said %q", d.said)
		}
	})
}

func TestAKeyringHasTimeToStart(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		missing := Facts{Vault: vault.Status{State: vault.NoKeyring, Advice: phrase.Given("Start it.")}}
		if early := d.hold(missing, keyringPatience-time.Second); early != 0 || d.hold(missing, 2*time.Second) != 1 {
			t.Errorf("said %q after %v", d.said, d.saidAfter)
		}
	})
}

func TestClientsHearOfWhatTimeAloneHasChangedAndOfNothingElse(t *testing.T) {
	t.Parallel()
	atADesk(t, func(t *testing.T, d *desk) {
		d.with(func() { d.facts = withFeeds(stoppedFile("/a")) })
		time.Sleep(lookEvery + grace + time.Second)
		synctest.Wait()
		said := len(d.said)
		if d.hold(d.Facts(), time.Hour); said != 1 || d.changes != 1 {
			t.Errorf("%d were said in time, and clients heard of %d changes", said, d.changes)
		}
	})
}
