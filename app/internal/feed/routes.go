package feed

import (
	"cmp"
	"context"
	"crypto/subtle"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/assets"
)

func (r *record) address(port int) string {
	switch r.Kind {
	case control.FeedURL:
		return fmt.Sprintf("http://127.0.0.1:%d/token?key=%s", port, r.Key)
	case control.FeedOverlay:
		return fmt.Sprintf("http://127.0.0.1:%d/overlay?key=%s", port, r.Key)
	}
	return ""
}

// routes only ever read. Nothing here lists, adds or changes an account.
func (h *Hub) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /token", h.serveToken)
	mux.HandleFunc("OPTIONS /token", h.serveToken)
	mux.HandleFunc("GET /overlay", h.serveOverlay)
	mux.HandleFunc("GET /overlay/live", h.serveOverlayStream)
	for _, name := range []string{"overlay.js", "overlay.css"} {
		mux.HandleFunc("GET /overlay/"+name, func(w http.ResponseWriter, r *http.Request) {
			http.ServeFileFS(w, r, assets.Files, "web/"+name)
		})
	}
	mux.HandleFunc("OPTIONS /api/v1/", func(w http.ResponseWriter, _ *http.Request) {
		allowWebPages(w)
		w.WriteHeader(http.StatusNoContent)
	})
	mux.HandleFunc("GET /api/v1/data/real_time", h.withOverlayKey(h.serveRealTime))
	mux.HandleFunc("GET /api/v1/data/heart_rate/latest", h.withOverlayKey(h.serveLatest))
	mux.HandleFunc("GET /api/v1/token/validate", h.withOverlayKey(serveValidation))

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// A web page can point a name of its own at 127.0.0.1, and would then count as the same origin.
		host, _, _ := net.SplitHostPort(r.Host)
		if !slices.Contains([]string{"127.0.0.1", "localhost"}, strings.ToLower(cmp.Or(host, r.Host))) {
			http.Error(w, "Use 127.0.0.1 as the host.", http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		mux.ServeHTTP(w, r)
	})
}

func allowWebPages(w http.ResponseWriter) {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Access-Control-Allow-Methods", "GET")
	w.Header().Set("Access-Control-Allow-Headers", "Authorization, Content-Type, *")
	w.Header().Set("Access-Control-Allow-Private-Network", "true")
}

func keyOf(r *http.Request) string {
	query := r.URL.Query()
	_, bearer, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return cmp.Or(query.Get("key"), query.Get("access_token"), strings.TrimSpace(bearer))
}

// pass is what a key opened: a feed, as it was at that moment.
type pass struct {
	feed *feed
	cors bool
	// ctx ends when the key does.
	ctx context.Context
}

func (h *Hub) admit(r *http.Request, kind control.FeedKind) (p pass, ok bool) {
	key := []byte(keyOf(r))
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, f := range h.feeds {
		if subtle.ConstantTimeCompare(key, []byte(f.Key)) == 1 && f.Kind == kind {
			p, ok = pass{f, f.CORS, f.ctx}, true
		}
	}
	return p, ok
}

func (h *Hub) serveToken(w http.ResponseWriter, r *http.Request) {
	p, ok := h.admit(r, control.FeedURL)
	if !ok {
		http.Error(w, "This key opens no token feed. Copy the address again from Tokentray.", http.StatusForbidden)
		return
	}
	if p.cors {
		allowWebPages(w)
	}
	if r.Method == http.MethodOptions {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	token, err := h.accounts.Token(r.Context(), p.feed.Account, 0)
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	h.report(p.feed, nil)
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, token) // The client may be gone.
}
