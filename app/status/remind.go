package status

import (
	"sync"
	"time"
)

const (
	firstReminderAfter   = 15 * time.Minute
	longestReminderPause = 4 * time.Hour
	// availableCheckEvery applies only while a reminder is due.
	availableCheckEvery = 20 * time.Second
	// longestWait ends the wait for the person: some programs make Windows report a game for as long as they run.
	longestWait = time.Hour
)

// reminders repeat alerts until the person has looked at the window.
type reminders struct {
	mu sync.Mutex
	// cancel has a channel for each subject, which is closed to end its reminder.
	cancel map[string]chan struct{}
}

// start replaces the subject's reminder. repeat shows the alert again, or reports that it no longer holds.
func (r *reminders) start(subject string, available, repeat func() bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if earlier := r.cancel[subject]; earlier != nil {
		close(earlier)
	}
	if r.cancel == nil {
		r.cancel = map[string]chan struct{}{}
	}
	r.cancel[subject] = make(chan struct{})
	go remind(r.cancel[subject], available, repeat)
}

func (r *reminders) cancelAll() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, cancel := range r.cancel {
		close(cancel)
	}
	r.cancel = nil
}

func remind(cancel <-chan struct{}, available, repeat func() bool) {
	pause, wait := firstReminderAfter, firstReminderAfter
	var waited time.Duration
	if !available() { // The alert itself was missed.
		wait = availableCheckEvery
	}
	for {
		select {
		case <-cancel:
			return
		case <-time.After(wait):
		}
		switch {
		case !available() && waited < longestWait:
			wait = availableCheckEvery
			waited += wait
		case repeat():
			pause = min(2*pause, longestReminderPause)
			wait, waited = pause, 0
		default:
			return
		}
	}
}
