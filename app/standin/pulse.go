package standin

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"

	"github.com/coder/websocket"
)

const firstSocket, secondSocket = "dev.pulsoid.net/api/v1/data/real_time", "dev.pulsoid.net/api/v2/data/real_time"

type socket struct {
	conn     *websocket.Conn
	grant    *grant
	isSecond bool
}

func (w *World) servePulse(rw http.ResponseWriter, r *http.Request) {
	w.mu.Lock()
	query := r.URL.Query()
	token := cmp.Or(query.Get("access_token"), strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
	s := &socket{grant: w.grantOfAccess(token), isSecond: r.Host+r.URL.Path == secondSocket}
	switch {
	case s.grant == nil && s.isSecond:
		answer{http.StatusUnauthorized, pulsoidDeadToken().body}.write(rw)
	case s.grant == nil:
		pulsoidDeadToken().write(rw)
	case s.isSecond && strings.Contains(query.Get("types"), "battery_level") && !strings.Contains(s.grant.scope, "battery_level"):
		answer{http.StatusBadRequest, `{"error_code":"6003"}`}.write(rw)
	case s.isSecond && !strings.Contains(query.Get("types"), "heart_rate"):
		w.refuse(rw, r, "it does not ask for heart rate")
	default:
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
	w.send(fmt.Sprintf(`{"measured_at":1625310655000,"data":{"heart_rate":%d}}`, rate),
		fmt.Sprintf(`{"type":"heart_rate","timestamp":"2021-07-03T11:10:55.000Z","heartRate":{"bpm":%d}}`, rate))
}

// Send sends any text to every socket.
func (w *World) Send(message string) { w.send(message, message) }

func (w *World) send(toFirst, toSecond string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for s := range w.sockets {
		message := toFirst
		if s.isSecond {
			message = toSecond
		}
		_ = s.conn.Write(context.Background(), websocket.MessageText, []byte(message)) // It may be closing.
	}
}
