package keeper

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
)

func TestARefreshIsHeldBackAfterARemovalOrAReconnect(t *testing.T) {
	t.Parallel()
	for _, strict := range []bool{false, true} {
		for _, removes := range []bool{false, true} {
			withGrant(t, "", serverGrant{lifetime: time.Hour, strict: strict}, func(w *world, id string) {
				w.change(func() { w.connectTime = 10 * time.Second })
				result := make(chan error)
				go func() { result <- w.refresh(id) }()
				synctest.Wait()
				if removes {
					w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
				} else {
					w.connect(time.Hour, id)
				}
				if err := <-result; err == nil || read(w, &w.grants["g0"].serial) != 1 {
					w.t.Errorf("the refresh was carried out, or gave %v", err)
				}
			})
		}
	}
}

func TestADiscardedResultIsNoSuccess(t *testing.T) {
	t.Parallel()
	withGrant(t, "", serverGrant{lifetime: time.Hour}, func(w *world, id string) {
		other := w.connect(time.Hour, "")
		w.setWeather(wrongClient)
		result := make(chan error)
		go func() { result <- w.setSecret(w.t.Context(), id, "wrong") }()
		synctest.Wait()
		w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
		err := <-result
		if stored, _ := w.Read("accounts/" + other); err == nil || strings.Contains(string(stored), "wrong") {
			w.t.Errorf("got %v, and the other account is %s", err, stored)
		}

		w.setWeather(fine)
		go w.refresh(other) //nolint:errcheck // It is overtaken.
		synctest.Wait()
		w.connect(time.Hour, other)
		w.must(w.refresh(other))
		w.wantToken(other, "A.g2.2")
	})
}
