// Package markup renders the small pages that a browser sees during a sign-in.
package markup

import (
	"html"
	"io"
	"net/http"
	"strconv"
	"strings"

	"tokentray/assets"
	"tokentray/auth/phrase"
)

// Page is the text of one page. All of it is escaped.
type Page struct {
	// Tone is "good", "bad" or "ask". A page that asks has Allow and Deny buttons.
	Tone               string
	Badge, Title, Text phrase.Text
}

// Markup is HTML that is safe to send as it is.
type Markup string

// Text returns markup that shows the text, between tags or in a quoted attribute.
// It is not enough inside a script or a style.
func Text(text string) Markup { return Markup(html.EscapeString(text)) }

// Fill returns a file of assets/web with each {{.Name}} replaced by its value.
// It stands in for html/template, which would make the executable a fifth larger and every command slower.
func Fill(file string, values map[string]Markup) Markup {
	layout, _ := assets.Files.ReadFile("web/" + file) // It is embedded.
	var pairs []string
	for name, value := range values {
		pairs = append(pairs, "{{."+name+"}}", string(value))
	}
	return Markup(strings.NewReplacer(pairs...).Replace(string(layout)))
}

// iconOf returns an SVG path: a tick, an exclamation mark or a question mark.
func iconOf(tone string) string {
	switch tone {
	case "good":
		return "M17 29l8 8 14-16"
	case "bad":
		return "M28 16v15m0 9v.1"
	}
	return "M21 22a7 7 0 1 1 10 6.3c-2 1-3 2-3 4.2m0 8v.1"
}

// Writer sends pages in the language that it gives their text.
type Writer func(phrase.Text) string

func (say Writer) render(p Page) Markup {
	heading := "Tokentray"
	if p.Badge != nil {
		heading += " · " + say(p.Badge)
	}
	var question Markup
	if p.Tone == "ask" {
		question = Fill("question.html", map[string]Markup{
			"Allow": Text(say(phrase.Of("Allow"))), "Deny": Text(say(phrase.Of("Deny"))),
		})
	}
	return Fill("page.html", map[string]Markup{
		"Tone": Text(p.Tone), "Icon": Text(iconOf(p.Tone)), "Heading": Text(heading),
		"Title": Text(say(p.Title)), "Text": Text(say(p.Text)), "Question": question,
	})
}

// Write sends the page.
func (say Writer) Write(w http.ResponseWriter, p Page) {
	body := string(say.render(p))
	header := w.Header()
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(len(body)))
	header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'")
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "no-referrer")
	if p.Tone == "bad" {
		w.WriteHeader(http.StatusBadRequest)
	}
	_, _ = io.WriteString(w, body) // The tab may be gone.
}
