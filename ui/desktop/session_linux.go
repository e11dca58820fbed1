package desktop

import (
	"sync"
	"time"

	"github.com/godbus/dbus/v5"

	"tokentray/app/system/host"
)

const busTimeout = 3 * time.Second

type system struct {
	busMu     sync.Mutex
	bus       *dbus.Conn
	clipboard clipboard
	clicks    notificationClicks
}

// sessionBus returns nil if there is none.
func (s *system) sessionBus() *dbus.Conn {
	s.busMu.Lock()
	defer s.busMu.Unlock()
	if s.bus != nil && s.bus.Connected() {
		return s.bus
	}
	s.bus, _ = host.SessionBus()
	return s.bus
}
