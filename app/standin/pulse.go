package standin

import (
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/coder/websocket"
)

const pulseAddress = "dev.pulsoid.net/api/v1/data/real_time"

type socket struct {
	conn  *websocket.Conn
	grant *grant
}

func (w *World) servePulse(rw http.ResponseWriter, r *http.Request) {
	w.mu.Lock()
	s := &socket{grant: w.grantOfAccess(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))}
	if s.grant == nil {
		pulsoidDeadToken().write(rw)
	} else {
		s.conn, _ = websocket.Accept(rw, r, nil) // It answers a bad handshake itself.
	}
	if s.conn != nil {
		w.sockets[s] = struct{}{}
	}
	w.mu.Unlock()
	if s.conn == nil {
		return
	}
	<-s.conn.CloseRead(context.Background()).Done()
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.sockets, s)
}

// dropSockets hangs up on one grant's sockets, or on all for nil.
func (w *World) dropSockets(of *grant) {
	for s := range w.sockets {
		if of == nil || s.grant == of {
			_ = s.conn.CloseNow() // It may be closed already.
			delete(w.sockets, s)
		}
	}
}

// Sockets returns how many heart-rate sockets are open.
func (w *World) Sockets() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return len(w.sockets)
}

// Beat sends a reading to every socket. Its time is that of a device whose clock is years off.
func (w *World) Beat(rate int) {
	w.Send(fmt.Sprintf(`{"measured_at":1625310655000,"data":{"heart_rate":%d}}`, rate))
}

// Send sends any text to every socket.
func (w *World) Send(message string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for s := range w.sockets {
		_ = s.conn.Write(context.Background(), websocket.MessageText, []byte(message)) // It may be closing.
	}
}
