package port

import (
	"encoding/json"
	"net/http"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/app/feed/pulse"
	"tokentray/assets"
)

func (p *Port) routeOverlay(mux *http.ServeMux) {
	const route = string(Overlay)
	mux.HandleFunc("GET "+route, p.serveOverlay)
	mux.HandleFunc("GET "+route+"/live", p.serveOverlayStream)
	mux.HandleFunc("GET "+route+"/ready", serveReady)
	mux.HandleFunc("OPTIONS "+route+"/ready", serveReady)
	for _, name := range []string{"overlay.js", "overlay.css"} {
		mux.HandleFunc("GET "+route+"/"+name, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", page.ContentType(name)+"; charset=utf-8")
			http.ServeFileFS(w, r, assets.Files, "web/"+name)
		})
	}
}

// serveOverlay sends the same empty page whatever the key, so that viewers never see an error.
func (p *Port) serveOverlay(w http.ResponseWriter, r *http.Request) {
	page, err := assets.Files.ReadFile("web/overlay.html")
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	// OBS's Custom CSS is an inline style, and may bring fonts and pictures of its own. The page itself loads only ours.
	w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; connect-src 'self'; "+
		"style-src 'self' 'unsafe-inline' https:; font-src https: data:; img-src https: data:")
	if _, ok := p.admit(keyOf(r), Overlay); !ok || err != nil {
		w.WriteHeader(http.StatusForbidden)
	}
	_, _ = w.Write(page) // The client may be gone.
}

// serveOverlayStream gives our own overlay its style and its readings. A rate of 0 blanks it.
func (p *Port) serveOverlayStream(w http.ResponseWriter, r *http.Request) {
	v, ok := p.admit(keyOf(r), Overlay)
	if !ok {
		w.WriteHeader(http.StatusForbidden)
		return
	}
	release, _ := p.hold(v)
	defer release(afterAnOverlay)
	earlier := v.served.recent.past()
	p.stream(w, r, v, 0, func(reading pulse.Reading, f Feed, _ bool) []byte {
		message, _ := json.Marshal(struct { // These types always encode.
			BPM   int           `json:"bpm"`
			Style control.Style `json:"style"`
			Past  *past         `json:"past,omitempty"`
		}{reading.BPM, f.Style, earlier})
		earlier = nil
		return message
	})
}
