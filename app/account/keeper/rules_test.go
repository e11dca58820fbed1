package keeper

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// withAccount runs a test on a world with one account, and fails it on any violation.
func withAccount(t *testing.T, lifetime time.Duration, test func(t *testing.T, w *world, id string)) {
	withAccountIn(t, newWorld, lifetime, test)
}

func withAccountIn(t *testing.T, create func(*testing.T) *world, lifetime time.Duration, test func(*testing.T, *world, string)) {
	synctest.Test(t, func(t *testing.T) {
		w := create(t)
		test(t, w, w.connect(lifetime, ""))
		for _, violation := range read(w, &w.violations) {
			t.Error(violation)
		}
	})
}

func (w *world) refresh(id string) error {
	return w.keeper.Refresh(w.t.Context(), control.RefreshRequest{Account: id})
}

func (w *world) wantToken(id, want string) {
	w.t.Helper()
	if got, err := w.keeper.Token(w.t.Context(), id, 0); got != want {
		w.t.Errorf("the token is %q (%v), want %q", got, err, want)
	}
}

func (w *world) want(state control.AccountState, requests, alerts int) {
	w.t.Helper()
	synctest.Wait()
	got, sent, told := w.keeper.Accounts()[0].State, len(read(w, &w.requests)), w.reader.Told()
	if got != state || requests >= 0 && sent != requests || len(told) != alerts {
		w.t.Errorf("%s after %d requests, with the alerts %q; want %s, %d and %d alerts", got, sent, told, state, requests, alerts)
	}
}

func (w *world) setWeather(sky weather) { w.change(func() { w.weather = sky }) }

func TestCallersShareOneRefresh(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		var callers sync.WaitGroup
		for range 20 {
			callers.Go(func() {
				if err := w.refresh(id); err != nil {
					t.Error(err)
				}
				w.wantToken(id, "A.g0.2")
			})
		}
		callers.Wait()
		w.want(control.Connected, 1, 0)
	})
}

func TestALateResultUndoesNeitherARemovalNorAReconnect(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		go w.refresh(id) //nolint:errcheck // It is overtaken.
		synctest.Wait()
		w.connect(time.Hour, id)
		time.Sleep(time.Second)
		w.restart()
		w.wantToken(id, "A.g1.1")

		go w.refresh(id) //nolint:errcheck // It is overtaken.
		synctest.Wait()
		err := w.keeper.Remove(t.Context(), control.RemoveRequest{Account: id})
		time.Sleep(time.Second)
		if w.restart(); err != nil || len(w.keeper.Accounts()) != 0 {
			t.Errorf("the account came back; %v", err)
		}
	})
}

func TestNobodySeesAPairBeforeItIsSaved(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.change(func() { w.writeTime = time.Second })
		go w.refresh(id) //nolint:errcheck // The token shows the result.
		time.Sleep(700 * time.Millisecond)
		if token, _ := w.keeper.Current(id); token != "A.g0.1" {
			t.Errorf("%s was visible during its save", token)
		}
		w.wantToken(id, "A.g0.2")
	})
}

func TestAPairThatCannotBeSavedIsServedAndSavedLater(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.change(func() { w.savesFail = true })
		if err := w.refresh(id); err != nil || w.keeper.Flush() {
			t.Fatalf("got %v, or the pair counts as saved", err)
		}
		time.Sleep(time.Minute)
		w.wantToken(id, "A.g0.2")
		w.want(control.Connected, 1, 1)
		if problem := w.keeper.Accounts()[0].Problem.String(); !strings.Contains(problem, "disk is full") {
			t.Errorf("the card says %q", problem)
		}
		if err := w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, Name: new("other")}); err == nil || w.keeper.Accounts()[0].Name != "Acme" {
			t.Error("a rename that was not saved took effect")
		}
		w.change(func() { w.savesFail = false })
		time.Sleep(5 * time.Second)
		if saved, _ := w.Read("accounts/" + id); !strings.Contains(string(saved), "R.g0.2") || w.keeper.Accounts()[0].Problem != nil {
			t.Error("the pair was not saved unaided")
		}
	})
}

func TestANightOfPassingFaultsIsToldOnceAndLosesNothing(t *testing.T) {
	for _, sky := range []weather{noDNS, blackHole, captivePortal, serverFault, rateLimited} {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			w.connect(time.Hour, "")
			w.setWeather(sky)
			time.Sleep(59 * time.Minute)
			w.wantToken(id, "A.g0.1")
			w.want(control.Retrying, -1, 0)
			time.Sleep(8 * time.Hour)
			if _, err := w.keeper.Token(t.Context(), id, 0); faultOf(err) != phrase.Failed {
				t.Errorf("an expired token gave %v", err)
			}
			w.setWeather(fine)
			time.Sleep(time.Minute)
			w.want(control.Connected, -1, 1)
		})
	}
}

func TestRetryAfterIsObeyedEvenForACallerWhoNeedsAToken(t *testing.T) {
	withAccount(t, time.Minute, func(t *testing.T, w *world, id string) {
		w.change(func() { w.weather, w.retryAfter = rateLimited, 10*time.Minute })
		for range 10 {
			time.Sleep(time.Minute)
			if _, err := w.keeper.Token(t.Context(), id, 0); err == nil {
				t.Fatal("an expired token was handed out")
			}
		}
		w.want(control.Retrying, 1, 1)
		w.setWeather(fine)
		time.Sleep(35 * time.Second)
		w.want(control.Connected, 2, 1)
	})
}

func TestARefusalIsRememberedAndSaidAgainAfterARestart(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.change(func() { w.grants["g0"].revoked = true })
		time.Sleep(2 * time.Hour)
		w.restart()
		time.Sleep(48 * time.Hour)
		if _, err := w.keeper.Token(t.Context(), id, 0); faultOf(err) != control.SignInNeeded {
			t.Errorf("got %v", err)
		}
		w.want(control.NeedsSignIn, 1, 2)
		if err := w.refresh(id); faultOf(err) != control.SignInNeeded {
			t.Errorf("the person's own refresh gave %v", err)
		}
		w.want(control.NeedsSignIn, 2, 2)
	})
}

func TestARefusedClientKeepsItsRefreshToken(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.setWeather(noDNS)
		time.Sleep(2 * time.Hour)
		w.change(func() { w.weather, w.requests = wrongClient, nil })
		time.Sleep(24 * time.Hour)
		w.want(control.Retrying, -1, 2)
		if sent := len(read(w, &w.requests)); sent > 40 {
			t.Errorf("a wrong secret was sent %d times in a day", sent)
		}
		w.setWeather(fine)
		if err := w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, ClientSecret: new("right")}); err != nil {
			t.Error(err)
		}
		w.wantToken(id, "A.g0.2")
	})
}

func TestALostReplyIsRetriedWithinTheGracePeriodAheadOfOtherWork(t *testing.T) {
	withAccount(t, 24*time.Hour, func(t *testing.T, w *world, id string) {
		for range 200 {
			w.connect(time.Hour, "")
		}
		time.Sleep(54*time.Minute + time.Second)
		w.change(func() { w.grants["g0"].grace, w.weather = 5*time.Second, lostReplies })
		go w.refresh(id) //nolint:errcheck // Its reply is lost.
		synctest.Wait()
		w.setWeather(fine)
		time.Sleep(5 * time.Second)
		w.wantToken(id, "A.g0.3")
	})
}

func TestRefreshComesAtTheStatedMargin(t *testing.T) {
	const day = 24 * time.Hour
	for lifetime, want := range map[time.Duration]time.Duration{
		20 * time.Second: 10 * time.Second, 2 * time.Minute: 90 * time.Second, time.Hour: 54 * time.Minute, 14 * day: 13 * day, 0: 50 * time.Minute,
	} {
		withAccountIn(t, newQuietWorld, lifetime, func(t *testing.T, w *world, _ string) {
			start := time.Now()
			time.Sleep(want + time.Second)
			if got := read(w, &w.requests); !slices.Equal(got, []time.Time{start.Add(want)}) {
				t.Errorf("a lifetime of %v was refreshed at %v", lifetime, got)
			}
		})
	}
}

func TestAfterSleepTheBackgroundWaitsButACallerDoesNot(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		other := w.connect(time.Hour, "")
		synctest.Wait()
		w.change(func() { w.slept += 3 * time.Hour })
		if _, err := w.keeper.Current(other); err == nil {
			t.Error("an expired token shows as valid")
		}
		w.wantToken(id, "A.g0.2")
		time.Sleep(4 * time.Second)
		w.want(control.Connected, 1, 0)
		time.Sleep(2 * time.Second)
		w.want(control.Connected, 2, 0)
	})
}

func TestAClockSetBackDoesNotLengthenALifetime(t *testing.T) {
	for _, whileRunning := range []bool{true, false} {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			time.Sleep(10 * time.Minute)
			if !whileRunning {
				w.keeper.Stop()
			}
			w.change(func() { w.clockError = -5 * time.Hour })
			w.restart()
			time.Sleep(45 * time.Minute)
			w.want(control.Connected, 1, 0)
			w.wantToken(id, "A.g0.2")
		})
	}
}

func TestWithAutomaticRefreshOffOnlyACallerRefreshes(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		if err := w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, AutoRefresh: new(false)}); err != nil {
			t.Fatal(err)
		}
		time.Sleep(5 * time.Hour)
		w.want(control.Connected, 0, 0)
		w.wantToken(id, "A.g0.2")
	})
}

func TestMinValidRefreshesOnceAndThenSaysWhatIsPossible(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		time.Sleep(40 * time.Minute)
		if token, err := w.keeper.Token(t.Context(), id, 30*time.Minute); token != "A.g0.2" {
			t.Errorf("got %q and %v", token, err)
		}
		for range 5 {
			if _, err := w.keeper.Token(t.Context(), id, 2*time.Hour); err == nil || !strings.Contains(err.Error(), "valid for only") {
				t.Errorf("got %v", err)
			}
			time.Sleep(time.Minute)
		}
		w.want(control.Connected, 2, 0)
	})
}

func TestStoppingLetsARefreshInFlightFinish(t *testing.T) {
	withAccount(t, time.Hour, func(_ *testing.T, w *world, id string) {
		w.change(func() { w.latency = 20 * time.Second })
		go w.refresh(id) //nolint:errcheck // The token shows the result.
		synctest.Wait()
		w.restart()
		w.wantToken(id, "A.g0.2")
	})
}

func TestRoutineNeverCrowdsAFaultOutOfTheHistory(t *testing.T) {
	withAccount(t, 15*time.Minute, func(t *testing.T, w *world, id string) {
		w.setWeather(serverFault)
		time.Sleep(time.Hour)
		w.setWeather(fine)
		time.Sleep(72 * time.Hour)
		details, _ := w.keeper.Details(id)
		var got []string
		for _, entry := range details.History {
			got = append(got, strings.Split(entry.Text.String(), ".")[0])
		}
		if want := []string{"Connected", "Refresh failed", "Refreshed", "Refreshed"}; !slices.Equal(got, want) {
			t.Errorf("the history is %q", got)
		}
	})
}

func TestValidationComesAtStartSoonAfterAFailureAndThenAtItsInterval(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += "[validate]\nurl = 'https://acme.example/validate'\nevery = '1h'"
		w.connect(24*time.Hour, "")
		w.change(func() { w.weather, w.validations = noDNS, nil })
		start := time.Now()
		w.restart()
		time.Sleep(time.Minute)
		w.setWeather(fine)
		time.Sleep(130 * time.Minute)
		var want []time.Time
		for _, seconds := range []time.Duration{0, 2, 6, 14, 30, 62, 3662, 7262} {
			want = append(want, start.Add(seconds*time.Second))
		}
		if got := read(w, &w.validations); !slices.Equal(got, want) {
			t.Errorf("it asked at %v", got)
		}
		w.want(control.Connected, 0, 0)
	})
}
