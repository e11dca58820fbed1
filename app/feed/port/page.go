package port

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/app/feed/pulse"
	"tokentray/assets"
	"tokentray/auth/phrase"
)

// A person's own page has a host name to itself, so that its root is its folder and its storage is its own.
// The name reaches other sites, so it is no secret: the feed's address leads there with a pass, which becomes a cookie.

const (
	// ours is where a page's host has our own routes. No file is served from a path with a dot in front.
	ours       = "/.tokentray"
	passCookie = "tokentray"
	// blankPage is all that viewers see of a failure. It tries again, since OBS never does.
	// If a loader opened it, it goes back there, for the current key.
	blankPage = `<!doctype html><meta http-equiv="refresh" content="5"><title>Tokentray</title><script>
const at = location.search.endsWith("&local") ? history.length - 1 : sessionStorage.tokentrayLocalPage;
if (at && top === self) setTimeout(() => history.go(at - history.length), 2000);
</script>`
	// fromLoader notes the loader's place in the history, to which the page may add.
	fromLoader = `<!doctype html><script>
sessionStorage.tokentrayLocalPage = history.length - 1;
location.replace("` + ours + `/open");
</script>`
)

func hostOf(id string) string { return "overlay-" + id + ".localhost" }

func (p *Port) originOf(id string) string { return fmt.Sprintf("http://%s:%d", hostOf(id), p.Number()) }

// passOf stands for the key, which the page has no need to come by.
func passOf(key string) string {
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(ours))
	return hex.EncodeToString(mac.Sum(nil))
}

func grantPass(w http.ResponseWriter, f Feed) {
	http.SetCookie(w, &http.Cookie{Name: passCookie, Value: passOf(f.FeedKey), Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode})
}

// entryOf is the address at which the page starts, on its own host.
func (p *Port) entryOf(f Feed) string {
	name := control.FileName(f.Path)
	if name == "index.html" { // A page with routes of its own expects to be at the root.
		name = ""
	}
	return "/" + url.PathEscape(name) + p.config.Private.WithoutSecrets(f.Page.Query)
}

// entrySum changes with the file and its parameters, and hides the person's name in the path.
func entrySum(f Feed) uint32 { return crc32.ChecksumIEEE([]byte(f.Path + f.Page.Query)) }

// redirect is [http.Redirect] without its tidying of the address, whose parameters are the page's to read.
func redirect(w http.ResponseWriter, address string) {
	w.Header().Set("Location", address)
	w.WriteHeader(http.StatusFound)
}

func writeBlank(w http.ResponseWriter, status int) { writeHTML(w, status, blankPage) }

func writeHTML(w http.ResponseWriter, status int, html string) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, html) // The client may be gone.
}

func isForFrame(r *http.Request) bool {
	return slices.Contains([]string{"iframe", "frame", "embed", "object"}, r.Header.Get("Sec-Fetch-Dest"))
}

// servePageAddress answers the address that OBS has.
func (p *Port) servePageAddress(w http.ResponseWriter, r *http.Request) {
	v, ok := p.admit(keyOf(r), Page)
	if !ok {
		writeBlank(w, http.StatusForbidden)
		return
	}
	if isForFrame(r) { // There the page would not get its cookie.
		p.noteRefusal(v, phrase.Of("The overlay is inside another web page, where it cannot work. Give it a Browser source of its own."))
		p.watch(v, afterAPoll)()
		writeBlank(w, http.StatusForbidden)
		return
	}
	enter := p.originOf(v.ID) + ours + "/enter?pass=" + passOf(v.FeedKey)
	if r.URL.Query().Has("local") {
		enter += "&local"
	}
	redirect(w, enter)
}

// pageAt finds the page that has the host name.
func (p *Port) pageAt(host string) (v visit, found bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for id, s := range p.feeds {
		if s.feed.Route == Page && hostOf(id) == host {
			return visit{Feed: s.feed, served: s}, true
		}
	}
	return v, false
}

// pageRoutes answers every request to a page's host.
func (p *Port) pageRoutes() http.Handler {
	visitOf := func(r *http.Request) visit {
		v, _ := p.pageAt(hostName(r))
		return v
	}
	guarded := func(serve visitHandler) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			if v := visitOf(r); hasPass(r, v) && comesFromItsPage(r) {
				serve(w, r, v)
			} else {
				writeBlank(w, http.StatusForbidden)
			}
		}
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+ours+"/enter", func(w http.ResponseWriter, r *http.Request) {
		v := visitOf(r)
		if !isPass(r.URL.Query().Get("pass"), v) {
			writeBlank(w, http.StatusForbidden)
			return
		}
		if grantPass(w, v.Feed); r.URL.Query().Has("local") {
			writeHTML(w, http.StatusOK, fromLoader)
		} else {
			redirect(w, p.entryOf(v.Feed))
		}
	})
	mux.HandleFunc("GET "+ours+previewRoute+"{ticket}", p.servePreview)
	mux.HandleFunc("GET "+ours+"/open", guarded(func(w http.ResponseWriter, _ *http.Request, v visit) { redirect(w, p.entryOf(v.Feed)) }))
	mux.HandleFunc("GET "+ours+"/own-page.js", guarded(func(w http.ResponseWriter, r *http.Request, _ visit) {
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		http.ServeFileFS(w, r, assets.Files, "web/own-page.js")
	}))
	mux.HandleFunc("GET "+ours+"/state", guarded(p.servePageState))
	mux.HandleFunc("GET "+ours+"/other-route", guarded(p.noteOtherRoute))
	mux.HandleFunc("GET "+ours+"/several-tokens", guarded(func(_ http.ResponseWriter, _ *http.Request, v visit) {
		p.noteLoad(v, func(l *load) { l.hasSeveralTokens = true })
	}))
	for _, route := range p.pulsoidRoutes() {
		mux.HandleFunc(route.method+" "+ours+route.path, guarded(func(w http.ResponseWriter, r *http.Request, v visit) {
			if route.givesRate && asksFor(r, "heart_rate") {
				p.noteLoad(v, func(l *load) { l.asked = true })
			}
			v.FeedKey, v.socketOrigin = page.StandIn, "wss://ramiel.pulsoid.net"
			route.serve(w, r, v)
		}))
	}
	mux.HandleFunc("GET /", guarded(p.servePageFile))
	return mux
}

func isPass(pass string, v visit) bool {
	return v.served != nil && hmac.Equal([]byte(pass), []byte(passOf(v.FeedKey)))
}

func hasPass(r *http.Request, v visit) bool {
	return slices.ContainsFunc(r.CookiesNamed(passCookie), func(c *http.Cookie) bool { return isPass(c.Value, v) })
}

// comesFromItsPage keeps out other pages in a browser that has the cookie.
// They may only open the page, which shows them nothing. A service worker would keep old files, and see the pass.
func comesFromItsPage(r *http.Request) bool {
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	isOwnOrigin := origin == "" || strings.EqualFold(origin, "http://"+r.Host)
	isOwnSite := site == "" || site == "same-origin"
	onlyOpens := r.Header.Get("Sec-Fetch-Dest") == "document"
	return isOwnOrigin && (isOwnSite || onlyOpens) && r.Header.Get("Service-Worker") == ""
}

// servePageState tells our script for how long the page may show, and of the options. To keep the page's cost down,
// it passes on only a few of the readings.
func (p *Port) servePageState(w http.ResponseWriter, r *http.Request, v visit) {
	p.followLoad(v)
	release, _ := p.hold(v)
	defer release(afterAnOverlay)
	staleAfter := p.config.Relay.StaleAfter()
	var shownUntil time.Time
	p.stream(w, r, v, staleAfter/3, func(reading pulse.Reading, f Feed, isNew bool) []byte {
		if isNew && (reading.BPM == 0 || time.Until(shownUntil) > staleAfter/2) {
			return nil
		}
		shownUntil = reading.ReceivedAt.Add(staleAfter)
		message, _ := json.Marshal(struct { // These types always encode.
			LiveMS int64  `json:"live_ms"`
			Hides  bool   `json:"hides"`
			Entry  uint32 `json:"entry"`
		}{time.Until(shownUntil).Milliseconds(), !f.Page.AlwaysShown, entrySum(f)})
		return message
	})
}
