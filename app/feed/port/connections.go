package port

import (
	"net"
	"net/http"
	"slices"
	"sync"
)

// maxConnections is below the 256 WebSockets that Chromium allows, which all the sources in OBS share.
const maxConnections = 200

// connections lets every new one in. Past the limit it closes the oldest of the client that has the most, so a client
// that never closes any loses only its own, and keeps its newest.
type connections struct {
	mu sync.Mutex
	// open has the oldest first.
	open []*connection
}

type connection struct {
	net.Conn
	all *connections
	// client is zero between requests, so all idle and silent connections count as one client's. all.mu guards it.
	client client
}

// client tells apart the feeds, and the pages and programs that share one.
type client struct{ host, path, key, origin, program string }

func clientOf(r *http.Request) client {
	return client{r.Host, r.URL.Path, keyOf(r), r.Header.Get("Origin"), r.UserAgent()}
}

func (all *connections) add(conn net.Conn) *connection {
	added := &connection{Conn: conn, all: all}
	all.mu.Lock()
	all.open = append(all.open, added)
	surplus := all.surplus()
	all.mu.Unlock()
	if surplus != nil {
		surplus.Close()
	}
	return added
}

// surplus returns the connection to close, if there are too many.
func (all *connections) surplus() *connection {
	if len(all.open) <= maxConnections {
		return nil
	}
	held := map[client]int{}
	for _, c := range all.open {
		held[c.client]++
	}
	return slices.MaxFunc(all.open, func(a, b *connection) int { return held[a.client] - held[b.client] }) // The first of equals.
}

func (c *connection) usedBy(user client) {
	c.all.mu.Lock()
	defer c.all.mu.Unlock()
	c.client = user
}

func (c *connection) Close() error {
	c.all.mu.Lock()
	c.all.open = slices.DeleteFunc(c.all.open, func(other *connection) bool { return other == c })
	c.all.mu.Unlock()
	return c.Conn.Close()
}

// sharedListener adds what it accepts to the connections, where it stays if it becomes a WebSocket.
type sharedListener struct {
	net.Listener
	all *connections
}

func (l sharedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return l.all.add(conn), nil
}
