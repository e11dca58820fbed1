package pulse

// What Pulsoid's sockets are called, how they refuse, and what they send. The second one is as its clients read it.

import (
	"io"
	"math"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"tokentray/app/control"
)

// The paths of Pulsoid's two sockets. It calls the first one legacy.
const FirstSocket, SecondSocket = "/api/v1/data/real_time", "/api/v2/data/real_time"

// ending is why a socket ended, or never opened. When two end differently, the later in this list is believed.
type ending int

const (
	// absent is an answer such as 404 or a redirect.
	absent ending = iota
	// unexplained is a refusal by the first socket that names no cause, which is also how it may be retired.
	unexplained
	outage
	badToken
	lacksScope
	needsPlan
	// silent is a socket that took the token, and that we left because it sent nothing.
	silent
)

func (e ending) state() control.PulseState {
	switch e {
	case unexplained, badToken, lacksScope:
		return control.PulseRefused
	case needsPlan:
		return control.PulseNeedsPlan
	case silent:
		return control.PulseNoData
	}
	return control.PulseOffline
}

// socketsAt returns the provider's address, and then the other socket of the same server if it is one of the two.
// That takes no key in a provider file, so it also serves an account that has an old copy of one.
func socketsAt(address string) []string {
	parsed, err := url.Parse(address)
	if err != nil {
		return []string{address}
	}
	at := func(path, types string) string {
		socket, query := *parsed, parsed.Query()
		if query.Del("types"); types != "" {
			query.Del("response_mode")
			query.Set("types", types)
		}
		socket.Path, socket.RawQuery = path, query.Encode()
		return socket.String()
	}
	// A type whose scope the token lacks would have the whole handshake refused.
	const types = "heart_rate"
	path := strings.TrimSuffix(parsed.Path, "/")
	if root, isFirst := strings.CutSuffix(path, FirstSocket); isFirst {
		return []string{address, at(root+SecondSocket, types)}
	}
	if root, isSecond := strings.CutSuffix(path, SecondSocket); isSecond {
		return []string{at(path, types), at(root+FirstSocket, "")}
	}
	return []string{address}
}

func endingOf(response *http.Response, isFirstSocket bool) ending {
	if response == nil {
		return outage
	}
	var body []byte
	if response.Body != nil {
		body, _ = io.ReadAll(response.Body) // The library has read its start into memory.
	}
	text, status := strings.TrimSpace(string(body)), response.StatusCode
	isPage := strings.HasPrefix(text, "<") // From a captive portal or a CDN.
	isRefusal := status == http.StatusUnauthorized || status == http.StatusForbidden
	switch {
	case status == http.StatusPaymentRequired, strings.Contains(text, "premium_required"):
		return needsPlan
	case status >= http.StatusInternalServerError, status == http.StatusTooManyRequests, isRefusal && isPage:
		return outage
	case !isPage && strings.Contains(text, "invalid_scope"), gjson.Get(text, "error_code").Int() == 6003:
		return lacksScope
	case isRefusal && isFirstSocket && !strings.Contains(text, "token_"): // As in token_expired.
		return unexplained
	case isRefusal:
		return badToken
	}
	return absent
}

// parseReading takes a reading of either socket, or a bare number. A monitor off the skin reports 0, which is no reading.
func parseReading(message []byte) (Reading, bool) {
	doc := gjson.ParseBytes(message)
	rate, measuredAt := doc, doc.Get("measured_at").Int()
	if doc.Get("heartRate").Exists() {
		rate, measuredAt = doc.Get("heartRate.bpm"), doc.Get("timestamp").Time().UnixMilli()
	} else if doc.IsObject() {
		rate = doc.Get("data.heart_rate")
	}
	bpm, now := math.Round(rate.Float()), time.Now()
	reading := Reading{MeasuredAt: measuredAt, ReceivedAt: now}
	reading.State, reading.BPM = control.PulseLive, int(bpm)
	if reading.MeasuredAt <= 0 {
		reading.MeasuredAt = now.UnixMilli()
	}
	return reading, !rate.IsBool() && bpm >= 1 && bpm <= 400
}
