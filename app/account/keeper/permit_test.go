package keeper

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth"
)

// withStrictAccount is withAccount at a provider that always rotates, and forgives a spent token for a minute.
func withStrictAccount(t *testing.T, test func(t *testing.T, w *world, id string)) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += validates
		test(t, w, w.connectTo(&serverGrant{lifetime: time.Hour, strict: true}, ""))
		for _, violation := range read(w, &w.violations) {
			t.Error(violation)
		}
	})
}

// callers is every way to cause a refresh but by force.
func (w *world) callers(id string) map[string]func() error {
	ctx := w.t.Context()
	return map[string]func() error{
		"refresh": func() error { return w.refresh(id) },
		"secret":  func() error { return w.setSecret(ctx, id, "secret") },
		"test": func() error {
			_, err := w.keeper.Check(ctx, id)
			return err
		},
		"token": func() error {
			_, err := w.keeper.Token(ctx, id, 365*24*time.Hour)
			return err
		},
		"rejected": func() error {
			token, _ := w.keeper.Current(id)
			return w.keeper.Rejected(ctx, id, token)
		},
	}
}

func (w *world) force(id string) error {
	return w.keeper.Refresh(w.t.Context(), control.RefreshRequest{Account: id, Force: true})
}

// wantNothingSent tries everything but force on an account whose refresh token is probably spent.
func (w *world) wantNothingSent(id string) {
	w.t.Helper()
	before := len(read(w, &w.requests))
	for range 2 {
		for name, call := range w.callers(id) {
			if err := call(); (faultOf(err) == control.ProbablySpent) != (name == "refresh") {
				w.t.Errorf("%s gave %v", name, err)
			}
		}
		time.Sleep(2 * time.Hour)
		w.restart()
	}
	if sent := len(read(w, &w.requests)) - before; sent > 0 {
		w.t.Errorf("the token was sent %d times", sent)
	}
	w.wantProblem(control.MendReconnect, "reply to a refresh was lost")
}

func TestATokenThatMayBeSpentIsSentOnlyByForce(t *testing.T) {
	t.Parallel()
	for _, answer := range []canned{
		{500, "", 1}, {502, "<h1>Bad gateway", 1}, {503, "upstream connect error", 1}, {504, "", 1}, {524, "", 1}, {408, "", 1},
		{200, `{"access_token":"A`, 1}, {200, "", 1}, {200, "<p>Warning: out of memory", 1}, {200, `{"message":"Done."}`, 1}, {204, "", 1},
	} {
		for _, first := range []string{"refresh", "secret", "token"} {
			withStrictAccount(t, func(t *testing.T, w *world, id string) {
				w.answerWith("/token", answer.status, answer.body, answer.times)
				_ = w.callers(id)[first]() // The state shows the result.
				w.setWeather(noDNS)
				time.Sleep(graceWindow)
				w.setWeather(fine)
				w.want(control.Retrying, -1, 1)
				w.wantToken(id, "A.g0.1")
				w.wantNothingSent(id)
				if err := w.force(id); err != nil {
					t.Errorf("after %v to %s, force gave %v", answer, first, err)
				}
				w.want(control.Connected, -1, 3) // It was said again after each restart.
			})
		}
	}
}

func TestATokenThatIsCertainlyNotSpentSignsNobodyOut(t *testing.T) {
	t.Parallel()
	outlast := func(begin func(*world)) {
		withStrictAccount(t, func(_ *testing.T, w *world, id string) {
			begin(w)
			_ = w.setSecret(t.Context(), id, "typo") // The state shows the result.
			time.Sleep(2*time.Hour + 17*time.Second)
			w.restart()
			w.setWeather(fine)
			w.answerWith("/token", 0, "", 0)
			time.Sleep(maxDoubtPause / 2)
			w.wantToken(id, "A.g0.2")
		})
	}
	for _, sky := range []weather{noDNS, blackHole, rateLimited, wrongClient} {
		outlast(func(w *world) { w.setWeather(sky) })
	}
	for _, answer := range append([]canned{{503, `{"error":"temporarily_unavailable"}`, 0}, {511, "<p>Log in", 0}, {521, "", 0}, {302, "", 0}}, wrongRefusals...) {
		outlast(func(w *world) { w.answerWith("/token", answer.status, answer.body, always) })
	}
}

func TestAnOutageThatEndsWithinTheGraceSignsNobodyOut(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		w.setWeather(serverFault)
		_ = w.refresh(id) // The state shows the result.
		time.Sleep(50 * time.Second)
		w.setWeather(fine)
		time.Sleep(time.Minute)
		w.want(control.Connected, -1, 0)
	})
}

func TestAKillInARequestCountsAsALostReply(t *testing.T) {
	t.Parallel()
	killAfter := func(w *world, id string, sent, down time.Duration) {
		go w.refresh(id) //nolint:errcheck // It is cut short.
		time.Sleep(sent)
		w.kill(down)
	}
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		killAfter(w, id, 150*time.Millisecond, graceWindow)
		time.Sleep(time.Second)
		w.want(control.Retrying, 1, 1)
		w.wantNothingSent(id)
	})
	// Back in time, it asks again at once, though no refresh is due.
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		killAfter(w, id, 150*time.Millisecond, 20*time.Second)
		time.Sleep(2 * graceWindow)
		w.want(control.Connected, 2, 0)
	})
	// Nothing had left yet.
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		w.change(func() { w.connectTime = 10 * time.Second })
		killAfter(w, id, 5*time.Second, 2*time.Hour)
		w.wantToken(id, "A.g0.2")
	})
}

func TestARetryThatConnectsTooLateDoesNotLeave(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		w.setWeather(lostReplies)
		_ = w.refresh(id) // Its reply is lost.
		w.change(func() { w.weather, w.connectTime = fine, 10*time.Second })
		time.Sleep(5 * time.Second)
		w.change(func() { w.slept += time.Hour })
		time.Sleep(time.Minute)
		w.wantNothingSent(id)
	})
}

func TestAClockSetBackDoesNotLengthenTheGrace(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		w.setWeather(lostReplies)
		_ = w.refresh(id) // Its reply is lost.
		w.setWeather(noDNS)
		time.Sleep(40 * time.Second)
		w.change(func() { w.clockError = -40 * time.Second })
		time.Sleep(21 * time.Second)
		w.setWeather(fine)
		w.wantNothingSent(id)
	})
}

func TestNothingIsSentWhileItsSendingCannotBeRecorded(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(t *testing.T, w *world, id string) {
		w.change(func() { w.savesFail = true })
		if err := w.force(id); err == nil || !strings.Contains(err.Error(), "disk is full") {
			t.Errorf("got %v", err)
		}
		w.wantToken(id, "A.g0.1")
		time.Sleep(2 * time.Hour)
		w.kill(time.Hour)
		w.change(func() { w.savesFail = false })
		time.Sleep(time.Minute)
		w.wantToken(id, "A.g0.2")
	})
}

func TestAnImportNeitherLosesNorHidesAnUnansweredRefresh(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(t *testing.T, w *world, id string) {
		before := w.keeper.Export()
		before.Accounts[0].IssuedAt = before.Accounts[0].IssuedAt.Add(time.Second) // The two computers' clocks differ.
		w.setWeather(lostReplies)
		_ = w.refresh(id) // Its reply is lost.
		w.setWeather(noDNS)
		during := w.keeper.Export()
		during.IsMove = true
		time.Sleep(graceWindow)
		w.setWeather(fine)
		w.keeper.Import(t.Context(), before)
		w.wantNothingSent(id)

		if err := w.keeper.Remove(t.Context(), control.RemoveRequest{Account: id, NoRevoke: true}); err != nil {
			t.Fatal(err)
		}
		w.keeper.Import(t.Context(), during)
		w.wantNothingSent(id)
	})
}

func TestTheSpareSecretNeverRepeatsATokenThatWasReplaced(t *testing.T) {
	t.Parallel()
	withStrictAccount(t, func(_ *testing.T, w *world, id string) {
		a, _ := w.keeper.lookUp(id)
		w.keeper.update(a, func(r *revision) bool { r.Client.Secret, r.SpareSecret = "own", "spare"; return true })
		w.answerWith("/token", 200, `{"refresh_token":"R.g0.7","error":"access_denied"}`, 1)
		_ = w.refresh(id) // The state shows the result.
		w.want(control.Retrying, 1, 0)
	})
}

// The simulated network only imitates net/http, on whose order of connecting and writing recordRefreshSent depends.
func TestOverRealConnectionsTheSendingIsRecordedFirstOrNothingArrives(t *testing.T) {
	t.Parallel()
	for _, http2 := range []bool{false, true} {
		disk := &world{files: map[string][]byte{}, grants: map[string]*serverGrant{"g": {}}}
		var recorded, unrecorded atomic.Int32
		server := httptest.NewUnstartedServer(http.HandlerFunc(func(reply http.ResponseWriter, r *http.Request) {
			names, _ := disk.List(accountsFolder)
			if stored, _ := disk.Read(names[0]); strings.Contains(string(stored), "dropped_at") && (r.ProtoMajor == 2) == http2 {
				recorded.Add(1)
			} else {
				unrecorded.Add(1)
			}
			_, _ = io.WriteString(reply, `{"access_token":"A.g.2","refresh_token":"R.g.2"}`)
		}))
		server.EnableHTTP2, server.Config.ErrorLog = http2, slog.NewLogLogger(slog.DiscardHandler, slog.LevelError)
		server.StartTLS()
		disk.t, disk.source = t, "refresh_always_rotates = true\n"+strings.ReplaceAll(acmeFile, "https://acme.example", server.URL)
		disk.keeper = Start(Config{
			Store: disk, Catalog: &catalog.Catalog{}, Transport: server.Client().Transport, Log: slog.New(slog.DiscardHandler),
			Wall: time.Now, OnChange: func(string) {},
		})
		id := disk.adopt("", auth.Token{Access: "A.g.1", Refresh: "R.g.1"}).ID

		disk.change(func() { disk.savesFail = true })
		heldBack := disk.refresh(id)
		disk.change(func() { disk.savesFail = false })
		sent := disk.refresh(id)
		disk.keeper.Stop()
		server.Close()
		if heldBack == nil || sent != nil || recorded.Load() != 1 || unrecorded.Load() != 0 {
			t.Errorf("with HTTP/2 %v: got %v and %v; %v requests came recorded and %v did not", http2, heldBack, sent, recorded.Load(), unrecorded.Load())
		}
	}
}
