package demo

import (
	"fmt"
	"math"
	"net/http"
	"time"

	"github.com/coder/websocket"
)

// pulse sends a reading each second, and hangs up when the token is replaced, as a real service does.
func (s *Server) pulse(w http.ResponseWriter, r *http.Request) {
	replaced, admitted := s.admit(w, r)
	if !admitted {
		return
	}
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return
	}
	defer conn.CloseNow() //nolint:errcheck // Nothing is left to say.
	ctx := conn.CloseRead(r.Context())
	for {
		now := time.Now()
		reading := fmt.Appendf(nil, `{"measured_at":%d,"data":{"heart_rate":%d}}`, now.UnixMilli(), simulatedRate(now))
		if conn.Write(ctx, websocket.MessageText, reading) != nil {
			return
		}
		select {
		case <-time.After(time.Second):
		case <-replaced:
			return
		case <-ctx.Done():
			return
		}
	}
}

// simulatedRate wanders between rest and a fright, so that every zone of an overlay gets its turn.
func simulatedRate(now time.Time) int {
	t := float64(now.UnixMilli()) / 1000
	return int(108 + 36*math.Sin(t/19) + 9*math.Sin(t/4.3) + 3*math.Sin(t/1.1))
}
