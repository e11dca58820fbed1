package port

import (
	"context"
	"io"
	"log"
	"net"
	"net/http"
	"strconv"
	"time"

	"tokentray/auth"
)

const slowClient = 5 * time.Second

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
	type connectionKey struct{}
	server := &http.Server{
		ConnContext: func(ctx context.Context, conn net.Conn) context.Context {
			return context.WithValue(ctx, connectionKey{}, conn)
		},
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			conn := r.Context().Value(connectionKey{}).(*connection)
			conn.usedBy(clientOf(r))
			defer conn.usedBy(client{})
			routes.ServeHTTP(w, r)
		}),
		ReadTimeout: slowClient, WriteTimeout: time.Minute, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: log.New(io.Discard, "", 0),
	}
	// Closing a server leaves WebSockets open, so they watch this context.
	ctx, cancel := context.WithCancel(context.Background())
	server.BaseContext = func(net.Listener) context.Context { return ctx }
	all := new(connections)
	for _, l := range listeners {
		go server.Serve(sharedListener{lenientListener{l}, all}) //nolint:errcheck // It ends when it is closed.
	}
	return func() {
		cancel()
		closeAll(listeners)
		server.Close()
	}
}
