package keeper

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
)

func TestEventsComeInOrderAndASlowListenerDelaysNobody(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		var quick, slow []string
		asleep := make(chan struct{})
		w.listeners = []func(Event){
			func(e Event) { <-asleep; w.change(func() { slow = append(slow, fmt.Sprintf("%T", e)) }) },
			func(e Event) { w.change(func() { quick = append(quick, fmt.Sprintf("%T", e)) }) },
		}
		w.restart()
		id := w.connect(time.Hour, "")
		start := time.Now()
		if err := w.refresh(id); err != nil || time.Since(start) != w.latency {
			t.Errorf("the refresh took %v, and gave %v", time.Since(start), err)
		}
		if err := w.keeper.Edit(t.Context(), control.AccountEdit{Account: id, Name: new("other")}); err != nil {
			t.Fatal(err)
		}
		w.change(func() { w.grants["g0"].revoked = true })
		time.Sleep(2 * time.Hour)
		if err := w.keeper.Remove(t.Context(), control.RemoveRequest{Account: id}); err != nil {
			t.Fatal(err)
		}

		want := []string{
			"keeper.NewToken", "keeper.StateChanged", "keeper.NewToken", "keeper.Renamed",
			"keeper.StateChanged", "keeper.Alert", "keeper.Removed",
		}
		synctest.Wait()
		if got := read(w, &quick); !slices.Equal(got, want) {
			t.Errorf("the quick listener heard %q", got)
		}
		close(asleep)
		synctest.Wait()
		if got := read(w, &slow); !slices.Equal(got, want) {
			t.Errorf("the slow listener heard %q", got)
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
