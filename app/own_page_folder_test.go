package app

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"tokentray/app/control"
	"tokentray/app/feed/page"
	"tokentray/app/standin"
	"tokentray/app/standin/obstest"
	"tokentray/app/store/settings"
)

// visitor asks a page's host for things, as its page would.
type visitor struct {
	*rig
	port, host, cookie string
}

func (r *rig) visit(feed control.Feed) visitor {
	r.Helper()
	address, _ := url.Parse(feed.Address)
	v := visitor{rig: r, port: address.Host, host: address.Host}
	_, header, _ := v.ask(address.RequestURI())
	next, _ := url.Parse(header.Get("Location"))
	v.host = next.Host
	_, header, _ = v.ask(next.RequestURI())
	v.cookie, _, _ = strings.Cut(header.Get("Set-Cookie"), ";")
	return v
}

// ask sends the path as it is, and follows no redirect.
func (v visitor) ask(path string, headers ...string) (int, http.Header, string) {
	v.Helper()
	conn, err := net.Dial("tcp", v.port)
	if err != nil {
		v.Fatal(err)
	}
	defer conn.Close()
	fmt.Fprintf(conn, "GET %s HTTP/1.1\r\n%s\r\n\r\n", path, strings.Join(append(headers, "Host: "+v.host, "Cookie: "+v.cookie), "\r\n"))
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		v.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, response.Header, string(body)
}

func TestAnOwnPageGetsItsFolderAndNothingPrivate(t *testing.T) {
	t.Parallel()
	outer := t.TempDir()
	folder := filepath.Join(outer, "overlay")
	if err := os.MkdirAll(filepath.Join(folder, "data"), 0o700); err != nil {
		t.Fatal(err)
	}
	r, a := withPulsoid(t, func(o *Options) { o.Home = filepath.Join(folder, "data") })
	inside := func(name string) string { return filepath.Join(folder, name) }
	r.write(filepath.Join(outer, "outside.txt"), "PRIVATE")
	r.write(inside(".env"), "PRIVATE")
	r.write(inside("data/mine.txt"), "PRIVATE")
	r.write(inside("config.json"), `{"token": "", "note": "PRIVATE"}`)
	r.write(inside("list.csv"), "PRIVATE")
	r.write(inside("passwords.txt"), "PRIVATE")
	r.write(inside("video.webm"), "0123456789")
	must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: inside("config.json"), TokenFile: control.TokenFile{Key: "token"}})
	must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedBPMFile, Path: inside("bpm.txt")})
	_ = os.Link(inside("config.json"), inside("hard.json")) // Not every user may make links.
	for name, target := range map[string]string{"out.txt": "../outside.txt", "up": outer, "env.txt": ".env", "soft.json": "config.json", "own": "data", "list.png": "list.csv"} {
		_ = os.Symlink(target, inside(name))
	}
	feed := r.addPage(a, r.write(inside("index.html"), `<script src="/site/x.js"></script>`), control.Page{})
	v := r.visit(feed)

	for _, path := range []string{
		"/.env", "/%2eenv", "/env.txt", "/config.json", "/CONFIG.JSON", "/soft.json", "/hard.json", "/site/config.json", "/site/.env",
		"/out.txt", "/up/outside.txt", "/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", `/..%5coutside.txt`,
		"/list.csv", "/list.png", "/site/list.csv", "/passwords.txt",
		"/data/mine.txt", "/own/mine.txt", "/data/", "/data", "/token?key=" + r.addFeed(a, control.FeedURL).key,
	} {
		if status, _, body := v.ask(path); status == http.StatusOK || strings.Contains(body, "PRIVATE") {
			t.Errorf("%s gave %d: %s", path, status, body)
		}
	}
	if status, _, body := v.ask("/video.webm", "Range: bytes=2-4"); status != http.StatusPartialContent || body != "234" {
		t.Errorf("a range gave %d: %s", status, body)
	}
	r.write(inside("config - Copy.json"), contentOf(inside("config.json")))
	if _, _, body := v.ask("/config%20-%20Copy.json"); strings.Contains(body, r.token(a)) || !strings.Contains(body, `"token": "0000`) {
		t.Errorf("a copy of a fed file is %s", body)
	}
	if status, _, _ := v.ask("/bpm.txt"); status != http.StatusOK {
		t.Errorf("the heart-rate file gave %d", status)
	}
	if _, _, body := v.ask("/index.html", "Sec-Fetch-Dest: empty"); body != contentOf(feed.Path) {
		t.Errorf("HTML that a script fetches is %s", body)
	}

	other := r.visit(r.addPage(a, r.pageFolder("index.html", ""), control.Page{}))
	for who, stranger := range map[string]struct {
		host, cookie string
		headers      []string
	}{
		"with no cookie":             {v.host, "", nil},
		"with another feed's cookie": {v.host, other.cookie, nil},
		"at another feed's host":     {other.host, v.cookie, nil},
		"at the port's own host":     {v.port, v.cookie, nil},
		"at a foreign host":          {strings.Replace(v.host, ".localhost", ".localhost.example.com", 1), v.cookie, nil},
		"from another origin":        {v.host, v.cookie, []string{"Origin: http://" + other.host}},
		"from another port":          {v.host, v.cookie, []string{"Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: script"}},
		"for a service worker":       {v.host, v.cookie, []string{"Service-Worker: script"}},
	} {
		for _, path := range []string{"/video.webm", "/.tokentray/api/v1/token/validate", "/.tokentray/open", "/.tokentray/enter?pass=0"} {
			if status, _, _ := (visitor{r, v.port, stranger.host, stranger.cookie}).ask(path, stranger.headers...); status < 400 {
				t.Errorf("%s %s gave %d", path, who, status)
			}
		}
	}
	must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, NewKey: true})
	if status, _, _ := v.ask("/video.webm"); status != http.StatusForbidden {
		t.Errorf("the old key's cookie gave %d", status)
	}
}

func TestAnOwnPageThatCannotWorkSaysWhy(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, quicklyStale)
	page := r.pageFolder("index.html", `<!-- <iframe src="https://pulsoid.net/widget/view/abc"> -->`)
	feed := r.addPage(a, page, control.Page{})
	v := r.visit(feed)
	r.feedSays(feed.ID, "")
	v.ask("/")
	v.ask("/favicon.ico")
	r.feedSays(feed.ID, "asked for a heart rate since it loaded")
	v.ask("/api/config")
	r.feedSays(feed.ID, "need its own")
	v.ask("/")
	v.ask("/js/app.js")
	r.feedSays(feed.ID, "“js/app.js”, which is not in its folder")
	for name, why := range map[string]string{"list.csv": "kinds of file that web pages use", "secrets.json": "rename it"} {
		r.write(filepath.Join(filepath.Dir(page), name), "")
		v.ask("/")
		v.ask("/" + name)
		r.feedSays(feed.ID, why)
	}

	r.write(page, `<iframe src="https://pulsoid.net/widget/view/abc"></iframe>`)
	r.feedSays(feed.ID, "only shows Pulsoid's own widget")
	defer r.beating(70)()
	v.ask("/")
	v.ask("/.tokentray/v1/api/feed/any")
	r.feedSays(feed.ID, "")

	moved := filepath.Join(t.TempDir(), "moved")
	r.move(filepath.Dir(page), moved)
	r.feedSays(feed.ID, "moved or deleted")
	if _, _, body := v.ask("/"); strings.Contains(body, "moved") || !strings.Contains(body, "refresh") {
		t.Errorf("viewers would get %s", body)
	}
	if got := must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, Confirm: true, Path: new(filepath.Join(moved, "index.html"))}); got.Address != feed.Address {
		t.Errorf("the address is now %s", got.Address)
	}
	if status, _, _ := v.ask("/"); status != http.StatusOK {
		t.Errorf("after the move it gave %d", status)
	}

	large := r.pageFolder("large.html", "")
	if err := os.Truncate(large, 17<<20); err != nil {
		t.Fatal(err)
	}
	home, _ := os.UserHomeDir()
	for path, want := range map[string]string{
		large: "larger than 16 MB", r.pageFolder("overlay.zip", ""): "not a web page", filepath.Join(moved, "other.html"): "is missing",
		filepath.Join(home, "a.html"): "home folder", filepath.Join(filepath.Dir(home), "a.html"): "home folder", feed.Loader: "Tokentray's folder",
		filepath.VolumeName(home) + string(filepath.Separator) + "a.html": "top of a drive",
	} {
		r.wantError(try(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedPage, Path: path}), want)
	}
}

func TestAnOwnPagesParametersStayOutOfOBSAndAnImportWaits(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	o := obstest.Start(t)
	o.With(func(s *obstest.State) { s.Password = "typed" })
	request := control.OBSRequest{Login: control.OBSLogin{Port: o.Port, Password: "typed"}}
	feed := r.addPage(a, r.pageFolder("a.html", ""), control.Page{Query: "?setting=SETTING&t=" + r.token(a), Width: 521, Height: 121})
	request.ID = feed.ID
	must(r, control.AddToOBS, request)
	shown, _ := json.Marshal(must(r, control.Status, none{}))
	if all := fmt.Sprint(o.Inputs(), contentOf(feed.Loader), string(shown)); strings.Contains(all, "SETTING") || strings.Contains(feed.Page.Query, standin.Mark) {
		t.Errorf("the parameters are %s, and others get %s", feed.Page.Query, all)
	}
	feed.Page.Width, feed.Page.Query = 700, "?setting=SETTING&edited="+r.token(a)
	feed = must(r, control.EditFeed, control.FeedEdit{ID: feed.ID, NewKey: true, Page: &feed.Page})
	if feed.Page.Query != "?setting=SETTING&edited="+page.StandIn {
		t.Errorf("the edited parameters are %s", feed.Page.Query)
	}
	must(r, control.AddToOBS, request)
	if inputs := o.Inputs(); len(inputs) != 1 || fmt.Sprintln(inputs[0].Settings["url"], inputs[0].Settings["width"], inputs[0].Settings["height"]) != feed.Address+" 700 121\n" {
		t.Errorf("OBS has %+v", inputs)
	}

	there := newRig(t)
	must(there, control.Import, control.ImportRequest{File: must(r, control.Export, "words").File, Passphrase: "words"})
	// The import chose a port and left it closed, so another test could take it.
	there.changeSettings(func(s *settings.Settings) { s.FeedPort = standin.ReservePort(t) })
	there.feedSays(feed.ID, "until you confirm")
	there.addFeed(there.accounts()[0], control.FeedURL) // This opens the port.
	if status, _ := there.get(must(there, control.GetFeed, feed.ID).Address); status != http.StatusForbidden {
		t.Errorf("before it is confirmed it gives %d", status)
	}
	confirmed := must(there, control.EditFeed, control.FeedEdit{ID: feed.ID, Confirm: true})
	if _, header, _ := there.visit(confirmed).ask("/.tokentray/open"); header.Get("Location") != "/a.html"+feed.Page.Query {
		t.Errorf("it opens at %q", header.Get("Location"))
	}
}

func TestTheFeedPortAnswersTheOlderRoutes(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := r.addFeed(a, control.FeedOverlay)
	defer r.beating(71)()
	getWidget := func(id string) string {
		body := `{"jsonrpc":"2.0","id":5,"method":"getWidget","params":{"widgetId":"` + id + `"}}`
		response, err := (&http.Client{Transport: r.world.Transport()}).Post("http://"+feed.host+"/v1/api/public/rpc", "application/json", strings.NewReader(body))
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		reply, _ := io.ReadAll(response.Body)
		return string(reply)
	}
	socket := "ws://" + feed.host + "/listen/" + feed.key
	if got := getWidget(feed.key); got != fmt.Sprintf(`{"jsonrpc":"2.0","id":5,"result":{"ramielUrl":%q,"token":%q}}`, socket, feed.key) {
		t.Errorf("getWidget gave %s", got)
	}
	conn, _, err := websocket.Dial(t.Context(), socket, &websocket.DialOptions{HTTPClient: &http.Client{Transport: r.world.Transport()}}) //nolint:bodyclose // The library closes it.
	if err != nil {
		t.Fatal(err)
	}
	defer conn.CloseNow() //nolint:errcheck // The test is over.
	r.hears(conn, `{"timestamp":1625310655000,"data":{"heartRate":71}}`)
	if _, got := r.get("http://" + feed.host + "/v1/api/feed/" + feed.key); got != `{"bpm":71,"measured_at":"2021-07-03T11:10:55.000Z"}` {
		t.Errorf("the feed gave %s", got)
	}
	if status, _ := r.get("http://" + feed.host + "/v1/api/feed/wrong"); status != http.StatusForbidden || !strings.Contains(getWidget("wrong"), "token_not_found") {
		t.Errorf("a wrong key gave %d and %s", status, getWidget("wrong"))
	}
}
