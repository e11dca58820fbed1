// Package page renders the small pages that a browser sees during a sign-in.
package page

import (
	"bytes"
	"html/template"
	"net/http"
	"strconv"
	"sync"

	"tokentray/assets"
	"tokentray/auth/phrase"
)

// Page is the text of one page. All of it is escaped.
type Page struct {
	// Tone is "good", "bad" or "ask". A page that asks has Allow and Deny buttons.
	Tone               string
	Badge, Title, Text phrase.Text
}

var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.ParseFS(assets.Files, "web/page.html"))
})

// Writer sends pages in the language that it gives their text.
type Writer func(phrase.Text) string

// Write sends the page.
func (say Writer) Write(w http.ResponseWriter, p Page) {
	var body bytes.Buffer
	shown := struct{ Tone, Badge, Title, Text, Allow, Deny string }{
		p.Tone, say(p.Badge), say(p.Title), say(p.Text), say(phrase.Of("Allow")), say(phrase.Of("Deny")),
	}
	if err := layout().Execute(&body, shown); err != nil {
		http.Error(w, shown.Title, http.StatusInternalServerError)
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
