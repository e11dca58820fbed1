package port

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"tokentray/app/control"
	"tokentray/app/feed/pulse"
	"tokentray/app/standin"
	"tokentray/app/standin/pulsetest"
	"tokentray/auth/phrase"
)

const (
	theToken             = "the-token"
	overlayKey, tokenKey = "overlay-key", "token-key"
	tokenPath            = "/token?key=" + tokenKey
)

// rig is an open port, with an overlay and a token address.
type rig struct {
	*testing.T
	port           *Port
	service        *pulsetest.Service
	host           string
	overlay, token Feed
}

func newRig(t *testing.T) *rig {
	t.Parallel()
	r := &rig{T: t, service: pulsetest.Start(t)}
	relay := pulse.New(r.service, http.DefaultTransport, time.Minute, func() {})
	r.port = New(Config{
		Number: standin.ReservePort(t), Folder: t.TempDir(), Relay: relay, Translate: phrase.Text.String,
		Token: func(context.Context, string, time.Duration) (string, error) { return theToken, nil },
		Used:  func(string) {}, Opened: func() {}, Changed: func() {},
	})
	t.Cleanup(func() {
		r.port.Close()
		relay.Close()
	})
	r.host = fmt.Sprint("127.0.0.1:", r.port.Number())
	r.overlay = Feed{Door: Door{Overlay, overlayKey}, Feed: control.Feed{ID: "aaaaaa", AccountID: "a"}}
	r.token = Feed{Door: Door{Token, tokenKey}, Feed: control.Feed{ID: "bbbbbb", AccountID: "a"}}
	r.serve()
	return r
}

func (r *rig) serve() { r.port.Serve([]Feed{r.overlay, r.token}) }

// fetch asks as a page in OBS does. The status is 0 if nothing answers.
func (r *rig) fetch(method, host, path string) (status int, header http.Header, body string) {
	request, _ := http.NewRequestWithContext(r.Context(), method, "http://"+r.host+path, nil)
	request.Host, request.Close = cmp.Or(host, r.host), true
	request.Header.Set("Origin", "http://absolute")
	reply, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		return 0, nil, ""
	}
	defer reply.Body.Close()
	content, _ := io.ReadAll(reply.Body)
	return reply.StatusCode, reply.Header, string(content)
}

func (r *rig) get(path string) (status int, body string) {
	status, _, body = r.fetch(http.MethodGet, "", path)
	return status, body
}

func (r *rig) listen(mode string) *websocket.Conn {
	r.Helper()
	return r.dial(pulse.FirstSocket+"?access_token="+overlayKey+"&response_mode="+mode, nil)
}

func (r *rig) dial(path string, header http.Header) *websocket.Conn {
	r.Helper()
	conn, _, err := websocket.Dial(r.Context(), "ws://"+r.host+path, &websocket.DialOptions{HTTPHeader: header}) //nolint:bodyclose // The library closes it.
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(func() { _ = conn.CloseNow() })
	return conn
}

func (r *rig) next(conn *websocket.Conn) string {
	r.Helper()
	ctx, cancel := context.WithTimeout(r.Context(), time.Minute)
	defer cancel()
	_, message, err := conn.Read(ctx)
	if err != nil {
		r.Fatal(err)
	}
	return string(message)
}

func TestAKeyOpensItsOwnFeedAndNothingElse(t *testing.T) {
	r := newRig(t)
	const validate = "/api/v1/token/validate?access_token="
	for path, want := range map[string]int{
		tokenPath: 200, "/overlay?key=" + overlayKey: 200, validate + overlayKey: 200,
		"/token?key=" + overlayKey: 403, "/overlay?key=" + tokenKey: 403, validate + tokenKey: 403,
		"/token": 403, tokenPath + "x": 403, "/api/v1/data/real_time": 403, "/": 404, "/v1/list": 404,
	} {
		if status, body := r.get(path); status != want || strings.Contains(body, theToken) != (path == tokenPath) {
			t.Errorf("%s gave %d and %.60q", path, status, body)
		}
	}
	if status, _, _ := r.fetch(http.MethodGet, "rebound.example", tokenPath); status != http.StatusForbidden {
		t.Errorf("a foreign Host gave %d", status)
	}
}

func TestWebPagesMayReadATokenAddressOnlyOnceThatIsAllowed(t *testing.T) {
	r := newRig(t)
	isShared := func(method, path string) bool {
		_, header, _ := r.fetch(method, "", path)
		return header.Get("Access-Control-Allow-Origin") == "*"
	}
	if isShared(http.MethodGet, tokenPath) || !isShared(http.MethodOptions, "/api/v1/token/validate") {
		t.Error("the defaults for web pages are wrong")
	}
	r.token.CORS = true
	if r.serve(); !isShared(http.MethodGet, tokenPath) {
		t.Error("allowing web pages had no effect")
	}
}

func TestAnOverlayThatNeverReadsDelaysNoOther(t *testing.T) {
	r := newRig(t)
	r.listen("")
	lively := r.listen(textMode)
	for i := range 3000 {
		r.service.Beat(60 + i%100)
		if got := r.next(lively); got != fmt.Sprint(60+i%100) {
			t.Fatalf("reading %d was %s", i, got)
		}
	}
}

func TestOlderPulsoidClientsGetTheirShapes(t *testing.T) {
	r := newRig(t)
	r.service.Beat(70)
	message := r.next(r.listen("legacy_json"))
	_, latest := r.get("/api/v1/data/heart_rate/latest?response_mode=legacy_json&access_token=" + overlayKey)
	legacy := regexp.MustCompile(`^{"timestamp":\d{13},"data":{"heartRate":70}}$`)
	if !legacy.MatchString(message) || !legacy.MatchString(latest) {
		t.Errorf("got %s and %s", message, latest)
	}
}

func TestTheSecondSocketHasItsOwnShapeAndTypes(t *testing.T) {
	r := newRig(t)
	const withKey = "/api/v2/data/real_time?access_token=" + overlayKey
	pauses := r.dial(withKey+"&types=ingestion_pause", nil)
	r.service.Beat(85)
	for _, conn := range []*websocket.Conn{
		r.dial(withKey, nil), r.dial(withKey+"&types=heart_rate,battery_level", nil),
		r.dial(withKey+"&types=ingestion_pause%2C+heart_rate&response_mode="+textMode, nil),
		r.dial("/api/v2/data/real_time?types=heart_rate", http.Header{"Authorization": {"Bearer " + overlayKey}}),
	} {
		if got := r.next(conn); got != `{"type":"heart_rate","timestamp":"2021-07-03T11:10:55.000Z","heartRate":{"bpm":85}}` {
			t.Error("got", got)
		}
	}
	r.port.Close()
	if _, message, err := pauses.Read(t.Context()); err == nil {
		t.Errorf("a client that asked for no heart rate got %s", message)
	}
}

func TestARefusalIsPulsoidsOrNamesTheRoute(t *testing.T) {
	r := newRig(t)
	for path, want := range map[string]string{
		"/api/v2/data/real_time?types=heart_rate":                               `401 .*"7009"`,
		"/api/v2/data/real_time?access_token=" + tokenKey:                       `401 .*"7005"`,
		"/api/v2/data/real_time?types=battery_level&access_token=" + overlayKey: `400 .*"6003"`,
		"/api/v1/statistics?access_token=" + overlayKey:                         `404 .* GET /api/v1/statistics"}$`,
		"/api/v2/data/rooms/8c4da3ce-7ed7/real_time":                            `404 .* GET /api/v2/data/rooms/ID/real_time"}$`,
	} {
		if status, body := r.get(path); !regexp.MustCompile(want).MatchString(fmt.Sprint(status, " ", body)) {
			t.Errorf("%s gave %d and %s", path, status, body)
		}
	}
}

func TestAClientThatClosesNothingStarvesNobody(t *testing.T) {
	raw := func(request string) func(*rig, int) {
		return func(r *rig, _ int) {
			conn, err := net.Dial("tcp", r.host)
			if err != nil {
				r.Fatal(err)
			}
			r.Cleanup(func() { conn.Close() })
			if fmt.Fprint(conn, request); strings.HasSuffix(request, "\r\n\r\n") {
				_, _ = conn.Read(make([]byte, 1))
			}
		}
	}
	for name, leak := range map[string]func(r *rig, i int){
		"sockets": func(r *rig, i int) {
			conn := r.dial(fmt.Sprint(pulse.FirstSocket, "?response_mode=", textMode, "&key=", overlayKey, "&try=", i), http.Header{"Origin": {"null"}})
			if got := r.next(conn); got != "70" {
				r.Fatalf("socket %d got %s", i, got)
			}
		},
		"idle":       raw("GET " + tokenPath + " HTTP/1.1\r\nHost: localhost\r\n\r\n"),
		"silent":     raw(""),
		"unfinished": raw("GET /token HTTP/1.1\r\n"),
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			program, overlay := r.listen(textMode), r.dial("/overlay/live?key="+overlayKey, nil)
			r.service.Beat(70)
			r.next(program)
			for i := range 3 * maxConnections {
				leak(r, i)
			}
			if status, body := r.get(tokenPath); body != theToken {
				t.Errorf("the token address gave %d and %s", status, body)
			}
			r.service.Beat(71)
			for _, conn := range []*websocket.Conn{program, overlay, r.listen(textMode)} {
				for got := ""; !strings.Contains(got, "71"); {
					got = r.next(conn)
				}
			}
		})
	}
}

func TestPastTheLimitTheOldestOfALeakIsClosed(t *testing.T) {
	r := newRig(t)
	oldest := r.listen("")
	for range maxConnections {
		r.listen("")
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if _, _, err := oldest.Read(ctx); err == nil || ctx.Err() != nil {
		t.Error("it stayed open:", err)
	}
}

func TestASilentClientIsDropped(t *testing.T) {
	conn, err := net.Dial("tcp", newRig(t).host)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(conn); err != nil {
		t.Error(err)
	}
}
