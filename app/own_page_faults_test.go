package app

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"tokentray/app/control"
)

func TestAnOwnPageThatNeverAsksIsHiddenAndExplainedInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, quicklyStale, impatient)
	b := r.openBrowser()
	defer r.beating(70)()
	const (
		demo = `<p id="rate">123</p>`
		icon = `<link rel="shortcut icon" href="/my%20logo.svg?v=2"><script>fetch("/my logo.svg")</script>` // As a tab does.
	)
	library := "let token = null;" + strings.Repeat(" ", 9000)
	for _, c := range []struct {
		says  string
		files []string
	}{
		{"“a.html” seems to have no token", []string{"a.html", demo + `<script>let token = null; if (token) connect()</script>`}},
		{"“js/config.js” seems to have no token", []string{
			"a.html", demo + `<img src="gone.png"><script src="lib.js"></script><script src="js/config.js"></script><script src="chat.js"></script>`,
			"chat.js", "let twitchToken = null", "lib.js", library, "js/config.js", `const config = {PULSOID_TOKEN: "paste it here"}`,
		}},
		{"open Interact in OBS", []string{"a.html", demo + `<input><script>let token = ""</script>`}},
		{"“src/main.tsx”, which is source code", []string{
			"index.html", demo + `<img src="logo.png"><script type="module" src="/src/main.tsx"></script>`, "src/main.tsx", "",
		}},
		{"“main.jsx”, which is source code", []string{
			"index.html", demo + icon + `<script type="module" src="main.jsx"></script>`, "main.jsx", "import { a } from 'react'\r\n<App/>",
		}},
		{"has not asked for a heart rate since", []string{"a.html", demo + icon}},
	} {
		feed := r.addPage(a, r.pageFolder(c.files...), control.Page{})
		in(b, chromedp.Navigate(feed.Address))
		r.feedSays(feed.ID, c.says)
		r.awaitState(feed.ID, control.FeedStopped)
		b.sees(shownRate, "hidden")
		if strings.HasPrefix(c.says, "has not") {
			r.restart()
			r.awaitState(feed.ID, control.FeedStopped)
			b.sees(shownRate, "hidden")
		}
	}
	in(b, chromedp.MouseClickXY(20, 20)) // The person looks for its form.
	b.sees(shownRate, "123")

	// A preview has no viewers.
	feed := r.addPage(a, r.pageFolder("a.html", demo), control.Page{})
	in(b, chromedp.Navigate(must(r, control.PreviewOverlay, feed.ID)))
	b.sees(`[frames[0].rate?.textContent, getComputedStyle(frames[0].document.documentElement).opacity]`, "123,1")
}

func TestAnOwnPageForSeveralPeopleIsToldInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, impatient)
	b := r.openBrowser()
	defer r.beating(70)()
	const (
		socket = `new WebSocket("wss://dev.pulsoid.net/api/v1/data/real_time?access_token=" + token)`
		latest = `"https://dev.pulsoid.net/api/v1/data/heart_rate/latest"`
		id     = "b1f0c52-7a3e-4c1d-9e55-0a1b2c3d4e5f"
	)
	open := func(script string) control.Feed {
		html := `<body><script>for (const token of new URLSearchParams(location.search).values()) {` + script + `}</script>`
		page := r.pageFolder("a.html", html, "one.html", `<script>const token = location.hash.slice(1); `+socket+`</script>`)
		feed := r.addPage(a, page, control.Page{Query: "?token1=1" + id + "&token2=2" + id + "&token3=3" + id})
		in(b, chromedp.Navigate(feed.Address))
		b.sees(`getComputedStyle(document.documentElement).opacity`, "1")
		return feed
	}
	var feed control.Feed
	for _, script := range []string{
		`fetch(` + latest + `, {headers: {Authorization: "Bearer " + token}})`,
		`const r = new XMLHttpRequest(); r.open("GET", ` + latest + `); r.setRequestHeader("authorization", "Bearer " + token); r.send()`,
		`new WebSocket("wss://ramiel.pulsoid.net/listen/" + token)`,
		`fetch("https://api.stromno.com/v1/api/public/rpc", {method: "POST", body: JSON.stringify({params: {widgetId: token}})})`,
		`document.write("<iframe src='one.html#" + token + "'></iframe>")`,
		`if (token < "3") setInterval(() => fetch(` + latest + ` + "?access_token=" + token), 100)`,
		socket,
	} {
		feed = open(script)
		r.feedSays(feed.ID, "several tokens")
		r.awaitState(feed.ID, control.FeedStopped)
	}
	r.restart()
	r.feedSays(feed.ID, "several tokens")
}

func TestAnOwnPageThatChangesItsTokenIsForOnePersonInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, impatient)
	b := r.openBrowser()
	defer r.beating(70)()
	const page = `<input id="field"><script type="module">
const socket = (token) => new WebSocket("wss://dev.pulsoid.net/api/v1/data/real_time?access_token=" + token);
const poll = (token) => fetch("https://dev.pulsoid.net/api/v1/data/heart_rate/latest?access_token=" + token);
const type = () => field.dispatchEvent(new Event("input"));
%s;
await poll("");
document.title = "done";
</script>`
	for _, script := range []string{
		`for (const token of "abc") socket(token).close()`,
		`socket(undefined); socket("YOUR_TOKEN"); socket("mine")`,
		`await poll("default"); await poll("mine"); await poll("mine")`,
		`for (const token of ["a", "ab", "abc", "ab"]) { type(); socket(token); await poll(token) }`,
	} {
		feed := r.addPage(a, r.pageFolder("a.html", fmt.Sprintf(page, script)), control.Page{})
		in(b, chromedp.Navigate(feed.Address))
		b.sees(`[document.title, performance.getEntriesByType("resource").some((e) => e.name.includes("several"))]`, "done,false")
		r.feedSays(feed.ID, "")
		r.awaitState(feed.ID, control.FeedWorking)
	}
}

func TestAnOwnPageInsideAnotherPageIsToldInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, impatient)
	feed, b := r.addPage(a, r.pageFolder("a.html", simplePage), control.Page{}), r.openBrowser()
	defer r.beating(70)()
	scene := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `<iframe src="%s"></iframe>`, feed.Address)
	}))
	defer scene.Close()
	in(b, chromedp.Navigate(scene.URL))
	r.feedSays(feed.ID, "inside another web page")
	r.awaitState(feed.ID, control.FeedStopped)

	in(b, chromedp.Navigate(feed.Address))
	b.sees(shownRate, "70")
	r.feedSays(feed.ID, "")
}

func TestAnOwnPageFindsOddNamesAsFromDiskAndTakesALongAddressInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	html, files := "<script>got = []</script>", []string{"a.html", ""}
	for i, name := range []string{"50%.js", "100% red/%.js", "%%z%4.js", "心%.js"} {
		html += `<script src="` + name + `?v=5%"></script>`
		files = append(files, name, fmt.Sprintf("got.push(%d)", i))
	}
	files[1] = "<meta charset=utf-8>" + html + `<script src="5%25.js"></script>`
	path, b := r.pageFolder(append(files, "5%.js", "got.push(4)")...), r.openBrowser()
	feed := r.addPage(a, path, control.Page{Query: "?text=" + strings.Repeat("心", 5400)})
	feed = must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, NewKey: true})
	for _, address := range []string{"file://" + filepath.ToSlash(path), feed.Address} {
		in(b, chromedp.Navigate(address))
		b.sees("got", "0,1,2,3,4")
	}
	b.sees(`new URLSearchParams(location.search).get("text").length`, "5400")
}
