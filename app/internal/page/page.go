// Package page renders the small pages that a browser sees during a sign-in.
package page

import (
	"bytes"
	"html/template"
	"net/http"
	"strconv"
	"sync"

	"tokentray/assets"
)

// Page is the text of one page. All of it is escaped.
type Page struct {
	// Tone is "good", "bad" or "ask". A page that asks has Allow and Deny buttons.
	Tone        string
	Badge       string
	Title, Text string
}

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(assets.Files, "web/page.html"))
})

// Write sends the page.
func Write(w http.ResponseWriter, p Page) {
	var body bytes.Buffer
	if err := layout().Execute(&body, p); err != nil {
		http.Error(w, p.Title, http.StatusInternalServerError)
		return
	}
	header := w.Header()
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(body.Len()))
	header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "no-referrer")
	if p.Tone == "bad" {
		w.WriteHeader(http.StatusBadRequest)
	}
	_, _ = body.WriteTo(w) // The tab may be gone.
}
