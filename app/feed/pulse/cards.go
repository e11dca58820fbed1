package pulse

import (
	"maps"

	"tokentray/app/control"
)

// maxCards bounds the sockets that an open window causes.
const maxCards = 8

// Cards listens to the heart rates that the window's cards show.
type Cards struct {
	relay     *Relay
	listeners map[string]*Listener
	last      map[string]control.Pulse
}

// Follow listens to those accounts, and to no others.
func (c *Cards) Follow(relay *Relay, accounts []control.Account) {
	old := c.listeners
	c.relay, c.listeners = relay, map[string]*Listener{}
	for _, a := range accounts {
		if !a.HeartRate || len(c.listeners) == maxCards {
			continue
		}
		listener := old[a.ID]
		if listener == nil {
			listener = relay.Listen(a.ID)
		}
		c.listeners[a.ID] = listener
		delete(old, a.ID)
	}
	for _, listener := range old {
		listener.Close()
	}
}

// Read returns the heart rates by account id, and whether they differ from the last time.
func (c *Cards) Read() (pulses map[string]control.Pulse, changed bool) {
	pulses = map[string]control.Pulse{}
	for id := range c.listeners {
		pulses[id] = c.relay.Latest(id).Pulse
	}
	changed, c.last = !maps.Equal(pulses, c.last), pulses
	return pulses, changed
}

// Close stops listening.
func (c *Cards) Close() { c.Follow(nil, nil) }
