package port

import (
	"io"
	"net/http"
	"net/url"

	"tokentray/auth/phrase"
)

func (p *Port) serveToken(w http.ResponseWriter, r *http.Request) {
	v, ok := p.admit(keyOf(r), Token)
	if !ok {
		p.noteIfFromPage(r)
		http.Error(w, "This key opens no token feed. Copy the address again from Tokentray.", http.StatusForbidden)
		return
	}
	if v.CORS {
		allowWebPages(w)
	}
	if r.Method == http.MethodOptions {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	token, err := p.config.Token(r.Context(), v.AccountID, 0)
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	p.config.Used(v.ID)
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, token) // The client may be gone.
}

// noteIfFromPage explains the refusal to a person's own page, in whose files the key was hidden.
func (p *Port) noteIfFromPage(r *http.Request) {
	origin, err := url.Parse(r.Header.Get("Origin"))
	if err != nil {
		return
	}
	if v, found := p.pageAt(origin.Hostname()); found {
		p.noteRefusal(v, phrase.Of("The overlay tried to use a token address, but your own overlay is never given a token. If it needs one, add its file to OBS directly."))
	}
}
