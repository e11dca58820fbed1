package pulse

import (
	"context"
	"io"
	"math"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/coder/websocket"
	"github.com/tidwall/gjson"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const (
	maxMessageSize = 64 << 10
	dialTimeout    = 15 * time.Second
	// A socket that died in a sleep or a network change is silent, like a sensor that is off. A ping tells them apart.
	pingEvery = 15 * time.Second
	firstWait = 250 * time.Millisecond
	maxWait   = 20 * time.Second
	// steadyAfter is how long a silent socket must stay open to count as working.
	steadyAfter = 10 * time.Second
)

// follow keeps the account's socket open until ctx ends.
func (r *Relay) follow(ctx context.Context, c *channel) {
	wait, refreshed := firstWait, false
	for ctx.Err() == nil {
		token, state, worked := r.connectOnce(ctx, c)
		if worked {
			wait, refreshed = firstWait, false
		}
		// One refresh may cure a refusal. Another would not, until the socket has worked again.
		if state == control.PulseRefused && token != "" && !refreshed && !r.replaced(c, token) {
			refreshed = true
			_ = r.accounts.Rejected(ctx, c.id, token) // The keeper records a failure, and tries again by itself.
		}
		if token != "" && r.replaced(c, token) {
			continue
		}
		r.setLink(c, state)
		r.awaitNewToken(ctx, c, token, wait-rand.N(wait/4))
		wait = min(2*wait, maxWait)
	}
}

func (r *Relay) replaced(c *channel, token string) bool {
	current, err := r.accounts.Current(c.id)
	return err == nil && current != token
}

// awaitNewToken waits for the limit, unless the token is replaced first. It reports whether it was.
func (r *Relay) awaitNewToken(ctx context.Context, c *channel, token string, limit time.Duration) bool {
	timer := time.NewTimer(limit)
	defer timer.Stop()
	for {
		select {
		case <-c.renewed:
			if r.replaced(c, token) {
				return true
			}
		case <-timer.C:
			return false
		case <-ctx.Done():
			return false
		}
	}
}

// connectOnce relays until the socket ends, and returns the token that it used and why it ended.
func (r *Relay) connectOnce(ctx context.Context, c *channel) (token string, state control.PulseState, worked bool) {
	address, token, err := r.accounts.HeartRateAccess(ctx, c.id)
	if phrase.Explain(err).Fault == control.SignInNeeded {
		return "", control.PulseRefused, false
	}
	if err != nil {
		return "", control.PulseOffline, false
	}
	dialCtx, cancelDial := context.WithTimeout(ctx, dialTimeout)
	defer cancelDial()
	keepRedirect := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	conn, response, err := websocket.Dial(dialCtx, address, &websocket.DialOptions{ //nolint:bodyclose // The library closes it.
		HTTPClient: &http.Client{Transport: r.transport, CheckRedirect: keepRedirect},
		HTTPHeader: http.Header{"Authorization": {"Bearer " + token}},
	})
	if err != nil {
		return token, stateOfRefusal(response), false
	}
	conn.SetReadLimit(maxMessageSize)
	r.setLink(c, control.PulseNoData)

	ctx, hangUp := context.WithCancel(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		defer hangUp()
		r.watch(ctx, c, conn, token)
	}()
	opened := time.Now()
	for {
		_, message, err := conn.Read(ctx)
		if err != nil {
			break
		}
		if reading, ok := parseReading(message); ok {
			worked = true
			r.receive(c, reading)
		}
	}
	hangUp()
	_ = conn.CloseNow() // It is over either way.
	<-watched
	return token, control.PulseOffline, worked || time.Since(opened) > steadyAfter
}

// watch returns when the socket should end: its token was replaced, or it no longer answers.
func (r *Relay) watch(ctx context.Context, c *channel, conn *websocket.Conn, token string) {
	for !r.awaitNewToken(ctx, c, token, pingEvery) {
		pingCtx, cancel := context.WithTimeout(ctx, pingEvery)
		err := conn.Ping(pingCtx)
		cancel()
		if err != nil && r.Latest(c.id).BPM == 0 || ctx.Err() != nil {
			return
		}
	}
}

func stateOfRefusal(response *http.Response) control.PulseState {
	if response == nil {
		return control.PulseOffline
	}
	var body []byte
	if response.Body != nil {
		body, _ = io.ReadAll(response.Body) // The library has read its start into memory.
	}
	text, status := strings.TrimSpace(string(body)), response.StatusCode
	switch {
	case status == http.StatusPaymentRequired, strings.Contains(text, "premium_required"):
		return control.PulseNeedsPlan
	case strings.HasPrefix(text, "<"): // A captive portal or a CDN.
		return control.PulseOffline
	case status == http.StatusUnauthorized, status == http.StatusForbidden, strings.Contains(text, "invalid_scope"):
		return control.PulseRefused
	}
	return control.PulseOffline
}

// parseReading takes a JSON reading or a bare number. A monitor off the skin reports 0, which is no reading.
func parseReading(message []byte) (Reading, bool) {
	doc := gjson.ParseBytes(message)
	rate := doc
	if doc.IsObject() {
		rate = doc.Get("data.heart_rate")
	}
	bpm, now := math.Round(rate.Float()), time.Now()
	reading := Reading{MeasuredAt: doc.Get("measured_at").Int(), ReceivedAt: now}
	reading.State, reading.BPM = control.PulseLive, int(bpm)
	if reading.MeasuredAt <= 0 {
		reading.MeasuredAt = now.UnixMilli()
	}
	return reading, !rate.IsBool() && bpm >= 1 && bpm <= 400
}
