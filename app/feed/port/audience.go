package port

import "time"

// comesBackWithin makes one showing of a page that reloads, or that reconnects at each silence.
const comesBackWithin = 30 * time.Second

// audience is what has an overlay open.
type audience struct {
	viewers int
	// since is when the showing began. With no viewer left, it lasts until the other.
	since, until time.Time
}

func (a audience) isThere(now time.Time) bool { return a.viewers > 0 || now.Before(a.until) }

// watch counts a viewer, until linger has passed since the call of leave.
func (p *Port) watch(v visit, linger time.Duration) (leave func()) {
	p.changeAudience(v, func(a *audience, now time.Time) {
		if !a.isThere(now.Add(-comesBackWithin)) {
			a.since = now
		}
		a.viewers++
	})
	return func() {
		p.changeAudience(v, func(a *audience, now time.Time) {
			a.viewers--
			if until := now.Add(linger); until.After(a.until) {
				a.until = until
			}
		})
	}
}

func (p *Port) changeAudience(v visit, change func(*audience, time.Time)) {
	p.mu.Lock()
	a, now := &v.served.audience, time.Now()
	wasThere := a.isThere(now)
	change(a, now)
	isNews := a.isThere(now) != wasThere
	p.mu.Unlock()
	if isNews {
		p.config.Changed()
	}
}

// Showing reports whether something has the feed's overlay open, and since when.
func (p *Port) Showing(id string) (since time.Time, isShowing bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s := p.feeds[id]; s != nil && s.audience.isThere(time.Now()) {
		return s.audience.since, true
	}
	return since, false
}
