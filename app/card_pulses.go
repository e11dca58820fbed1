package app

import (
	"maps"

	"tokentray/app/control"
	"tokentray/app/feed/pulse"
)

// maxCardPulses bounds the sockets that an open window causes.
const maxCardPulses = 8

// cardPulses listens to the heart rates that the window's cards show.
type cardPulses struct {
	relay     *pulse.Relay
	listeners map[string]*pulse.Listener
	last      map[string]control.Pulse
}

func (c *cardPulses) follow(relay *pulse.Relay, accounts []control.Account) {
	old := c.listeners
	c.relay, c.listeners = relay, map[string]*pulse.Listener{}
	for _, a := range accounts {
		if !a.HeartRate || len(c.listeners) == maxCardPulses {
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

func (c *cardPulses) read() (pulses map[string]control.Pulse, changed bool) {
	pulses = map[string]control.Pulse{}
	for id := range c.listeners {
		pulses[id] = c.relay.Latest(id).Pulse
	}
	changed, c.last = !maps.Equal(pulses, c.last), pulses
	return pulses, changed
}

func (c *cardPulses) close() { c.follow(nil, nil) }
