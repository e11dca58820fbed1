package app

import (
	"bytes"
	"cmp"
	"fmt"
	"image/png"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	jp "golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"tokentray/app/control"
)

// pageFolder writes files, given as a name and then its content, into a new folder. It returns the first one's path.
func (r *rig) pageFolder(files ...string) (page string) {
	folder := r.TempDir()
	for pair := range slices.Chunk(files, 2) {
		path := filepath.Join(folder, filepath.FromSlash(pair[0]))
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			r.Fatal(err)
		}
		page = cmp.Or(page, r.write(path, pair[1]))
	}
	return page
}

func (r *rig) addPage(a control.Account, path string, options control.Page) control.Feed {
	r.Helper()
	return must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedPage, Path: path, Page: options})
}

func (r *rig) feedSays(id, text string) {
	r.Helper()
	r.eventually("the feed says "+text, func() bool {
		problem := must(r, control.GetFeed, id).Problem.String()
		return strings.Contains(problem, text) && (text != "" || problem == "")
	})
}

// shownRate is the page's rate, or “hidden”.
const shownRate = `getComputedStyle(document.documentElement).opacity === "0" ? "hidden" : window.rate?.textContent`

const simplePage = `<p id="rate"></p><script>
new WebSocket("wss://dev.pulsoid.net/api/v1/data/real_time?response_mode=text_plain_only_heart_rate").onmessage = (e) => rate.textContent = e.data
</script>`

func (b browser) newTab() browser {
	ctx, closeTab := chromedp.NewContext(b.ctx)
	b.Cleanup(closeTab)
	b.ctx = ctx
	return b
}

func TestEveryShapeOfOwnPageLivesThroughEverythingInChromium(t *testing.T) {
	t.Parallel()
	archive, err := txtar.ParseFile("testdata/pages.txtar")
	if err != nil {
		t.Fatal(err)
	}
	r, a := withPulsoid(t, quicklyStale)
	folder, first := t.TempDir(), r.openBrowser()
	if err := txtar.Write(archive, folder); err != nil {
		t.Fatal(err)
	}
	in(first, chromedp.Navigate("about:blank"))
	pages, _ := filepath.Glob(filepath.Join(folder, "*", "*.html"))
	if len(pages) != 13 {
		t.Fatalf("the pages are %q", pages)
	}
	tabs := map[string]browser{}
	for _, page := range pages {
		feed, tab := r.addPage(a, page, control.Page{Query: contentOf(filepath.Join(filepath.Dir(page), "address"))}), first.newTab()
		in(tab, chromedp.Navigate(feed.Address))
		tabs[filepath.Base(filepath.Dir(page))] = tab
	}
	allShow := func(want string) {
		t.Helper()
		for name, tab := range tabs {
			tab.sees(fmt.Sprintf("[%q, %s]", name, shownRate), name+","+want)
		}
	}
	allShowRate := func(rate int) {
		t.Helper()
		defer r.beating(rate)()
		allShow(fmt.Sprint(rate))
	}
	allShow("hidden")
	allShowRate(71)
	if err := r.refresh(a); err != nil {
		t.Fatal(err)
	}
	allShowRate(72)
	r.stop()
	allShow("hidden")
	r.start()
	allShowRate(73)
	r.answerWith("/real_time", http.StatusServiceUnavailable, "")
	if err := r.refresh(a); err != nil { // This drops the socket.
		t.Fatal(err)
	}
	allShow("hidden")
	r.answerWith("", 0, "")
	allShowRate(74)

	defer r.beating(75)()
	for _, feed := range must(r, control.Feeds, none{}) {
		r.feedSays(feed.ID, "")
	}
}

func TestAnOwnPageFollowsItsFilesAndOptionsInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, quicklyStale)
	page := r.pageFolder("index.html", `<body style="background: red">`+simplePage)
	feed, b := r.addPage(a, page, control.Page{Query: "?a=1"}), r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	b.sees("location.search + ("+shownRate+")", "?a=1hidden")
	isRed := func() bool {
		shot, err := png.Decode(bytes.NewReader(in(b, chromedp.CaptureScreenshot())))
		if err != nil {
			t.Fatal(err)
		}
		red, green, _, _ := shot.At(200, 200).RGBA()
		return red > 2*green
	}
	if isRed() {
		t.Error("a hidden page shows its background")
	}

	must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, Page: &control.Page{Query: "b=2", AlwaysShown: true}})
	b.sees("location.search + ("+shownRate+")", "?b=2")
	r.eventually("the background shows", isRed)

	in(b, chromedp.Evaluate[string](`localStorage.mine = "kept"`))
	r.write(page, "<title>edited</title>"+simplePage)
	feed = must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, NewKey: true})
	in(b, chromedp.Navigate(feed.Address))
	b.sees(`[document.title, localStorage.mine, document.cookie, document.referrer]`, "edited,kept,,")

	defer r.beating(66)()
	in(b, chromedp.Navigate(must(r, control.PreviewOverlay, feed.ID)))
	b.sees(`[frames[0].rate?.textContent, frames[0].innerWidth, document.documentElement.outerHTML.includes("key=")]`, "66,800,false")

	other := r.addPage(a, r.pageFolder("index.html", "<p>"), control.Page{})
	origin := in(b, chromedp.Evaluate[string]("location.origin"))
	in(b, chromedp.Navigate(other.Address))
	in(b, chromedp.Evaluate[string](strings.ReplaceAll(`window.got = [];
		fetch("ORIGIN/", {credentials: "include"}).then(() => got.push("file"), () => got.push("no"));
		Object.assign(new WebSocket("ORIGIN/.tokentray/state".replace("http", "ws")), {onopen: () => got.push("socket"), onerror: () => got.push("no")}); ""`, "ORIGIN", origin)))
	b.sees(`[localStorage.mine, got]`, ",no,no")
}

func TestAnOwnPageReadsAsFromDiskInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	b := r.openBrowser()
	const german, japanese = "Größe für schöne Grüße, und mäßig höher", "心拍数を表示します。これは日本語の文章です。"
	page := func(head, text string) string {
		return "<!-- mine -->\n<!DOCTYPE html><html lang=xx>" + head + "<p>" + text + `</p><script src="app.js"></script>`
	}
	save := func(e encoding.Encoding, text string) string {
		saved, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	for name, c := range map[string]struct {
		saved      encoding.Encoding
		head, text string
	}{
		"UTF-8":              {unicode.UTF8, "", german},
		"UTF-8 with a mark":  {unicode.UTF8BOM, "", japanese},
		"UTF-16":             {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), `<meta charset="utf-8">`, japanese},
		"UTF-16, big-endian": {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "", german},
		"Windows-1252":       {charmap.Windows1252, "", german},
		"Shift JIS":          {jp.ShiftJIS, "", japanese},
		"declared Shift JIS": {jp.ShiftJIS, `<meta http-equiv="Content-Type" content="text/html; charset=shift_jis">`, japanese},
	} {
		path := r.pageFolder("a.html", save(c.saved, page(c.head, c.text)), "app.js", save(c.saved, `document.title = "`+c.text+`"`))
		const looks = `[document.body.innerText, document.title, document.characterSet, document.compatMode, document.documentElement.lang].join()`
		in(b, chromedp.Navigate("file://"+filepath.ToSlash(path)))
		fromDisk := in(b, chromedp.Evaluate[string](looks))
		in(b, chromedp.Navigate(r.addPage(a, path, control.Page{}).Address))
		if served := in(b, chromedp.Evaluate[string](looks)); served != fromDisk || in(b, chromedp.Evaluate[string](shownRate+` + ""`)) != "hidden" {
			t.Errorf("in %s it shows %q, and from disk %q; or our script did not run", name, served, fromDisk)
		}
	}
}

func TestOurOverlayKeepsItsGraphAcrossAReloadAndShowsALabelInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	const label = `<b>Ann & "Bo"</b> with a very long name`
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay, Style: control.Style{Look: control.LookGraph, Label: label}})
	b := r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	stop := r.beating(140)
	b.sees(visibleText, "140 "+label+" MIN 140 MAX 140")
	stop()
	b.sees(`document.querySelector(".shown .label").getComputedTextLength() < 170`, "true")

	in(b, chromedp.Navigate("about:blank"))
	parsed, _ := url.Parse(feed.Address)
	probe := r.listen(address{host: parsed.Host, key: parsed.Query().Get("key")}, textMode)
	r.world.Beat(60)
	r.hears(probe, "60")
	defer r.beating(90)()
	r.hears(probe, "90")
	_ = probe.CloseNow()
	in(b, chromedp.Navigate(feed.Address))
	b.sees(visibleText, "90 "+label+" MIN 60 MAX 140")
	b.sees(`[...new Set(points.map((p) => p.bpm))]`, "140,60,90")
	if n := r.world.Count(upstream); n != 1 {
		t.Errorf("it connected %d times", n)
	}
}
