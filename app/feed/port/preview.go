package port

import (
	"crypto/rand"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strconv"
	"time"

	"tokentray/app/system/markup"
	"tokentray/auth/phrase"
)

const (
	previewRoute = "/preview/"
	// ticketTime lets a slow browser start.
	ticketTime = 2 * time.Minute
)

// ticket opens a preview once. Its address goes to the browser as an argument, which other users of the computer can read.
type ticket struct {
	feed    string
	expires time.Time
}

// Preview returns an address that shows an overlay once, and holds no key.
func (p *Port) Preview(id string) (string, error) {
	f, _ := p.find(id)
	if !f.IsOverlay() {
		return "", phrase.Failure("Only an overlay that is running has a preview.")
	}
	origin := fmt.Sprintf("http://127.0.0.1:%d", p.Number())
	if f.Route == Page { // In a frame on another host, the page would not get its cookie.
		origin = p.originOf(id) + ours
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.problem != nil {
		return "", phrase.Saying(p.problem)
	}
	name, now := rand.Text(), time.Now().Round(0)
	maps.DeleteFunc(p.tickets, func(_ string, t ticket) bool { return now.After(t.expires) })
	p.tickets[name] = ticket{id, now.Add(ticketTime)}
	return origin + previewRoute + name, nil
}

func (p *Port) servePreview(w http.ResponseWriter, r *http.Request) {
	p.mu.Lock()
	t := p.tickets[r.PathValue("ticket")]
	delete(p.tickets, r.PathValue("ticket"))
	p.mu.Unlock()
	f, found := p.find(t.feed)
	if !found || (f.Route == Page) != (hostName(r) == hostOf(f.ID)) || time.Now().After(t.expires) {
		markup.Writer(p.config.Translate).Write(w, markup.Page{
			Tone: "bad", Title: phrase.Of("This preview has expired"),
			Text: phrase.Of("A preview opens only once. Click Preview in Tokentray for a new one."),
		})
		return
	}
	if f.Route == Page {
		grantPass(w, f)
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; frame-src 'self'; frame-ancestors 'none'")
	_, _ = io.WriteString(w, string(p.previewPage(f))) // The tab may be gone.
}

func (p *Port) previewPage(f Feed) markup.Markup {
	say := func(text phrase.Text) markup.Markup { return markup.Text(p.config.Translate(text)) }
	address := p.Address(f.Door)
	if f.Route == Page { // It can read this page, so the key stays out.
		address = ours + "/open"
	}
	width, height := strconv.Itoa(f.Size.Width), strconv.Itoa(f.Size.Height)
	hint := phrase.Of("If it does not show your heart rate, open the feed in Tokentray to see why.")
	return markup.Fill("preview.html", map[string]markup.Markup{
		"Title": say(phrase.Of("Your overlay")), "Address": markup.Text(address), "Hint": say(hint),
		"Blank": say(phrase.Of("It is blank while no heart rate is coming in.")), "Width": markup.Text(width), "Height": markup.Text(height),
	})
}
