package status

import (
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/auth/phrase"
)

// remindersDuring returns when an alert was repeated in a day, as times since it was first shown.
func remindersDuring(t *testing.T, gameLasts, troubleLasts, windowOpensAfter time.Duration) (repeats []time.Duration) {
	synctest.Test(t, func(*testing.T) {
		var r reminders
		start, shown := time.Now(), make(chan time.Duration, 100)
		r.start("account", func() bool { return time.Since(start) >= gameLasts }, func() bool {
			holds := time.Since(start) < troubleLasts
			if holds {
				shown <- time.Since(start)
			}
			return holds
		})
		time.Sleep(windowOpensAfter)
		r.cancelAll()
		time.Sleep(24 * time.Hour)
		for len(shown) > 0 {
			repeats = append(repeats, <-shown)
		}
	})
	return repeats
}

func TestAnAlertIsRepeatedUntilItIsSeenOrMended(t *testing.T) {
	t.Parallel()
	const minute, always = time.Minute, 100 * time.Hour
	for name, c := range map[string]struct {
		game, trouble, window time.Duration
		want                  []time.Duration
	}{
		"ever less often":           {0, always, 2 * time.Hour, []time.Duration{15 * minute, 45 * minute, 105 * minute}},
		"as soon as the game ends":  {3 * minute, always, 10 * minute, []time.Duration{3 * minute}},
		"not for an hour of a game": {always, always, time.Hour, nil},
		"though no game ever ends":  {always, always, 2 * time.Hour, []time.Duration{time.Hour + availableCheckEvery}},
		"not once it is mended":     {0, 20 * minute, 10 * time.Hour, []time.Duration{15 * minute}},
		"not once it is seen":       {0, always, minute, nil},
	} {
		if got := remindersDuring(t, c.game, c.trouble, c.window); !slices.Equal(got, c.want) {
			t.Errorf("%s: repeated after %v, want %v", name, got, c.want)
		}
	}
}

func TestANewerAlertReplacesTheReminder(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		var r reminders
		var older, newer atomic.Int32
		available := func() bool { return true }
		r.start("account", available, func() bool { return older.Add(1) > 0 })
		r.start("account", available, func() bool { return newer.Add(1) > 0 })
		time.Sleep(firstReminderAfter + time.Second)
		r.cancelAll()
		if older.Load() != 0 || newer.Load() != 1 {
			t.Errorf("the older came %d times and the newer %d", older.Load(), newer.Load())
		}
	})
}

func TestAFeedThatStaysStoppedIsToldOfOnce(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		var stopped atomic.Bool
		var told atomic.Int32
		alarm := FeedAlarm{Tell: func(phrase.Text) { told.Add(1) }, Stopped: func() []phrase.Text {
			if !stopped.Load() {
				return nil
			}
			return []phrase.Text{phrase.Of("Refreshed.")}
		}}
		for i, step := range []struct {
			stopped bool
			lasts   time.Duration
			told    int32
		}{{true, feedGrace + time.Second, 0}, {false, time.Hour, 0}, {true, time.Hour, 1}, {true, time.Hour, 1}, {false, time.Hour, 1}, {true, time.Hour, 2}} {
			stopped.Store(step.stopped)
			alarm.Changed()
			if time.Sleep(step.lasts); told.Load() != step.told {
				t.Errorf("step %d: told %d times, want %d", i, told.Load(), step.told)
			}
		}
	})
}
