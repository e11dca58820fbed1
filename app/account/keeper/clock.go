package keeper

import "time"

const (
	// maxSleep caps every wait, because Go's timers stop while a laptop sleeps.
	maxSleep = 10 * time.Second
	// settleTime is how long a wake must last before a background rotation: a brief one could end before the save.
	settleTime = 5 * time.Second
	// clockSlack is the disagreement between the two clocks that means nothing.
	clockSlack = 2 * time.Second
)

// clock notices sleep and jumps by comparing the wall clock with the monotonic one.
type clock struct {
	lastWall, lastTicks time.Time
	settledAt           time.Time
}

// now returns the wall-clock time, having made every deadline agree with it. It needs mu held.
func (k *Keeper) now() time.Time {
	c := &k.clock
	wall, ticks := k.Wall().Round(0), time.Now()
	passed := wall.Sub(c.lastWall)
	switch skew := passed - ticks.Sub(c.lastTicks); {
	case c.lastWall.IsZero():
	case skew < -clockSlack:
		k.setBack(skew)
	case skew > clockSlack, passed > maxSleep+clockSlack: // On Windows the monotonic clock runs on through sleep.
		c.settledAt = wall.Add(settleTime)
	}
	c.lastWall, c.lastTicks = wall, ticks
	return wall
}

// setBack moves the deadlines with the clock, or tokens would look younger than they are.
func (k *Keeper) setBack(by time.Duration) {
	deadlines := []*time.Time{&k.clock.settledAt, &k.nextStart}
	for _, a := range k.accounts {
		// If the clock was wrong before, this ends a token early. That is harmless only when it can be refreshed.
		if a.renewable() {
			a.drift += by
		}
		deadlines = append(deadlines, &a.saveAt, &a.checkAt, &a.idsAt)
		deadlines = append(deadlines, &a.trouble.retryAt, &a.trouble.holdUntil, &a.trouble.unsureSince)
	}
	for _, t := range deadlines {
		if !t.IsZero() {
			*t = t.Add(by)
		}
	}
}

// stamp remembers when a request left.
type stamp struct{ wall, ticks time.Time }

// earliest is that moment by the clock as it stands now. Whatever the clock did meanwhile, it errs towards older.
func (s stamp) earliest(now time.Time) time.Time {
	return earlier(s.wall, now.Add(-time.Since(s.ticks)))
}

// earlier takes a zero time for never.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}
