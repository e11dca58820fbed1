package app

import (
	"fmt"
	"net/http"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"tokentray/app/control"
	"tokentray/assets"
)

func TestTheHeartRateOutlivesPulsoidsFirstSocket(t *testing.T) {
	t.Parallel()
	r, ofPreset := withPulsoid(t)
	file, err := assets.Files.ReadFile("providers/pulsoid.toml")
	if err != nil {
		t.Fatal(err)
	}
	request := requestFor("pulsoid")
	request.Provider = control.ProviderRef{Name: "mine.toml", File: file}
	ofOwnFile := r.connect(request)
	signIns := r.world.Count(pulsoidToken)
	r.answerWith("/v1/data/real_time", http.StatusForbidden, "{}")
	defer r.beating(80)()
	for _, a := range []control.Account{ofPreset, ofOwnFile} {
		r.hears(r.listen(r.addFeed(a, control.FeedOverlay), ""), `{"measured_at":1625310655000,"data":{"heart_rate":80}}`)
	}
	if n := r.world.Count(pulsoidToken) - signIns; n != 0 {
		t.Errorf("it refreshed %d times", n)
	}
}

func TestAnotherRouteOfPulsoidsIsNamedInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	b := r.openBrowser()
	// The feed port stands for Pulsoid's host, since the call itself goes on to where the page sent it.
	for call, route := range map[string]string{
		"fetch(`http://127.0.0.1:${location.port}/api/v1/statistics?access_token=secret`)":           "“/api/v1/statistics”",
		"new WebSocket(`ws://127.0.0.1:${location.port}/api/v2/data/rooms/8c4da3ce-7ed7/real_time`)": "“/api/v2/data/rooms/ID/real_time”",
	} {
		feed := r.addPage(a, r.pageFolder("index.html", "<script>"+call+"</script>"), control.Page{})
		in(b, chromedp.Navigate(feed.Address))
		r.feedSays(feed.ID, route)
	}
}

// leakingPage opens each socket once the last is open, and shows the rate from its newest.
const leakingPage = `<p id="rate"></p><script>
let opened = 0;
(function connect() {
  const mine = ++opened, socket = new WebSocket("%s&response_mode=text_plain_only_heart_rate");
  socket.onopen = () => opened < 300 && connect();
  socket.onmessage = (e) => mine === 300 && (rate.textContent = e.data);
})();
</script>`

func TestPagesThatCloseNoSocketKeepTheirPulseAndStarveNobodyInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	overlay, token, b := r.addFeed(a, control.FeedOverlay), r.addFeed(a, control.FeedURL), r.openBrowser()
	in(b, chromedp.Navigate("about:blank"))
	own := r.pageFolder("index.html", fmt.Sprintf(leakingPage, "wss://dev.pulsoid.net/api/v1/data/real_time?access_token=x"))
	byHand := r.pageFolder("index.html", fmt.Sprintf(leakingPage, "ws://"+overlay.host+"/api/v1/data/real_time?key="+overlay.key))
	var tabs []browser
	for _, address := range []string{r.addPage(a, own, control.Page{}).Address, "file://" + filepath.ToSlash(byHand)} {
		tab := b.newTab()
		in(tab, chromedp.Navigate(address))
		tab.sees("opened", "300")
		tabs = append(tabs, tab)
	}
	defer r.beating(77)()
	for _, tab := range tabs {
		tab.sees("rate.textContent", "77")
	}
	last := b.newTab()
	in(last, chromedp.Navigate(overlay.whole))
	last.sees(visibleText, "77 BPM")
	if status, body := r.get(token.whole); status != http.StatusOK {
		t.Errorf("the token address gave %d and %s", status, body)
	}
}
