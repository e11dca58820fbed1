package keeper

import (
	"reflect"
	"sync"
	"time"

	"tokentray/auth/phrase"
)

// Event is news of one account: [NewToken], [StateChanged], [Renamed], [Removed] or [Alert].
type Event interface{ isEvent() }

// NewToken says that the account has another access token, or its first.
type NewToken struct{ Account string }

// StateChanged says that the account's state has changed, or something else that is shown of it.
type StateChanged struct{ Account string }

// Renamed says that the account has another name.
type Renamed struct{ Account string }

// Removed says that the account is gone. It is the account's last event.
type Removed struct{ Account string }

// Alert says that the account needs the person.
type Alert struct {
	Account string
	Text    phrase.Text
}

func (NewToken) isEvent()     {}
func (StateChanged) isEvent() {}
func (Renamed) isEvent()      {}
func (Removed) isEvent()      {}
func (Alert) isEvent()        {}

// announce publishes whatever has changed about the account since it was last announced. It needs mu held.
func (k *Keeper) announce(a *account) {
	if a.removed {
		return
	}
	before, now := a.announced, a.view(k.now())
	a.announced = now
	if a.Access != a.announcedToken {
		a.announcedToken = a.Access
		before.IssuedAt, before.ExpiresAt, before.Scopes = now.IssuedAt, now.ExpiresAt, now.Scopes
		k.publish(NewToken{a.id})
	}
	if before.ID != "" && before.Name != now.Name {
		before.Name, before.ScreenName = now.Name, now.ScreenName
		k.publish(Renamed{a.id})
	}
	if !reflect.DeepEqual(before, now) {
		k.publish(StateChanged{a.id})
	}
	k.reschedule()
}

// publish needs mu held, which is what puts events in order.
func (k *Keeper) publish(event Event) {
	for _, q := range k.queues {
		q.push(event)
	}
}

// queue hands events to one listener, in order. Pushing never waits, however slow the listener is.
type queue struct {
	// wake is closed when no more events will come, and drained once the listener has had them all.
	wake, drained chan struct{}

	mu     sync.Mutex
	events []Event
}

func startQueue(listen func(Event)) *queue {
	q := &queue{wake: make(chan struct{}, 1), drained: make(chan struct{})}
	go func() {
		defer close(q.drained)
		for range q.wake {
			for _, event := range q.take() {
				listen(event)
			}
		}
	}()
	return q
}

func (q *queue) push(event Event) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.events = append(q.events, event)
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

func (q *queue) take() []Event {
	q.mu.Lock()
	defer q.mu.Unlock()
	events := q.events
	q.events = nil
	return events
}

// drainPatience is how long a listener that is stuck can hold up quitting.
const drainPatience = time.Second

// closeQueues gives the listeners a moment to hear the last events.
func (k *Keeper) closeQueues() {
	k.mu.Lock()
	queues := k.queues
	k.queues = nil
	k.mu.Unlock()

	for _, q := range queues {
		close(q.wake)
	}
	deadline := time.After(drainPatience)
	for _, q := range queues {
		select {
		case <-q.drained:
		case <-deadline:
			return
		}
	}
}
