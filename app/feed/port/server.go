package port

import (
	"context"
	"io"
	"log"
	"net"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/net/netutil"

	"tokentray/auth"
)

const (
	// maxConnections is where new connections get a refusal; at twice that they are no longer accepted.
	maxConnections = 256
	slowClient     = 5 * time.Second
)

// listen takes [::1] as well as 127.0.0.1, since browsers prefer that for an own overlay's host.
// It tries for a moment, because a program that a feed is just starting still holds the sockets that we have closed.
func listen(port int) ([]net.Listener, error) {
	listeners, err := auth.ListenOn("localhost", strconv.Itoa(port))
	for pause := 5 * time.Millisecond; err != nil && pause < 100*time.Millisecond; pause *= 2 {
		time.Sleep(pause)
		listeners, err = auth.ListenOn("localhost", strconv.Itoa(port))
	}
	return listeners, err
}

func closeAll(listeners []net.Listener) {
	for _, l := range listeners {
		l.Close()
	}
}

// serve answers on the listeners until stop is called.
func serve(listeners []net.Listener, routes http.Handler) (stop func()) {
	var open atomic.Int32
	server := &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if open.Load() > maxConnections {
				w.Header().Set("Connection", "close")
				http.Error(w, "Too many connections.", http.StatusServiceUnavailable)
				return
			}
			routes.ServeHTTP(w, r)
		}),
		ReadTimeout: slowClient, WriteTimeout: time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: log.New(io.Discard, "", 0),
	}
	// Closing a server leaves WebSockets open, so they watch this context.
	ctx, cancel := context.WithCancel(context.Background())
	server.BaseContext = func(net.Listener) context.Context { return ctx }
	for _, l := range listeners {
		go server.Serve(countingListener{netutil.LimitListener(l, 2*maxConnections), &open}) //nolint:errcheck // It ends when it is closed.
	}
	return func() {
		cancel()
		closeAll(listeners)
		server.Close()
	}
}

// countingListener counts open connections, those that became WebSockets too.
type countingListener struct {
	net.Listener
	open *atomic.Int32
}

func (l countingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	l.open.Add(1)
	return countedConn{conn, sync.OnceFunc(func() { l.open.Add(-1) })}, nil
}

type countedConn struct {
	net.Conn
	closed func()
}

func (c countedConn) Close() error {
	c.closed()
	return c.Conn.Close()
}
