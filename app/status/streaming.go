package status

import (
	"sync"
	"sync/atomic"

	"tokentray/app/store/settings"
)

// StreamingSoftware reports whether some is running. Glance is for polling, and may lag behind Look.
type StreamingSoftware interface {
	Look() bool
	Glance() bool
}

// Streaming says whether streaming mode is on.
type Streaming struct {
	// Software may be nil, and then none counts as running.
	Software StreamingSoftware
	Setting  func() settings.Streaming
	// Changed is called when the mode has come on or gone off.
	Changed func()

	looking sync.Mutex
	on      atomic.Bool
}

// Look looks afresh, so it comes before anything private is shown.
func (s *Streaming) Look() bool { return s.update(StreamingSoftware.Look) }

// Glance is a cheaper Look, for polling.
func (s *Streaming) Glance() { s.update(StreamingSoftware.Glance) }

// On is what the last look found, unless the person has since turned the mode on.
func (s *Streaming) On() bool { return s.on.Load() || s.Setting() == settings.StreamingOn }

func (s *Streaming) update(isRunning func(StreamingSoftware) bool) bool {
	s.looking.Lock()
	defer s.looking.Unlock()
	setting := s.Setting()
	on := setting == settings.StreamingOn
	if setting == settings.StreamingAuto && s.Software != nil {
		on = isRunning(s.Software)
	}
	if s.on.Swap(on) != on {
		s.Changed()
	}
	return on
}
