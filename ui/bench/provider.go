//go:build linux && !nogui

package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"

	"github.com/coder/websocket"
)

// provider is the local server that Tokentray and oidc-agent both get their tokens from. It checks nothing.
type provider struct {
	*httptest.Server
	mu      sync.Mutex
	sockets map[*websocket.Conn]struct{}
}

func startProvider() *provider {
	p := &provider{sockets: map[*websocket.Conn]struct{}{}}
	mux := http.NewServeMux()
	mux.HandleFunc("/.well-known/openid-configuration", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"issuer":"%[1]s/","authorization_endpoint":"%[1]s/authorize","token_endpoint":"%[1]s/token","scopes_supported":["openid","offline_access"],
			"grant_types_supported":["authorization_code","refresh_token"],"response_types_supported":["code"]}`, p.URL)
	})
	mux.HandleFunc("/authorize", func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, r.FormValue("redirect_uri")+"?code=c&state="+r.FormValue("state"), http.StatusFound)
	})
	mux.HandleFunc("/token", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"access_token":%q,"refresh_token":%q,"token_type":"Bearer","expires_in":3600}`, rand.Text(), rand.Text())
	})
	mux.HandleFunc("/pulse", func(w http.ResponseWriter, r *http.Request) {
		conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true}) // A page from disk has no origin.
		if err != nil {
			return
		}
		p.mu.Lock()
		p.sockets[conn] = struct{}{}
		p.mu.Unlock()
		<-conn.CloseRead(context.Background()).Done()
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.sockets, conn)
	})
	p.Server = httptest.NewServer(mux)
	return p
}

func (p *provider) heartRateKey() string { return "heart_rate_url = '" + p.pulseURL() + "'" }
func (p *provider) pulseURL() string     { return "ws" + p.URL[len("http"):] + "/pulse" }

// sendReading sends a reading to every socket, and returns how many there are.
// The number goes in the place of the reading's time, so that a listener can tell which one it got.
func (p *provider) sendReading(number int) int { return p.sendRate(number, 80) }

func (p *provider) sendRate(number, rate int) int {
	p.mu.Lock()
	defer p.mu.Unlock()
	reading := fmt.Appendf(nil, `{"measured_at":%d,"data":{"heart_rate":%d}}`, number, rate)
	for conn := range p.sockets {
		_ = conn.Write(context.Background(), websocket.MessageText, reading) // The socket may be closing.
	}
	return len(p.sockets)
}
