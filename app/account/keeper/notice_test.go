package keeper

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// The clock of these tests starts on 2000-01-01.
func TestAnAccountIsToldOfItsProvidersEndOnceAndWorksAfterIt(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += "notice = 'Move on.'\nends = 2000-12-31\n"
		id := w.connect(time.Hour, "")
		for _, step := range []struct{ days, told int }{{200, 0}, {50, 1}, {200, 1}} {
			w.change(func() { w.slept += time.Duration(step.days) * 24 * time.Hour })
			time.Sleep(time.Minute)
			w.restart()
			time.Sleep(time.Minute)
			if alerts := w.reader.Told(); len(alerts) != step.told || step.told > 0 && !strings.HasSuffix(alerts[0], "ends by 2000-12-31. Move on.") {
				t.Fatalf("after %d more days, the person was told %q", step.days, alerts)
			}
		}
		if _, err := w.keeper.Token(t.Context(), id, 0); err != nil {
			t.Error(err)
		}
	})
}

func TestANoticeThatTheSetUpShowedIsNotToldAgain(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		w := newWorld(t)
		w.source += "notice = 'Move on.'\n"
		a, _ := w.keeper.Details(w.connect(time.Hour, ""))
		time.Sleep(time.Minute)
		if alerts := w.reader.Told(); alerts != nil || a.Notice.String() != "Move on." {
			t.Errorf("the person was told %q, and the details say %q", alerts, a.Notice)
		}
	})
}
