package app

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/app/store/settings"
)

// trayGlance is how often streaming software is looked for while only the tray shows.
func trayGlance() time.Duration {
	if runtime.GOOS == "windows" { // There the tray does not hear that its menu opens.
		return 5 * time.Second
	}
	return 20 * time.Second
}

// StreamingSoftware reports whether some is running. Glance is for polling, and may lag behind Look.
type StreamingSoftware interface {
	Look() bool
	Glance() bool
}

// streamingMode is what the last look found.
type streamingMode struct {
	looking sync.Mutex
	on      atomic.Bool
}

// isStreaming looks afresh, so it comes before anything private is shown.
func (s *Server) isStreaming() bool { return s.updateStreaming(StreamingSoftware.Look) }

func (s *Server) updateStreaming(isRunning func(StreamingSoftware) bool) bool {
	s.streaming.looking.Lock()
	defer s.streaming.looking.Unlock()
	setting, software := s.settings.Get().Streaming, s.options.StreamingSoftware
	on := setting == settings.StreamingOn || setting == settings.StreamingAuto && software != nil && isRunning(software)
	if s.streaming.on.Swap(on) != on {
		s.watchers.changed()
	}
	return on
}
