package port

import (
	"cmp"
	"net"
	"net/http"
	"strings"
)

// routes only ever read. Nothing here lists, adds or changes an account.
func (p *Port) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+string(Token), p.serveToken)
	mux.HandleFunc("OPTIONS "+string(Token), p.serveToken)
	mux.HandleFunc("GET "+previewRoute+"{ticket}", p.servePreview)
	mux.HandleFunc("GET "+string(Page), p.servePageAddress)
	p.routeOverlay(mux)
	p.routePulsoid(mux)
	pages := p.pageRoutes()

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		// A web page can point a name of its own at 127.0.0.1, and would then count as the same origin.
		switch host := hostName(r); {
		case host == "127.0.0.1", host == "localhost":
			mux.ServeHTTP(w, r)
		case strings.HasSuffix(host, ".localhost"):
			pages.ServeHTTP(w, r)
		default:
			http.Error(w, "Use 127.0.0.1 as the host.", http.StatusForbidden)
		}
	})
}

func hostName(r *http.Request) string {
	host, _, _ := net.SplitHostPort(r.Host)
	return strings.ToLower(cmp.Or(host, r.Host))
}

func allowWebPages(w http.ResponseWriter) {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Access-Control-Allow-Methods", "GET, POST")
	w.Header().Set("Access-Control-Allow-Headers", "Authorization, Content-Type, *")
	w.Header().Set("Access-Control-Allow-Private-Network", "true")
}

func keyOf(r *http.Request) string {
	query := r.URL.Query()
	_, bearer, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return cmp.Or(r.PathValue("key"), query.Get("key"), query.Get("access_token"), strings.TrimSpace(bearer))
}
