package port

import (
	"cmp"
	"context"
	"sync"
	"time"

	"tokentray/app/feed/pulse"
)

const (
	// afterAPoll and afterAnOverlay are how long a feed goes on listening.
	// OBS can shut an overlay down at each change of scene.
	afterAPoll, afterAnOverlay = 30 * time.Second, 5 * time.Minute
	// graphSpan is how far back our graph goes, and mostPoints bounds it against a sensor that floods.
	graphSpan, mostPoints = time.Minute, 600
)

// recent listens to a feed's heart rate while something shows it, and for a while after, so that a graph has no gap.
type recent struct {
	mu      sync.Mutex
	holders int
	until   time.Time
	timer   *time.Timer
	// stop is nil while it is not listening.
	stop            context.CancelFunc
	readings        []pulse.Reading
	lowest, highest int
}

// hold keeps the feed listening until a time after release is called. isNew says that it was not listening.
func (p *Port) hold(v visit) (release func(after time.Duration), isNew bool) {
	r := &v.served.recent
	r.mu.Lock()
	defer r.mu.Unlock()
	r.holders++
	if isNew = r.stop == nil; isNew {
		var ctx context.Context
		ctx, r.stop = context.WithCancel(v.served.ctx)
		go r.record(ctx, p.config.Relay.Listen(v.AccountID))
	}
	return r.release, isNew
}

func (r *recent) release(after time.Duration) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.holders--
	if until := time.Now().Add(after); until.After(r.until) {
		r.until = until
	}
	if r.timer != nil {
		r.timer.Stop()
	}
	r.timer = time.AfterFunc(time.Until(r.until), r.stopIfUnused)
}

func (r *recent) stopIfUnused() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.holders == 0 && r.stop != nil && !time.Now().Before(r.until) {
		r.stop()
		r.stop, r.readings, r.lowest, r.highest = nil, nil, 0, 0
	}
}

func (r *recent) record(ctx context.Context, listener *pulse.Listener) {
	defer listener.Close()
	for {
		select {
		case <-ctx.Done():
			return
		case reading := <-listener.C:
			r.mu.Lock()
			if reading.BPM > 0 && ctx.Err() == nil {
				r.lowest, r.highest = min(cmp.Or(r.lowest, reading.BPM), reading.BPM), max(r.highest, reading.BPM)
				r.readings = append(r.readings, reading)
				for len(r.readings) > mostPoints || len(r.readings) > 1 && time.Since(r.readings[1].ReceivedAt) > graphSpan {
					r.readings = r.readings[1:]
				}
			}
			r.mu.Unlock()
		}
	}
}

// past is what our own overlay is told when it connects.
type past struct {
	Lowest  int     `json:"lowest"`
	Highest int     `json:"highest"`
	Points  []point `json:"points"`
}

type point struct {
	AgeMS int64 `json:"age_ms"`
	BPM   int   `json:"bpm"`
}

// past returns nil if there has been no reading.
func (r *recent) past() *past {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.highest == 0 {
		return nil
	}
	known := &past{Lowest: r.lowest, Highest: r.highest}
	for _, reading := range r.readings {
		known.Points = append(known.Points, point{time.Since(reading.ReceivedAt).Milliseconds(), reading.BPM})
	}
	return known
}
