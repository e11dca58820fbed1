package app

import (
	"flag"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"tokentray/app/control"
)

var looks = []string{control.LookHeart, control.LookGraph, control.LookNumber}

// Older engines give a size even to the text in a hidden group.
const visibleText = `[...document.querySelectorAll("text")]
	.filter(t => t.getBoundingClientRect().width > 0 && getComputedStyle(t.parentNode).display !== "none")
	.map(t => t.textContent).join(" ")`

func TestEachLookInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, quicklyStale)
	b := r.openBrowser()
	for _, look := range looks {
		text := func(now, lowest, highest int) string {
			return map[string]string{"heart": fmt.Sprint(now, " BPM"), "graph": fmt.Sprint(now, " MIN ", lowest, " MAX ", highest), "number": fmt.Sprint(now)}[look]
		}
		feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay, Style: control.Style{Look: look, Zones: []control.Zone{{From: 150, Color: "0F0"}}}})
		in(b, chromedp.Navigate(feed.Address))
		shows := func(rate, lowest, highest int) {
			defer r.beating(rate)()
			b.sees(visibleText, text(rate, lowest, highest))
			b.sees(`Math.round(document.getAnimations().find(a => a.effect.getTiming().iterations > 1)?.playbackRate * 60)`, fmt.Sprint(rate))
			b.sees(`document.body.style.getPropertyValue("--accent")`, map[bool]string{true: "#00ff00", false: "#ff4d6d"}[rate >= 150])
		}
		shows(90, 90, 90)
		if err := r.refresh(a); err != nil {
			t.Fatal(err)
		}
		shows(162, 90, 162)
		r.restart()
		shows(66, 66, 162)
		b.sees(visibleText, "")
		shows(120, 66, 162)
		b.sees(`performance.getEntriesByType("resource").every(e => e.name.startsWith(location.origin)) && getComputedStyle(document.body).backgroundColor`, "rgba(0, 0, 0, 0)")
		b.sees(visibleText, "")

		in(b, chromedp.Navigate(feed.Address+"wrong"))
		b.sees(`document.body.innerText.trim() + `+visibleText, "")
	}
}

func TestAnExistingOverlayWorksFromALocalFileInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := r.addFeed(a, control.FeedOverlay)
	defer r.beating(77)()
	page := r.write(filepath.Join(t.TempDir(), "own.html"), fmt.Sprintf(`<script>
const get = (path) => fetch("http://%[1]s/api/v1/" + path, {headers: {Authorization: "Bearer %[2]s"}}).then(reply => reply.json());
get("token/validate").then(({scopes}) => {
  new WebSocket("ws://%[1]s/api/v1/data/real_time?access_token=%[2]s").onmessage = async (event) => {
    document.title = [scopes, JSON.parse(event.data).data.heart_rate, (await get("data/heart_rate/latest")).data.heart_rate];
  };
});
</script>`, feed.host, feed.key))
	b := r.openBrowser()
	in(b, chromedp.Navigate("file://"+filepath.ToSlash(page)))
	b.sees("document.title", "data:heart_rate:read,77,77")
}

var pictures = flag.Bool("pictures", false, "render the looks for the window and the docs")

func TestOverlayPictures(t *testing.T) {
	if !*pictures {
		t.Skip("make screenshots runs this")
	}
	r, a := withPulsoid(t)
	b, folder := r.openBrowser(), t.TempDir()
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay})
	in(b, chromedp.Steps(chromedp.EmulateViewport(600, 240), chromedp.Navigate(feed.Address)))
	// An alpha of 0 would be left out of the request, and so mean opaque.
	if _, err := chromedp.Call(b.ctx, emulation.SetDefaultBackgroundColorOverride, emulation.SetDefaultBackgroundColorOverrideParams{Color: &cdp.RGBA{A: 0.001}}); err != nil {
		t.Fatal(err)
	}
	for second := range 62 {
		time.Sleep(time.Second)
		r.world.Beat(96 + int(22*math.Sin(float64(second)/8)+7*math.Sin(float64(second)/2.1)))
	}
	convert := func(args ...string) {
		if out, err := exec.Command("convert", append([]string{"-strip"}, args...)...).CombinedOutput(); err != nil {
			t.Fatal(err, string(out))
		}
	}
	var shots []string
	for _, look := range looks {
		must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, Style: &control.Style{Look: look}})
		b.sees("document.body.dataset.look", look)
		png := in(b, chromedp.CaptureScreenshot())
		shots = append(shots, r.write(filepath.Join(folder, look+".png"), string(png)))
		convert(shots[len(shots)-1], "-resize", "300x", "../assets/icons/look-"+look+".png")
	}
	row := filepath.Join(folder, "row.png")
	convert(append(shots, "-bordercolor", "none", "-compose", "copy", "-border", "30", "-background", "none", "+append", row)...)
	convert("-size", "1980x300", "(", "gradient:#252a3d-#0d0f16", row, "-composite", ")", "(", "gradient:#ffffff-#cfe0ee", row, "-composite", ")",
		"-append", "-resize", "60%", "-depth", "8", "../docs/pictures/looks.png")
}
