package pulse

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"tokentray/app/control"
	"tokentray/app/standin/pulsetest"
)

func newRelay(t *testing.T, staleAfter time.Duration) (*Relay, *pulsetest.Service) {
	t.Parallel()
	service := pulsetest.Start(t)
	relay := New(service, http.DefaultTransport, staleAfter, func() {})
	t.Cleanup(relay.Close)
	return relay, service
}

func hears(t *testing.T, l *Listener, bpm int) {
	t.Helper()
	for timeout := time.After(time.Minute); ; {
		select {
		case reading := <-l.C:
			if reading.BPM == bpm {
				return
			}
		case <-timeout:
			t.Fatalf("%d never came", bpm)
		}
	}
}

func TestEachKindOfTroubleHasItsOwnMessage(t *testing.T) {
	for _, c := range []struct {
		status, refreshes int32
		body, want        string
	}{
		{0, 0, "", "No heart rate is coming in"}, {503, 0, "", "Offline"}, {403, 0, "<html>", "Offline"},
		{402, 0, "", "paid plan"}, {403, 0, `{"error_code":7007,"error_message":"premium_required"}`, "paid plan"},
		{401, 1, "", "token may not"}, {403, 1, "{}", "token may not"},
	} {
		t.Run(fmt.Sprint(c.status, c.want), func(t *testing.T) {
			relay, service := newRelay(t, time.Minute)
			service.Refuse(int(c.status), c.body)
			listener := relay.Listen("a")
			for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
				said := relay.Latest("a").State.Problem().String()
				if strings.Contains(said, c.want) && (c.status == 0 || service.Dials.Load() >= 4) {
					break
				}
				if time.Now().After(deadline) {
					t.Fatalf("it says %q", said)
				}
			}
			if n := service.Rejections.Load(); n != c.refreshes {
				t.Errorf("it asked for %d refreshes", n)
			}
			service.Refuse(0, "")
			service.Beat(80)
			hears(t, listener, 80)
		})
	}
}

func TestListenersShareOneSocketAndSilenceBlanksThemAll(t *testing.T) {
	relay, service := newRelay(t, 50*time.Millisecond)
	listeners := []*Listener{relay.Listen("a"), relay.Listen("a")}
	service.Beat(88)
	for _, listener := range listeners {
		hears(t, listener, 88)
		hears(t, listener, 0)
	}
	if n := service.Dials.Load(); n != 1 {
		t.Errorf("it connected %d times", n)
	}
}

func TestOnlyAPlausibleRateIsAReading(t *testing.T) {
	for message, want := range map[string]int{
		`{"data":{"heart_rate":71}}`: 71, "72": 72, "72.6": 73, "0": 0, "401": 0, "true": 0, `{"data":{}}`: 0, "<html>": 0,
		`{"type":"heart_rate","timestamp":"2026-01-02T03:04:05.678Z","heartRate":{"bpm":85}}`: 85,
		`{"type":"heart_rate","heartRate":{"bpm":0}}`:                                         0, `{"type":"battery_level","batteryLevel":{"percent":67}}`: 0,
	} {
		if reading, ok := parseReading([]byte(message)); ok != (want != 0) || ok && reading.BPM != want {
			t.Errorf("%s gave %d and %t", message, reading.BPM, ok)
		}
	}
}

func closesAtOnce(w http.ResponseWriter, r *http.Request) {
	if conn, err := websocket.Accept(w, r, nil); err == nil {
		_ = conn.Write(r.Context(), websocket.MessageText, []byte(`{"error":"use v2"}`))
		conn.Close(websocket.StatusPolicyViolation, "retired")
	}
}

func saysNothing(w http.ResponseWriter, r *http.Request) {
	if conn, err := websocket.Accept(w, r, nil); err == nil {
		<-conn.CloseRead(r.Context()).Done()
	}
}

func TestTheSecondSocketTakesOverHoweverTheFirstIsGone(t *testing.T) {
	refusal := pulsetest.Refusal
	for name, gone := range map[string]http.HandlerFunc{
		"404": refusal(404, "<html>"), "410": refusal(410, ""), "400": refusal(400, "{}"), "426": refusal(426, ""),
		"401": refusal(401, ""), "403": refusal(403, `{"error_message":"token_not_found"}`), "402": refusal(402, ""),
		"502": refusal(502, ""), "200": refusal(200, "<html>"), "closed": closesAtOnce, "silent": saysNothing,
		"redirect": http.RedirectHandler("/elsewhere", http.StatusPermanentRedirect).ServeHTTP,
		"reset":    func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
	} {
		t.Run(name, func(t *testing.T) {
			relay, service := newRelay(t, time.Minute)
			if name == "silent" {
				relay.longSilence = time.Second
			}
			service.Replace(gone, nil)
			listener := relay.Listen("a")
			service.Beat(80)
			hears(t, listener, 80)
			if at, n := relay.Latest("a").MeasuredAt, service.Rejections.Load(); at != 1625310655000 || n != 0 {
				t.Errorf("it was measured at %d, and cost %d refreshes", at, n)
			}
		})
	}
}

func TestTheSocketThatWorkedIsTriedFirstUntilItIsGoneToo(t *testing.T) {
	relay, service := newRelay(t, time.Minute)
	service.Replace(pulsetest.Refusal(410, ""), nil)
	listener := relay.Listen("a")
	service.Beat(80)
	hears(t, listener, 80)
	asked := make(chan string, 2)
	note := func(name string, answer http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) { asked <- name; answer(w, r) }
	}
	service.Replace(note("first", saysNothing), note("second", pulsetest.Refusal(404, "")))
	service.Rejections.Add(1) // A new token.
	relay.AccountChanged("a")
	if order := <-asked + " " + <-asked; order != "second first" {
		t.Error("it asked", order)
	}
}

func TestTwoAnswersAreJudgedTogether(t *testing.T) {
	refusal := pulsetest.Refusal
	for name, c := range map[string]struct {
		first, second http.HandlerFunc
		want          control.PulseState
		refreshes     int32
	}{
		"gone, and an outage":         {refusal(410, ""), refusal(503, ""), control.PulseOffline, 0},
		"forbidden, and an outage":    {refusal(403, `{"error":"retired"}`), refusal(503, ""), control.PulseOffline, 0},
		"both gone":                   {refusal(404, ""), refusal(404, ""), control.PulseOffline, 0},
		"gone, and a bad token":       {refusal(404, ""), refusal(401, ""), control.PulseRefused, 1},
		"closed, and a bad token":     {closesAtOnce, refusal(401, ""), control.PulseRefused, 1},
		"a bad token, and no second":  {refusal(401, ""), refusal(404, "<html>"), control.PulseRefused, 1},
		"a bad token, and an outage":  {refusal(403, `{"error_message":"token_expired"}`), refusal(503, ""), control.PulseRefused, 1},
		"gone, and a missing scope":   {refusal(410, ""), refusal(400, `{"error_code":"6003"}`), control.PulseRefused, 0},
		"gone, and no plan":           {refusal(403, ""), refusal(402, ""), control.PulseNeedsPlan, 0},
		"silent, and a second's no":   {saysNothing, refusal(401, ""), control.PulseNoData, 0},
		"the first's no, and silence": {refusal(401, ""), saysNothing, control.PulseNoData, 0},
	} {
		t.Run(name, func(t *testing.T) {
			relay, service := newRelay(t, time.Minute)
			if c.want == control.PulseNoData {
				relay.longSilence = 20 * time.Millisecond
			}
			service.Replace(c.first, c.second)
			relay.Listen("a")
			for deadline := time.Now().Add(time.Minute); service.Dials.Load() < 7 || relay.Latest("a").State != c.want; {
				if time.Sleep(10 * time.Millisecond); time.Now().After(deadline) {
					t.Fatal("the state is", relay.Latest("a").State)
				}
			}
			if n := service.Rejections.Load(); n != c.refreshes {
				t.Errorf("it asked for %d refreshes", n)
			}
		})
	}
}

func TestTheOtherSocketIsAtTheSameServerAndAsksOnlyForHeartRate(t *testing.T) {
	const first, second = "wss://h:1/x" + FirstSocket, "wss://h:1/x" + SecondSocket
	const text, typed = first + "?response_mode=text_plain_only_heart_rate", second + "?types=heart_rate"
	for address, want := range map[string][]string{
		first: {first, typed}, first + "/": {first + "/", typed}, text: {text, typed},
		second: {typed, first}, typed + ",battery_level": {typed, first}, "wss://h/pulse": {"wss://h/pulse"},
	} {
		if got := socketsAt(address); !slices.Equal(got, want) {
			t.Errorf("%s gave %q", address, got)
		}
	}
}
