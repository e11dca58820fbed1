package app

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/standin/obstest"
)

func TestTheLoaderWorksInEitherStartOrder(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay})
	b := r.openBrowser()
	defer r.beating(81)()

	// OBS serves a local file from an origin of its own; other programs open it as a file.
	asOBS := httptest.NewServer(http.FileServer(http.Dir(filepath.Dir(feed.Loader))))
	defer asOBS.Close()
	for _, loader := range []string{"file://" + filepath.ToSlash(feed.Loader), asOBS.URL + "/" + filepath.Base(feed.Loader)} {
		in(b, chromedp.Navigate("about:blank"))
		_, _ = chromedp.Run(b.ctx, chromedp.Navigate(loader)) // The page may leave before it has loaded.
		b.sees("location.href", feed.Address)
		b.sees(visibleText, "81 BPM")

		r.stop()
		asked := otherProgramAt(t, feed.Address)
		r.eventually("the open overlay looks for Tokentray", func() bool { return asked.count.Load() > 0 })
		in(b, chromedp.Navigate(loader))
		asked.count.Store(0)
		r.eventually("the loader asks again", func() bool { return asked.count.Load() > 1 })
		b.sees(`[location.href, document.body.innerText, getComputedStyle(document.body).backgroundColor]`, loader+",,rgba(0, 0, 0, 0)")
		asked.server.Close()
		r.start()
		b.sees("location.href", feed.Address)
		b.sees(visibleText, "81 BPM")
	}
}

type otherProgram struct {
	server *httptest.Server
	count  atomic.Int32
}

// otherProgramAt holds the port of an address, and must never be sent its key.
func otherProgramAt(t *testing.T, address string) *otherProgram {
	parsed, _ := url.Parse(address)
	listener := standin.Listen(t, parsed.Host)
	other := &otherProgram{}
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(fmt.Sprint(r.URL, r.Header), parsed.Query().Get("key")) {
			t.Error("another program was sent the key")
		}
		other.count.Add(1)
		w.Header().Set("Access-Control-Allow-Origin", "*")
		fmt.Fprint(w, "something else")
	})
	other.server = &httptest.Server{Listener: listener, Config: &http.Server{Handler: handler}}
	other.server.Start()
	return other
}

func TestWhatOBSIsGivenShowsThePulseInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	o, b := obstest.Start(t), r.openBrowser()
	o.With(func(s *obstest.State) { s.Password = "typed" })
	feed := r.addFeed(a, control.FeedOverlay)
	defer r.beating(93)()
	must(r, control.AddToOBS, control.OBSRequest{ID: feed.id, Login: control.OBSLogin{Port: o.Port, Password: "typed"}})
	must(r, control.EditFeed, control.FeedEdit{ID: feed.id, NewKey: true})

	r.stop()
	before := o.Inputs()[0]
	address := before.Settings["url"].(string)
	if _, err := chromedp.Run(b.ctx, chromedp.Navigate(address)); err == nil {
		t.Fatal("the page loaded with no keeper")
	}
	r.start()
	r.eventually("OBS is told to reload", func() bool { return o.Inputs()[0].Loads > before.Loads })
	in(b, chromedp.Navigate(address))
	b.sees(visibleText, "93 BPM")
}

func TestAPreviewOpensOnceAndItsAddressHoldsNoKey(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed, b := r.addFeed(a, control.FeedOverlay), r.openBrowser()
	defer r.beating(64)()
	preview := must(r, control.PreviewOverlay, feed.id)
	in(b, chromedp.Navigate(preview))
	b.sees(`frames[0].document.querySelector(".bpm")?.textContent`, "64")
	b.sees(`document.links.length`, "0") // A browser would show a link's address, and so the key.
	if status, again := r.get(preview); strings.Contains(preview+again, feed.key) || status == http.StatusOK {
		t.Errorf("%s gave %d: %s", preview, status, again)
	}
	if shown, _ := json.Marshal(must(r, control.Status, none{})); strings.Contains(string(shown), "overlays") {
		t.Errorf("a snapshot holds the loader's folder: %s", shown)
	}
}
