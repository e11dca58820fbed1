// Package standin plays every provider on loopback, for tests and pictures.
//
// Each stand-in is written from its provider's documentation and not from our
// preset, and takes only the documented request. Start at [New], then dialect.go.
package standin

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"time"
)

// Mark begins every secret that a stand-in knows, so that a leak of any can be searched for.
const Mark = "MARK"

// The application that every stand-in knows. The secret has the characters that encodings get wrong.
const (
	ClientID     = "stand-in-client"
	ClientSecret = Mark + "s/e+c:r=e!t"
	// PersonalToken is valid wherever a token can be pasted.
	PersonalToken = Mark + "personal"
)

// Behaviour is what a test can change.
type Behaviour struct {
	// Intercept sees each request first, and reports whether it has answered.
	Intercept func(http.ResponseWriter, *http.Request) bool
	// Deny is the error that the person's answer to a consent page gives, if any.
	Deny   string
	Secret string
	// Lifetime, in seconds, replaces the dialect's own.
	Lifetime int
	Name     string
	// UserID takes the place of 4711 as the id of whoever signs in.
	UserID string
	// Padding lengthens each token.
	Padding int
	// DevicePending keeps the device flow waiting.
	DevicePending bool
}

// World is all the stand-ins, behind one TLS port.
type World struct {
	authority *authority
	tls       *httptest.Server
	proxy     *httptest.Server
	routes    map[string]http.HandlerFunc
	// consentPages are the routes that a browser asks for.
	consentPages []string

	mu         sync.Mutex
	behaviour  Behaviour
	serial     int
	grants     []*grant
	registered []string
	counts     map[string]int
	violations []string
	// personalIssued is set once PersonalToken has its grant, which it gets on first use.
	personalIssued bool
	sockets        map[*socket]struct{}
}

// New starts the stand-ins.
func New() *World {
	w := &World{
		authority: newAuthority(), behaviour: Behaviour{Secret: ClientSecret, Name: "Stand-in account"},
		routes: map[string]http.HandlerFunc{}, counts: map[string]int{}, sockets: map[*socket]struct{}{},
	}
	for _, d := range dialects() {
		w.route(d)
	}
	w.tls = httptest.NewUnstartedServer(http.HandlerFunc(w.serve))
	w.tls.TLS = &tls.Config{GetConfigForClient: w.authority.configFor}
	w.tls.Config.ErrorLog = log.New(io.Discard, "", 0)
	w.tls.StartTLS()
	w.proxy = httptest.NewServer(http.HandlerFunc(w.tunnel))
	return w
}

// Close stops them.
func (w *World) Close() {
	w.mu.Lock()
	w.dropSockets(nil)
	w.mu.Unlock()
	w.proxy.Close()
	w.tls.CloseClientConnections()
	w.tls.Close()
}

// Transport reaches the stand-ins under the providers' own host names, and loopback as it is. It reaches nothing else.
func (w *World) Transport() http.RoundTripper {
	return &http.Transport{
		// Each request has a handshake, and this curve is by far the quickest under the race detector.
		TLSClientConfig: &tls.Config{RootCAs: w.authority.pool, CurvePreferences: []tls.CurveID{tls.CurveP256}}, DisableKeepAlives: true,
		DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
			if host, _, _ := net.SplitHostPort(address); host != "localhost" && !net.ParseIP(host).IsLoopback() {
				address = w.tls.Listener.Addr().String()
			}
			return new(net.Dialer).DialContext(ctx, network, address)
		},
	}
}

// Proxy returns what another process needs to reach the stand-ins: HTTPS_PROXY, and the content of SSL_CERT_FILE.
func (w *World) Proxy() (address string, certificate []byte) { return w.proxy.URL, w.authority.pem }

// tunnel connects to the stand-ins, whatever host is asked for.
// Asked directly, it is acme.example over plain HTTP, for a program that cannot be given our certificate.
func (w *World) tunnel(rw http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodConnect {
		r.Host = "acme.example"
		w.serve(rw, r)
		return
	}
	inner, err := net.Dial("tcp", w.tls.Listener.Addr().String())
	if err != nil {
		return
	}
	defer inner.Close()
	outer, _, err := http.NewResponseController(rw).Hijack()
	if err != nil {
		return
	}
	defer outer.Close()
	fmt.Fprint(outer, "HTTP/1.1 200 OK\r\n\r\n")
	go func() {
		_, _ = io.Copy(inner, outer)
		inner.Close()
	}()
	_, _ = io.Copy(outer, inner)
}

func (w *World) serve(rw http.ResponseWriter, r *http.Request) {
	address := r.Host + r.URL.Path
	w.mu.Lock()
	w.counts[address]++
	intercept := w.behaviour.Intercept
	w.mu.Unlock()
	if intercept != nil && intercept(rw, r) {
		return
	}
	if address == firstSocket || address == secondSocket {
		w.servePulse(rw, r)
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	switch handle := w.routes[address]; {
	case handle == nil:
		http.NotFound(rw, r)
	case !slices.Contains(w.consentPages, address) && !strings.HasPrefix(r.UserAgent(), "Tokentray/"):
		w.refuse(rw, r, "it has no User-Agent of ours")
	default:
		handle(rw, r)
	}
}

// refuse answers a request that the documentation does not allow, and remembers it.
func (w *World) refuse(rw http.ResponseWriter, r *http.Request, why string) {
	w.violations = append(w.violations, fmt.Sprintf("%s %s%s: %s", r.Method, r.Host, r.URL.Path, why))
	answer{http.StatusBadRequest, `{"error":"invalid_request"}`}.write(rw)
}

// Change alters how the stand-ins behave from now on.
func (w *World) Change(change func(*Behaviour)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change(&w.behaviour)
}

// Violations describes each request that was not as documented.
func (w *World) Violations() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.violations)
}

// Count returns how many requests came to a host and path.
func (w *World) Count(address string) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.counts[address]
}

// Accepts reports whether an access token works.
func (w *World) Accepts(token string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.grantOfAccess(token) != nil
}

// RevokeAll is the person disconnecting the application at every provider.
func (w *World) RevokeAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, g := range w.grants {
		g.revoked = true
	}
}

// RenewPersonalToken makes [PersonalToken] work again after it was revoked.
func (w *World) RenewPersonalToken() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.personalIssued = false
}

// ExpireAll ends every access token early. The refresh tokens stay good.
func (w *World) ExpireAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, g := range w.grants {
		g.expires = time.Time{}
	}
}

type answer struct {
	status int
	body   string
}

func (a answer) write(rw http.ResponseWriter) {
	rw.Header().Set("Content-Type", "application/json")
	rw.WriteHeader(a.status)
	fmt.Fprint(rw, a.body)
}
