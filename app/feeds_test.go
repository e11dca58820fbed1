package app

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
)

// withPulsoid gives a rig a Pulsoid account and a feed port that no other test has.
func withPulsoid(t *testing.T, adjust ...func(*Options)) (*rig, control.Account) {
	r := newRig(t, adjust...)
	r.changeSettings(func(s *settings.Settings) { s.FeedPort = standin.ReservePort(t) })
	return r, r.connect(requestFor("pulsoid"))
}

func quicklyStale(o *Options) { o.staleAfter = 2 * time.Second }

// address is a feed's, in parts.
type address struct{ id, whole, host, key string }

func (r *rig) addFeed(a control.Account, kind control.FeedKind) address {
	r.Helper()
	feed := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: kind})
	u, _ := url.Parse(feed.Address)
	return address{feed.ID, feed.Address, u.Host, u.Query().Get("key")}
}

func (r *rig) listen(feed address, query string) *websocket.Conn {
	r.Helper()
	options := &websocket.DialOptions{HTTPClient: &http.Client{Transport: r.world.Transport()}, HTTPHeader: http.Header{"Origin": {"http://absolute"}}}
	conn, _, err := websocket.Dial(r.Context(), "ws://"+feed.host+"/api/v1/data/real_time?access_token="+feed.key+query, options) //nolint:bodyclose // The library closes it.
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() { _ = conn.CloseNow() })
	return conn
}

// beating has the sensor send a rate until the returned function is called.
func (r *rig) beating(rate int) (stop func()) {
	ctx, cancel := context.WithCancel(r.Context())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for ; ctx.Err() == nil; time.Sleep(30 * time.Millisecond) {
			r.world.Beat(rate)
		}
	}()
	return func() { cancel(); <-stopped }
}

func (r *rig) hears(conn *websocket.Conn, want string) {
	r.Helper()
	ctx, cancel := context.WithTimeout(r.Context(), time.Minute)
	defer cancel()
	for {
		if _, message, err := conn.Read(ctx); err != nil {
			r.Fatalf("%v, before %s came", err, want)
		} else if string(message) == want {
			return
		}
	}
}

const (
	textMode     = "&response_mode=text_plain_only_heart_rate"
	pulsoidToken = "pulsoid.net/oauth2/token"
	upstream     = "dev.pulsoid.net/api/v1/data/real_time"
)

func TestOverlaysShareOneSocketAndStayConnectedAcrossRotations(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := r.addFeed(a, control.FeedOverlay)
	if r.world.Count(upstream) != 0 {
		t.Error("it connected with nobody listening")
	}
	asJSON, asText := r.listen(feed, ""), r.listen(feed, textMode)
	for rate := 70; rate < 74; rate++ {
		stop := r.beating(rate)
		r.hears(asJSON, fmt.Sprintf(`{"measured_at":1625310655000,"data":{"heart_rate":%d}}`, rate))
		r.hears(asText, fmt.Sprint(rate))
		if stop(); r.world.Sockets() != 1 {
			t.Errorf("there are %d upstream sockets", r.world.Sockets())
		}
		if rate == 72 {
			r.world.Send(strings.Repeat("9", 100<<10)) // Over the limit, which drops the socket.
		} else if err := r.refresh(a); err != nil {
			t.Fatal(err)
		}
	}
	if n := r.world.Count(pulsoidToken); n != 4 {
		t.Errorf("the relay caused %d refreshes of its own", n-4)
	}
	_, _ = asJSON.CloseNow(), asText.CloseNow()
	r.eventually("the upstream socket closes", func() bool { return r.world.Sockets() == 0 })
}

func TestSilenceBlanksThePulseEverywhereUntilItReturns(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, quicklyStale)
	feed := r.addFeed(a, control.FeedOverlay)
	file := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedBPMFile, Path: filepath.Join(t.TempDir(), "bpm.txt")}).Path
	shows := func(status int, body, inFile string) {
		t.Helper()
		r.eventually(fmt.Sprint("the pulse shows as ", status, body), func() bool {
			gotStatus, got := r.get("http://"+feed.host+"/api/v1/data/heart_rate/latest?x"+textMode, "Authorization: Bearer "+feed.key)
			return gotStatus == status && (status != http.StatusOK || got == body) && contentOf(file) == inFile
		})
	}
	shows(http.StatusPreconditionFailed, "", "")
	for _, rate := range []int{88, 91} {
		stop := r.beating(rate)
		shows(http.StatusOK, fmt.Sprint(rate), fmt.Sprint(rate))
		stop()
		shows(http.StatusPreconditionFailed, "", "")
	}
	defer r.beating(95)()
	shows(http.StatusOK, "95", "95")
	if r.stop(); contentOf(file) != "" {
		t.Error("the file shows a frozen pulse after quitting")
	}
}

func TestARefusedSocketCostsOneRefreshAndShowsOnTheFeed(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	r.answerWith("/real_time", http.StatusUnauthorized, "")
	conn := r.listen(r.addFeed(a, control.FeedOverlay), textMode)
	r.eventually("the feed says so", func() bool {
		return strings.Contains(must(r, control.Feeds, none{})[0].Problem.String(), "token may not") && r.world.Count(upstream) >= 4
	})
	if n := r.world.Count(pulsoidToken) - 1; n != 1 {
		t.Errorf("it refreshed %d times", n)
	}
	r.answerWith("", 0, "")
	defer r.beating(80)()
	r.hears(conn, "80")
}

func TestTheDemoGivesAPulseThroughTheSameRelay(t *testing.T) {
	t.Parallel()
	r, _ := withPulsoid(t)
	feed := r.addFeed(r.connect(requestFor("demo")), control.FeedOverlay)
	r.eventually("a reading comes", func() bool {
		_, body := r.get("http://" + feed.host + "/api/v1/data/heart_rate/latest?access_token=" + feed.key)
		return strings.Contains(body, `"data":{"heart_rate":`)
	})
	r.wantError(try(r, control.AddFeed, control.FeedRequest{Account: r.connect(requestFor("raindrop")).ID, Kind: control.FeedOverlay}), "has no heart rate")
}

func TestAnEditOfAFeedReachesItsAddress(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	overlay, token := r.addFeed(a, control.FeedOverlay), r.addFeed(a, control.FeedURL)
	for _, isShared := range []bool{false, true} {
		if _, header, _ := r.fetch("GET", token.whole, nil); (header.Get("Access-Control-Allow-Origin") == "*") != isShared {
			t.Errorf("web pages may read the token: %t", !isShared)
		}
		must(r, control.EditFeed, control.FeedEdit{ID: token.id, CORS: new(true)})
	}

	conn := r.listen(overlay, "")
	renewed := must(r, control.EditFeed, control.FeedEdit{ID: overlay.id, NewKey: true})
	_, _, err := conn.Read(t.Context())
	oldStatus, _ := r.get(overlay.whole)
	if newStatus, _ := r.get(renewed.Address); err == nil || oldStatus != 403 || newStatus != 200 {
		t.Errorf("after a new key: %v, %d and %d", err, oldStatus, newStatus)
	}
	for _, style := range []control.Style{{Look: "<b>"}, {Color: "red;x:url(y)"}, {Zones: []control.Zone{{From: 100, Color: "</style>"}}}} {
		if try(r, control.EditFeed, control.FeedEdit{ID: overlay.id, Style: &style}) == nil {
			t.Errorf("%+v was accepted", style)
		}
	}
}

func TestThePortStaysTheSameSaysWhenItIsTakenAndClosesWhenUnused(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	feed := r.addFeed(a, control.FeedURL)
	r.stop()
	squatter := standin.Listen(t, feed.host)
	if r.start(); !strings.Contains(must(r, control.Feeds, none{})[0].Problem.String(), "in use by another program") {
		t.Error("the taken port is not reported")
	}
	squatter.Close()
	r.eventually("the port is taken back", func() bool { return r.verdict().Ready })
	if _, body := r.get(feed.whole); body != r.token(a) || must(r, control.Feeds, none{})[0].LastUsed.IsZero() {
		t.Errorf("got %q, or the use was not noted", body)
	}
	must(r, control.Remove, control.RemoveRequest{Account: a.ID})
	standin.Listen(t, feed.host) // With no feed, the port is free.
}

func TestTokenFilesFollowEveryRotationAndLoseNothing(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t)
	folder := t.TempDir()
	const settings = "# mine\r\nA=1\r\nTOKEN=\"%s\" # note\r\n"
	own, pasted := filepath.Join(folder, "own.txt"), r.write(filepath.Join(folder, "pasted.txt"), "old-token\n")
	env := r.write(filepath.Join(folder, "sub", ".env"), fmt.Sprintf(settings, "old"))
	add := func(path, key string) error {
		return try(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: path, TokenFile: control.TokenFile{Key: key}})
	}
	r.wantError(add(env, ""), "would be lost")
	r.wantError(try(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedBPMFile, Path: pasted}), "would be lost")
	r.wantError(add(folder, ""), "is a folder")
	r.wantError(add(filepath.Join(folder, "no", "such"), ""), "does not exist")
	if err := errors.Join(add(own, ""), add(pasted, ""), add(env, "TOKEN")); err != nil {
		t.Fatal(err)
	}
	r.wantError(add(own, ""), "Another feed already writes there")
	current := func() bool {
		token := r.token(a)
		return slices.Equal([]string{contentOf(own), contentOf(pasted), contentOf(env)}, []string{token, token, fmt.Sprintf(settings, token)})
	}
	if info, _ := os.Stat(own); !current() || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the files are not current, or the mode is %v", info.Mode())
	}

	away := filepath.Join(folder, "away")
	r.move(filepath.Dir(env), away)
	if err := r.refresh(a); err != nil {
		t.Fatal(err)
	}
	r.eventually("the missing file is reported", func() bool {
		return strings.Contains(must(r, control.Feeds, none{})[2].Problem.String(), "moved or deleted")
	})
	r.move(away, filepath.Dir(env))
	r.eventually("the files catch up unaided", current)

	for _, feed := range must(r, control.Feeds, none{}) {
		must(r, control.RemoveFeed, control.RemoveFeedRequest{ID: feed.ID})
	}
	if _, err := os.Stat(own); err == nil || contentOf(pasted) == "" || contentOf(env) == "" {
		t.Error("the wrong files went with their feeds")
	}
}
