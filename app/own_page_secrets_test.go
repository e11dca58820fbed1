package app

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"mime"
	"net"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"golang.org/x/text/encoding/unicode"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/app/standin"
	"tokentray/app/standin/obstest"
)

func TestNoSecretThatWeHoldReachesAnOwnPageInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	r.write("clients.toml", "[raindrop]\nclient_id = 'id'\nclient_secret = 'supplied-secret-1'\n")
	secrets := []string{standin.ClientSecret, "supplied-secret-1", "typed for OBS 1", r.token(a)}
	a = r.connect(control.SignInRequest{Reconnect: a.ID, RedirectURI: "http://localhost:0/callback"})
	for range 3 {
		if secrets = append(secrets, r.token(a)); r.refresh(a) != nil {
			t.Fatal("the refresh failed")
		}
	}
	// The stand-in numbers what it issues, and a refresh token comes just after its access token.
	serial, _ := strconv.Atoi(strings.TrimPrefix(r.token(a), standin.Mark+"access"))
	address, overlay, o := r.addFeed(a, control.FeedURL), r.addFeed(a, control.FeedOverlay), obstest.Start(t)
	secrets = append(secrets, r.token(a), fmt.Sprint(standin.Mark, "refresh", serial+1), address.key, overlay.key)
	o.With(func(s *obstest.State) { s.Password = "typed for OBS 1" })
	must(r, control.AddToOBS, control.OBSRequest{ID: overlay.id, Login: control.OBSLogin{Port: o.Port, Password: "typed for OBS 1"}})
	r.restart()

	text := "start " + strings.Join(secrets, " ") + " end"
	inUTF16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 7, 7))); err != nil {
		t.Fatal(err)
	}
	files := map[string]string{
		"bot/config.json": text, "bot/a.svg": text, "bot/a.html": text, "bot/wide.txt": inUTF16,
		"bot/a.png": picture.String() + text, "bot/large.js": strings.Repeat(" ", 5<<20-20) + text,
	}
	pagePath := r.pageFolder("index.html", "<img src=bot/a.png><p>"+text, "bot/token.txt", "another program's")
	for name, content := range files {
		r.write(filepath.Join(filepath.Dir(pagePath), name), content)
	}
	feed, b := r.addPage(a, pagePath, control.Page{}), r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	b.sees("document.images[0].naturalWidth", "7")
	got := map[string]string{"the page": in(b, chromedp.Evaluate[string]("document.body.textContent"))}
	// It reads the end of each file whole, and in ranges too short to hold any secret.
	const read = `(async (name, size) => {
		const get = async (headers) => (await (await fetch(name, {headers})).text()).replaceAll("\0", "");
		let pieces = "";
		for (let at = Math.max(0, size - %d); at < size; at += 9) pieces += await get({Range: "bytes=" + at + "-" + (at + 8)});
		return [(await get({})).trim(), pieces].join();
	})(%q, %d)`
	for name, content := range files {
		got[name] = in(b, chromedp.Evaluate[string](fmt.Sprintf(read, len(inUTF16), name, len(content)), chromedp.EvalAwaitPromise))
		if strings.Count(got[name], " end") != 2 {
			t.Errorf("%s was not read to its end twice: %q", name, got[name])
		}
	}
	for name, content := range got {
		for _, secret := range secrets {
			if strings.Contains(content, secret) || !strings.Contains(content, "start 0000") {
				t.Errorf("%s has %s, or is not whole: %q", name, secret, content)
			}
		}
	}
	if err := r.refresh(a); err != nil {
		t.Fatal(err)
	}
	r.write(filepath.Join(filepath.Dir(pagePath), "new.js"), r.token(a))
	if _, _, body := r.visit(feed).ask("/new.js"); !strings.HasPrefix(body, "0000") {
		t.Errorf("a token that came after the page had loaded gave %q", body)
	}
	if _, _, body := r.visit(feed).ask("/bot/token.txt"); body != page.StandIn {
		t.Errorf("a token file gave %q", body)
	}
}

func TestAnOwnPageThatHoldsFeedKeysGetsItsPulseAndNoTokenInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	overlay := r.addFeed(a, control.FeedOverlay)
	token := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedURL, CORS: true})
	feed := r.addPage(a, r.pageFolder("a.html", fmt.Sprintf(`<p id="rate"></p><script>
new WebSocket("ws://%s/api/v1/data/real_time?access_token=%s%s").onmessage = (e) => rate.textContent = e.data;
fetch(%q).then(() => document.title = "token", () => document.title = "none");
</script>`, overlay.host, overlay.key, textMode, token.Address)), control.Page{})
	defer r.beating(83)()
	b := r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	b.sees("[document.title, "+shownRate+"]", "none,83")
	r.feedSays(feed.ID, "never given a token")
}

func TestAnOwnPageInDownloadsWorksAloneAndIsToldOnlyIfItAsksForMoreInChromium(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	page := r.pageFolder("Downloads/hr.html", simplePage, "Downloads/photo.png", "PRIVATE")
	feed, b := r.addPage(a, page, control.Page{}), r.openBrowser()
	defer r.beating(84)()
	in(b, chromedp.Navigate(feed.Address))
	b.sees(shownRate, "84")
	r.visit(feed).ask("/favicon.ico")
	if r.feedSays(feed.ID, ""); len(feed.Warnings) > 0 || must(r, control.CheckPage, page) != nil {
		t.Errorf("the warnings are %v", feed.Warnings)
	}
	in(b, chromedp.Evaluate[string](`fetch("photo.png").then((reply) => document.title = reply.status), ""`))
	b.sees("document.title", "404")
	r.feedSays(feed.ID, "into a folder of its own")
}

func TestNoContentTypeComesFromTheSystemInChromium(t *testing.T) {
	t.Parallel()
	for _, extension := range []string{".css", ".js", ".wasm"} {
		if err := mime.AddExtensionType(extension, "application/x-wrong"); err != nil { // As Windows' registry can have it.
			t.Fatal(err)
		}
	}
	r, a := withPulsoid(t)
	defer r.beating(85)()
	b := r.openBrowser()
	in(b, chromedp.Navigate(r.addFeed(a, control.FeedOverlay).whole))
	b.sees(visibleText, "85 BPM")
	page := r.pageFolder("a.html", `<script>WebAssembly.compileStreaming(fetch("a.wasm")).then(() => document.title = "ran")</script>`,
		"a.wasm", "\x00asm\x01\x00\x00\x00")
	in(b, chromedp.Navigate(r.addPage(a, page, control.Page{}).Address))
	b.sees("document.title", "ran")
}

func TestNoOtherProgramCanHaveTheFeedPortOnIPv6(t *testing.T) {
	t.Parallel()
	probe, err := net.Listen("tcp", "[::1]:0")
	if err != nil {
		standin.SkipForLack(t, "there is no IPv6")
	}
	probe.Close()
	r, a := withPulsoid(t)
	feed := r.addPage(a, r.pageFolder("index.html", "<title>mine</title>"), control.Page{})
	address, _ := url.Parse(feed.Address)
	onIPv6 := "[::1]:" + address.Port()
	if late, err := net.Listen("tcp", onIPv6); err == nil {
		late.Close()
		t.Fatal("another program can listen there")
	}
	v := r.visit(feed)
	v.port = onIPv6
	if status, _, _ := v.ask("/"); status != http.StatusOK {
		t.Errorf("there it gave %d", status)
	}

	r.stop()
	first := standin.Listen(t, onIPv6)
	r.start()
	r.feedSays(feed.ID, "in use by another program")
	first.Close()
	r.feedSays(feed.ID, "")
	b := r.openBrowser()
	in(b, chromedp.Navigate(feed.Address))
	b.sees("document.title", "mine")
}
