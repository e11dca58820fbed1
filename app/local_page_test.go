package app

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
)

// rateOfEither is the rate that our overlay or an own one shows.
const rateOfEither = `document.querySelector(".shown .bpm")?.textContent ?? (` + shownRate + `)`

// withEachLocalPage runs a test for both kinds of overlay. OBS serves a local file from an origin of its own, and
// other programs open it as a file.
func withEachLocalPage(t *testing.T, test func(b browser, feed control.Feed, address string)) {
	for _, kind := range []control.FeedKind{control.FeedOverlay, control.FeedPage} {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			r, a := withPulsoid(t)
			request := control.FeedRequest{Account: a.ID, Kind: kind}
			if kind == control.FeedPage { // As a page with routes of its own, it adds to the history.
				request.Path = r.pageFolder("a.html", simplePage+`<script>history.pushState(null, "", "#home")</script>`)
			}
			feed, b := must(r, control.AddFeed, request), r.openBrowser()
			defer r.beating(81)()
			for _, address := range []string{b.asLocalFile(feed.Loader), "file://" + filepath.ToSlash(feed.Loader)} {
				test(b, feed, address)
			}
		})
	}
}

func TestTheLocalPageWorksInEitherStartOrderInChromium(t *testing.T) {
	t.Parallel()
	withEachLocalPage(t, func(b browser, feed control.Feed, address string) {
		b.leaveFor(address)
		b.sees(rateOfEither, "81")

		in(b, chromedp.Navigate("about:blank"))
		b.stop()
		asked := otherProgramAt(b.T, feed.Address)
		b.leaveFor(address)
		b.eventually("the local page asks again", func() bool { return asked.count.Load() > 1 })
		b.sees(`[location.href, document.body.innerText, getComputedStyle(document.body).backgroundColor]`, address+",,rgba(0, 0, 0, 0)")
		asked.server.Close()
		b.start()
		b.sees(rateOfEither, "81")
	})
}

func TestTheLocalPageFollowsANewKeyOrPortInChromium(t *testing.T) {
	t.Parallel()
	withEachLocalPage(t, func(b browser, feed control.Feed, address string) {
		comesBackAfter := func(change func()) {
			b.Helper()
			in(b, chromedp.Evaluate[bool](`window.isOld = true`))
			change()
			b.sees(`[window.isOld, `+rateOfEither+`]`, ",81")
		}
		newKey := func() { must(b.rig, control.EditFeed, control.FeedEdit{ID: feed.ID, NewKey: true}) }
		b.leaveFor(address)
		b.sees(rateOfEither, "81")
		comesBackAfter(func() {
			newKey()
			_, _ = chromedp.Run(b.ctx, chromedp.Evaluate[bool](`location.reload(), true`)) // It may have left by now.
		})
		comesBackAfter(newKey)
		comesBackAfter(func() { b.changeSettings(func(s *settings.Settings) { s.FeedPort = standin.ReservePort(b.T) }) })
	})
}

// This is also the proof that the other tests run under the rules of OBS 33.
func TestAnEarlierReleasesLocalPageIsBlockedOnlyByOBS33AndIsReplacedInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed, b := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay}), r.openBrowser()
	defer r.beating(81)()
	in(b, chromedp.Navigate("about:blank"))
	version, err := chromedp.Call(b.ctx, cdpbrowser.GetVersion, cdp.Empty{})
	var major int
	if _, number, _ := strings.Cut(version.Product, "/"); err == nil {
		_, err = fmt.Sscanf(number, "%d.", &major)
	}
	if t.Log(version.Product); err != nil {
		t.Fatal(err)
	}
	if *oldEngine == "" && major < 142 && !*needs33 {
		standin.SkipForLack(t, "this Chromium has no rules on local networks")
	}

	r.write(feed.Loader, strings.Replace(contentOf("testdata/earlier-local-page.html"), "{{.Address}}", feed.Address, 1))
	b.leaveFor(b.asLocalFile(feed.Loader))
	if *oldEngine == "" {
		b.sees(`[location.host, performance.getEntriesByType("navigation")[0].type]`, "absolute,reload") // All its tries failed.
		r.restart()
	}
	b.sees(rateOfEither, "81")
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

func TestTheGraphKeepsItsRangeWhileTheLocalPageWaitsInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay, Style: control.Style{Look: control.LookGraph}})
	b := r.openBrowser()
	b.leaveFor(b.asLocalFile(feed.Loader))
	stop := r.beating(140)
	b.sees(visibleText, "140 MIN 140 MAX 140")
	stop()

	r.stop()
	b.sees(`location.host`, "absolute")
	r.start()
	defer r.beating(90)()
	b.sees(visibleText, "90 MIN 90 MAX 140")
}
