// Package pulse relays heart rate: one upstream socket for each account that
// someone listens to, however many listen, and none for the rest.
//
// Start at [Relay.Listen], at upstream.go for the socket, and at protocol.go for what it says.
package pulse

import (
	"context"
	"net/http"
	"sync"
	"time"

	"tokentray/app/control"
)

// StaleAfter is the silence after which a reading is no longer shown. The device's own clock is not trusted.
const StaleAfter = 30 * time.Second

// Accounts is what the relay needs of the keeper.
type Accounts interface {
	HeartRateAccess(ctx context.Context, id string) (address, token string, err error)
	Current(id string) (string, error)
	Rejected(ctx context.Context, id, token string) error
}

// Reading is the state of one account's heart rate.
type Reading struct {
	control.Pulse
	// MeasuredAt is the device's time, in milliseconds since 1970.
	MeasuredAt int64
	// ReceivedAt is our own.
	ReceivedAt time.Time
}

// Relay shares the upstream sockets.
type Relay struct {
	accounts   Accounts
	transport  http.RoundTripper
	staleAfter time.Duration
	// longSilence is when the other socket is tried.
	longSilence time.Duration
	changed     func()
	running     sync.WaitGroup

	mu       sync.Mutex
	channels map[string]*channel
}

// channel is one account's listeners and latest reading.
type channel struct {
	id        string
	stop      context.CancelFunc
	listeners map[*Listener]struct{}
	latest    Reading
	// lastBeat is when the last heart rate came, and stateSince when the state last changed.
	lastBeat, stateSince time.Time
	// link is the socket's state, which shows once the reading is stale.
	link  control.PulseState
	stale *time.Timer
	// renewed signals that the account's token may have changed.
	renewed chan struct{}
	// socket counts the moves to the other socket. Only follow uses it.
	socket int
}

// New returns a relay, which calls changed when a connection's state does.
func New(accounts Accounts, transport http.RoundTripper, staleAfter time.Duration, changed func()) *Relay {
	return &Relay{
		accounts: accounts, transport: transport, staleAfter: staleAfter, longSilence: time.Minute,
		changed: changed, channels: map[string]*channel{},
	}
}

// StaleAfter is the silence after which this relay no longer shows a reading.
func (r *Relay) StaleAfter() time.Duration { return r.staleAfter }

// Listener receives one account's readings until it is closed.
type Listener struct {
	// C starts with the latest reading. A listener that falls behind loses the oldest, and delays nobody.
	C       chan Reading
	relay   *Relay
	channel *channel
}

// Listen connects upstream if nobody was listening.
func (r *Relay) Listen(id string) *Listener {
	r.mu.Lock()
	defer r.mu.Unlock()
	c := r.channels[id]
	if c == nil {
		c = &channel{id: id, listeners: map[*Listener]struct{}{}, link: control.PulseConnecting, renewed: make(chan struct{}, 1)}
		c.latest.State = c.link
		c.stale = time.AfterFunc(r.staleAfter, func() { r.blank(c) })
		var ctx context.Context
		ctx, c.stop = context.WithCancel(context.Background())
		r.channels[id] = c
		r.running.Go(func() { r.follow(ctx, c) })
	}
	l := &Listener{C: make(chan Reading, 16), relay: r, channel: c}
	c.listeners[l] = struct{}{}
	l.C <- r.fresh(c)
	return l
}

// Close hangs up upstream if this was the last listener.
func (l *Listener) Close() {
	r, c := l.relay, l.channel
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(c.listeners, l)
	if len(c.listeners) == 0 && r.channels[c.id] == c {
		delete(r.channels, c.id)
		c.stale.Stop()
		c.stop()
	}
}

// Latest returns the account's reading. Its state is empty while nobody listens.
func (r *Relay) Latest(id string) Reading {
	r.mu.Lock()
	defer r.mu.Unlock()
	if c := r.channels[id]; c != nil {
		return r.fresh(c)
	}
	return Reading{}
}

// Times returns when the account's last heart rate came, and when its state last changed. Either can be zero.
func (r *Relay) Times(id string) (lastBeat, stateSince time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if c := r.channels[id]; c != nil {
		return c.lastBeat, c.stateSince
	}
	return lastBeat, stateSince
}

// fresh checks the wall clock too, because the timer stands still while the computer sleeps.
func (r *Relay) fresh(c *channel) Reading {
	if c.latest.BPM > 0 && time.Now().Round(0).Sub(c.latest.ReceivedAt.Round(0)) > r.staleAfter {
		return Reading{Pulse: control.Pulse{State: control.PulseNoData}}
	}
	return c.latest
}

// AccountChanged moves the account's socket to its new token, if it has one.
func (r *Relay) AccountChanged(id string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if c := r.channels[id]; c != nil {
		select {
		case c.renewed <- struct{}{}:
		default:
		}
	}
}

// Close hangs up every socket.
func (r *Relay) Close() {
	r.mu.Lock()
	for _, c := range r.channels {
		c.stale.Stop()
		c.stop()
	}
	r.mu.Unlock()
	r.running.Wait()
}

func (r *Relay) receive(c *channel, reading Reading) {
	r.mu.Lock()
	defer r.mu.Unlock()
	c.link, c.lastBeat = control.PulseNoData, reading.ReceivedAt
	c.stale.Reset(r.staleAfter)
	r.publish(c, reading)
}

// setLink records the socket's state. A fresh reading stays up meanwhile, so a brief drop never shows.
func (r *Relay) setLink(c *channel, state control.PulseState) {
	r.mu.Lock()
	defer r.mu.Unlock()
	c.link = state
	if latest := r.fresh(c); latest.BPM == 0 && c.latest.State != state {
		r.publish(c, Reading{Pulse: control.Pulse{State: state}})
	}
}

func (r *Relay) blank(c *channel) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(c.latest.ReceivedAt) >= r.staleAfter {
		r.publish(c, Reading{Pulse: control.Pulse{State: c.link}})
	}
}

func (r *Relay) publish(c *channel, reading Reading) {
	if reading.State != c.latest.State {
		c.stateSince = time.Now()
		r.changed()
	}
	c.latest = reading
	for l := range c.listeners {
		if len(l.C) == cap(l.C) {
			select {
			case <-l.C:
			default:
			}
		}
		l.C <- reading
	}
}
