package keeper

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAwaitingARefreshLastsUntilItIsKnownWhetherTheTokenIsReplaced(t *testing.T) {
	t.Parallel()
	begin := func(w *world, id string, sky weather) {
		w.setWeather(sky)
		go w.refresh(id) //nolint:errcheck // The token shows the result.
		synctest.Wait()
	}
	for name, c := range map[string]struct {
		before func(w *world, id string)
		token  string
		within time.Duration
	}{
		"none":         {func(*world, string) {}, "A.g0.1", 0},
		"a slow reply": {func(w *world, id string) { w.change(func() { w.latency = 20 * time.Second }); begin(w, id, fine) }, "A.g0.2", 20 * time.Second},
		"a lost reply": {func(w *world, id string) { begin(w, id, lostReplies); w.setWeather(fine) }, "A.g0.3", 3 * time.Second},
		"a wake":       {func(w *world, _ string) { synctest.Wait(); w.change(func() { w.slept += 2 * time.Hour }) }, "A.g0.2", 16 * time.Second},
		"no network":   {func(w *world, id string) { begin(w, id, noDNS) }, "A.g0.1", 0},
		"an outage":    {func(w *world, id string) { begin(w, id, serverFault) }, "A.g0.1", graceWindow + time.Second},
	} {
		withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
			w.change(func() { w.grants["g0"].grace = graceWindow })
			c.before(w, id)
			start := time.Now()
			err := w.keeper.AwaitRefresh(t.Context(), id)
			if token, _ := w.keeper.Current(id); err != nil || token != c.token || time.Since(start) > c.within {
				t.Errorf("%s: got %q and %v after %v", name, token, err, time.Since(start))
			}
		})
	}
}
