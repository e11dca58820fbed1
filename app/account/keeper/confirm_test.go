package keeper

import (
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
)

// withGrant is withAccount for a provider with that file's ending, and that grant.
func withGrant(t *testing.T, ending string, g serverGrant, test func(w *world, id string)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += ending
		test(w, w.connectTo(&g, ""))
		for _, violation := range read(w, &w.violations) {
			t.Error(violation)
		}
	})
}

func TestAKillAfterTheRotationIsFoundOutAtTheNextStart(t *testing.T) {
	t.Parallel()
	pulsoid := serverGrant{lifetime: time.Hour, endsOldToken: true, habit: refusesBarely}
	withGrant(t, validates, pulsoid, func(w *world, id string) {
		w.change(func() { w.killAt = rotated })
		_ = w.refresh(id) // It is cut short.
		w.kill(time.Minute)
		if a, _ := w.keeper.Account(id); a.State == control.Connected {
			w.t.Error("it shows as connected")
		}
		w.wantToken(id, "")
		time.Sleep(3 * doubtSpan)
		w.wantProblem(control.MendReconnect, "reply to an earlier refresh was lost")
	})
}

func TestAfterAKillTheRetryComesWithinTheGraceAtAProviderWithNoCheck(t *testing.T) {
	t.Parallel()
	withGrant(t, "", serverGrant{lifetime: time.Hour, grace: 30 * time.Second}, func(w *world, id string) {
		w.change(func() { w.killAt = saving })
		_ = w.refresh(id) // It is cut short.
		w.kill(20 * time.Second)
		time.Sleep(time.Minute)
		w.wantToken(id, "A.g0.3")
		w.restart()
		w.want(control.Connected, 2, 0)
	})
}

func TestARefusalAfterALostReplySaysThatTheReplyWasLost(t *testing.T) {
	t.Parallel()
	withGrant(t, "", serverGrant{lifetime: time.Hour}, func(w *world, id string) {
		w.setWeather(lostReplies)
		_ = w.refresh(id) // Its reply is lost.
		w.setWeather(noDNS)
		w.restart()
		w.setWeather(fine)
		time.Sleep(time.Minute)
		w.wantProblem(control.MendReconnect, "reply to an earlier refresh was lost")
	})
}

func TestAClockSetBackWhileStoppedIsFoundOut(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		ending         string
		ran, off, back time.Duration
	}{
		"by the time of the stop":  {"", 50 * time.Minute, 0, 45 * time.Minute},
		"by a check that fails":    {validates, time.Minute, 2 * time.Hour, 2 * time.Hour},
		"by the provider's clock":  {validates, time.Minute, 50 * time.Minute, 50 * time.Minute},
		"by a lifetime it reports": {validates, time.Minute, 50 * time.Minute, 50 * time.Minute},
	} {
		withGrant(t, c.ending, serverGrant{lifetime: time.Hour}, func(w *world, id string) {
			if strings.Contains(name, "lifetime") {
				w.answerWith("/validate", http.StatusOK, `{"expires_in":540}`, 1)
			} else {
				w.must(w.refresh(id)) // Its reply has a date.
			}
			time.Sleep(c.ran)
			w.keeper.Stop()
			w.change(func() { w.slept, w.clockError = c.off, -c.back })
			w.keeper = w.start()
			for range 30 {
				token, err := w.keeper.Token(w.t.Context(), id, 0)
				w.change(func() {
					if err != nil || w.rejects(token) {
						w.t.Fatalf("%s: got the dead token %q, or %v", name, token, err)
					}
				})
				time.Sleep(time.Minute)
			}
		})
	}
}

func TestWhenOneSignInEndsTheUsersOthersAreChecked(t *testing.T) {
	t.Parallel()
	withGrant(t, validates, serverGrant{lifetime: 4 * time.Hour}, func(w *world, first string) {
		second := w.connect(4*time.Hour, "")
		w.change(func() {
			for _, g := range w.grants {
				g.revoked, w.dead[g.access] = true, true
			}
		})
		_ = w.refresh(first) // It is refused.
		time.Sleep(5 * time.Second)
		if a, _ := w.keeper.Account(second); a.State != control.NeedsSignIn {
			w.t.Errorf("the second is %s", a.State)
		}
	})
}

func TestAnOutageOfAnyLengthSignsNobodyOutWhereReuseIsNotPunished(t *testing.T) {
	t.Parallel()
	const pastExpiry = 2 * time.Hour
	for preset, outage := range map[string]time.Duration{
		"box": 24 * time.Hour, "roblox": pastExpiry, "soundcloud": pastExpiry, "trakt": pastExpiry, "resend": pastExpiry,
	} {
		withGrant(t, "", serverGrant{lifetime: time.Hour, preset: preset}, func(w *world, id string) {
			w.setWeather(serverFault)
			_ = w.refresh(id) // It fails.
			time.Sleep(10 * time.Minute)
			w.wantToken(id, "A.g0.1")
			time.Sleep(outage)
			w.restart()
			w.setWeather(fine)
			time.Sleep(time.Minute)
			w.wantToken(id, "A.g0.2")
		})
	}
}
