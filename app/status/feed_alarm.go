package status

import (
	"cmp"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

// feedGrace lets a feed come back by itself, as it does when an editor has saved its file in two steps.
const feedGrace = 10 * time.Second

// FeedAlarm tells once of each feed that is stopped at two looks in a row.
type FeedAlarm struct {
	// Grace is the time between two looks. Only tests set it.
	Grace time.Duration
	// Stopped returns a sentence for each feed that is stopped.
	Stopped func() []phrase.Text
	Tell    func(phrase.Text)

	mu      sync.Mutex
	waiting bool
	// looks counts how often in a row each sentence has been seen.
	looks map[string]int
}

// Changed may be called with the feeds' locks held, so it only sets a time for the next look.
func (f *FeedAlarm) Changed() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.waiting {
		f.waiting = true
		time.AfterFunc(cmp.Or(f.Grace, feedGrace), f.look)
	}
}

func (f *FeedAlarm) look() {
	f.mu.Lock()
	f.waiting = false
	f.mu.Unlock()

	first, second := f.count(f.Stopped())
	if len(first) > 0 {
		f.Changed()
	}
	for _, text := range second {
		f.Tell(text)
	}
}

// count returns the sentences that are seen for the first time in a row, and for the second.
func (f *FeedAlarm) count(stopped []phrase.Text) (first, second []phrase.Text) {
	f.mu.Lock()
	defer f.mu.Unlock()
	before := f.looks
	f.looks = map[string]int{}
	for _, text := range stopped {
		key := text.String()
		switch f.looks[key] = before[key] + 1; f.looks[key] {
		case 1:
			first = append(first, text)
		case 2:
			second = append(second, text)
		}
	}
	return first, second
}
