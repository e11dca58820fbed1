package app

import (
	"sync"
	"time"

	"tokentray/auth/phrase"
)

// feedGrace lets a feed come back by itself, as it does when an editor has saved its file in two steps.
const feedGrace = 10 * time.Second

// feedAlarm tells once of each feed that is stopped at two looks in a row.
type feedAlarm struct {
	grace   time.Duration
	stopped func() []phrase.Text
	tell    func(phrase.Text)

	mu      sync.Mutex
	waiting bool
	// looks counts how often in a row each sentence has been seen.
	looks map[string]int
}

// changed may be called with the feeds' locks held, so it only sets a time for the next look.
func (f *feedAlarm) changed() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.waiting {
		f.waiting = true
		time.AfterFunc(f.grace, f.look)
	}
}

func (f *feedAlarm) look() {
	f.mu.Lock()
	f.waiting = false
	f.mu.Unlock()

	first, second := f.count(f.stopped())
	if len(first) > 0 {
		f.changed()
	}
	for _, text := range second {
		f.tell(text)
	}
}

// count returns the sentences that are seen for the first time in a row, and for the second.
func (f *feedAlarm) count(stopped []phrase.Text) (first, second []phrase.Text) {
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
