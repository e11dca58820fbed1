package app

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"tokentray/app/control"
	"tokentray/app/standin/obstest"
)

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

func TestAPreviewOpensOnceAndItsAddressHoldsNoKeyInChromium(t *testing.T) {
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
