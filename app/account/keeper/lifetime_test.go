package keeper

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestARepeatedTokenKeepsItsKnownExpiry(t *testing.T) {
	for _, lifetime := range []string{`,"expires_in":0`, ""} {
		withAccount(t, time.Minute, func(t *testing.T, w *world, id string) {
			expiry := w.keeper.Accounts()[0].ExpiresAt
			w.answerWith("/token", 200, `{"access_token":"A.g0.1"`+lifetime+`}`, always)
			time.Sleep(80 * time.Second)
			if token, err := w.keeper.Token(t.Context(), id, 0); err == nil || !w.keeper.Accounts()[0].ExpiresAt.Equal(expiry) {
				t.Errorf("got %q, expiring %v", token, w.keeper.Accounts()[0].ExpiresAt)
			}
			if sent := len(read(w, &w.requests)); sent > 15 {
				t.Errorf("it asked %d times", sent)
			}
			w.answerWith("/token", 0, "", 0)
			time.Sleep(maxRetry)
			w.wantToken(id, "A.g0.2")
		})
	}
}

func TestATokenThatComesExpiredIsRefreshedSoonAndThenEverLessOften(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.answerWith("/token", 200, `{"access_token":"late","expires_in":-3600}`, always)
		if err := w.refresh(id); err != nil {
			t.Fatal(err)
		}
		for _, step := range []struct {
			wait time.Duration
			sent int
		}{{25 * time.Second, 1}, {10 * time.Second, 2}, {time.Hour, 8}} {
			if time.Sleep(step.wait); len(read(w, &w.requests)) != step.sent {
				t.Errorf("after %v more it had asked %d times, want %d", step.wait, len(read(w, &w.requests)), step.sent)
			}
		}
	})
}

func TestANewTokenWithNoLifetimeIsAssumedToHaveTheLast(t *testing.T) {
	withAccount(t, 10*time.Minute, func(t *testing.T, w *world, _ string) {
		// The repeat's short lifetime is what was left of a token, and says nothing of the next.
		w.answerWith("/token", 200, `{"access_token":"A.g0.1","expires_in":60}`, 1)
		w.change(func() { w.grants["g0"].habit = omitsLifetimes })
		time.Sleep(11 * time.Minute)
		w.restart()
		time.Sleep(30 * time.Minute)
		if a := w.keeper.Accounts()[0]; a.ExpiresAt.Sub(a.IssuedAt) != 10*time.Minute || a.Expired(time.Now()) {
			t.Errorf("got %+v", a)
		}
	})
}

func TestARefreshTokenIsNeverSentBeforeItsTime(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		// The provider's clock is a day ahead of ours. The middle part doubles as the name of the world's grant.
		issued := time.Now().Add(24 * time.Hour).Unix()
		claims := base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, `{"iat":%d,"nbf":%d}`, issued, issued+3540))
		w.change(func() { w.grants[claims], w.grants["g0"].id = w.grants["g0"], claims })
		w.answerWith("/token", 200, `{"access_token":"early","expires_in":3600,"refresh_token":"R.`+claims+`.1"}`, 1)
		if err := w.refresh(id); err != nil {
			t.Fatal(err)
		}
		time.Sleep(58 * time.Minute)
		w.restart()
		if err := w.refresh(id); err == nil || !strings.Contains(err.Error(), "does not allow a refresh before ") {
			t.Errorf("a refresh by hand gave %v", err)
		}
		if _, err := w.keeper.Token(t.Context(), id, 30*time.Minute); err == nil {
			t.Error("a token was handed out for longer than it lasts")
		}
		w.want(control.Connected, 1, 0)
		time.Sleep(62 * time.Second)
		w.want(control.Connected, 2, 0)
	})
}

func TestWhereTokensAlwaysRotateASpentOneIsNotKept(t *testing.T) {
	withProvider(t, "refresh_always_rotates = true\n", func(_ *testing.T, w *world, id string) {
		w.answerWith("/token", 200, `{"access_token":"last","expires_in":3600}`, 1)
		time.Sleep(90 * time.Minute)
		w.wantToken(id, "last")
		w.want(control.Connected, 1, 1)
		time.Sleep(5 * time.Hour)
		w.want(control.NeedsSignIn, 1, 2)
	})
}

func TestAReconnectInheritsNoLifetime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		id := w.connect(time.Hour, "")
		if a, err := w.admit(withSecret(""), auth.Token{Access: "lasting"}, id); err != nil || !a.ExpiresAt.IsZero() {
			t.Errorf("got %+v and %v", a, err)
		}
	})
}

func TestWhereTokensAlwaysRotateADroppedOneIsRetriedOnlyWhileThatIsForgiven(t *testing.T) {
	withProvider(t, "refresh_always_rotates = true\n", func(t *testing.T, w *world, id string) {
		w.change(func() { w.grants["g0"].grace, w.weather = graceWindow, lostReplies })
		start := time.Now()
		_ = w.refresh(id) // Its reply is lost.
		w.setWeather(noDNS)
		time.Sleep(30 * time.Second)
		w.restart()
		time.Sleep(10 * time.Minute)
		w.setWeather(fine)
		time.Sleep(2 * time.Hour)
		w.want(control.NeedsSignIn, -1, 1)
		requests := read(w, &w.requests)
		if last := requests[len(requests)-1].Sub(start); len(requests) < 3 || last > graceWindow {
			t.Errorf("the last of %d requests left after %v", len(requests), last)
		}
	})
}
