package pulse

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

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
	} {
		if reading, ok := parseReading([]byte(message)); ok != (want != 0) || ok && reading.BPM != want {
			t.Errorf("%s gave %d and %t", message, reading.BPM, ok)
		}
	}
}
