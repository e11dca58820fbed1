package keeper

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
)

func TestEachChangeIsHeardAndAListenerThatHangsDelaysNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		hangs := make(chan struct{})
		w.change(func() { w.listenerHangs = hangs })
		id := w.connect(time.Hour, "")
		wantChanges := func(count int, after string) {
			t.Helper()
			synctest.Wait()
			if got := read(w, &w.changes); !slices.Equal(got, slices.Repeat([]string{id}, count)) {
				t.Errorf("after %s, the changes are %q", after, got)
			}
		}
		wantChanges(1, "connecting")
		w.must(w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, Name: new("other")}))
		wantChanges(2, "renaming")
		w.change(func() { w.grants["g0"].revoked = true })
		time.Sleep(2 * time.Hour)
		wantChanges(3, "a refusal")

		w.connect(time.Hour, id)
		start := time.Now()
		if err := w.refresh(id); err != nil || time.Since(start) != w.latency {
			t.Errorf("the refresh took %v, and gave %v", time.Since(start), err)
		}
		wantChanges(5, "a reconnect and a refresh")
		w.must(w.keeper.Remove(t.Context(), control.RemoveRequest{Account: id}))
		wantChanges(6, "removing")

		start = time.Now()
		if w.restart(); time.Since(start) != listenerPatience {
			t.Errorf("stopping took %v", time.Since(start))
		}
		close(hangs)
		synctest.Wait()
		if got := w.reader.Told(); len(got) != 1 {
			t.Errorf("the person was told %q", got)
		}
	})
}

func TestPausingWaitsForARefreshSoThatItsFailedSaveIsSeen(t *testing.T) {
	withAccount(t, time.Hour, func(t *testing.T, w *world, id string) {
		w.change(func() { w.latency, w.savesFail = 10*time.Second, true })
		go w.refresh(id) //nolint:errcheck // The flush shows the result.
		synctest.Wait()
		resume := w.keeper.Pause()
		if w.keeper.Flush() || w.refresh(id) == nil {
			t.Error("the pair counts as saved, or another refresh started")
		}
		resume()
		if err := w.refresh(id); err != nil {
			t.Error(err)
		}
	})
}
