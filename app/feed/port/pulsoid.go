package port

// These routes answer as Pulsoid's do, so that an overlay written for Pulsoid changes only its host and key.

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/app/feed/pulse"
	"tokentray/auth/phrase"
)

// firstReadingPatience is how long the poll that opens the socket waits for a reading.
const firstReadingPatience = 2 * time.Second

type pulsoidRoute struct {
	method, path string
	serve        visitHandler
	givesRate    bool
}

// pulsoidRoutes has the documented routes, and then the older ones of Pulsoid's widgets. own-page.js lists them too.
func (p *Port) pulsoidRoutes() []pulsoidRoute {
	inMode := func(mode string, serve func(http.ResponseWriter, *http.Request, visit, string)) visitHandler {
		return func(w http.ResponseWriter, r *http.Request, v visit) {
			serve(w, r, v, cmp.Or(mode, r.URL.Query().Get("response_mode")))
		}
	}
	return []pulsoidRoute{
		{"GET", pulse.FirstSocket, inMode("", p.serveRealTime), true},
		{"GET", pulse.SecondSocket, inMode(typedMode, p.serveRealTime), true},
		{"GET", "/api/v1/data/heart_rate/latest", inMode("", p.serveLatest), true},
		{"GET", "/api/v1/token/validate", serveValidation, false},
		{"GET", "/listen/{key}", inMode(legacyMode, p.serveRealTime), true},
		{"GET", "/v1/api/feed/{key}", inMode(widgetMode, p.serveLatest), true},
		{"POST", "/v1/api/public/rpc", serveWidget, false},
	}
}

func (p *Port) routePulsoid(mux *http.ServeMux) {
	for _, prefix := range []string{"/api/", "/v1/api/"} {
		mux.HandleFunc(prefix, serveOtherRoute)
	}
	for _, route := range p.pulsoidRoutes() {
		mux.HandleFunc(route.method+" "+route.path, p.withOverlayKey(route.serve))
	}
}

// serveOtherRoute allows a browser's preflight for every route, and names a route that we do not answer.
func serveOtherRoute(w http.ResponseWriter, r *http.Request) {
	if allowWebPages(w); r.Method == http.MethodOptions {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	message := "Tokentray gives only the live heart rate, and does not answer " + r.Method + " " + withoutIDs(r.URL.Path)
	writeJSON(w, http.StatusNotFound, fmt.Sprintf(`{"error_message":%q}`, message))
}

// noteOtherRoute hears from our script that a person's own page has asked Pulsoid for something that we do not answer.
func (p *Port) noteOtherRoute(_ http.ResponseWriter, r *http.Request, v visit) {
	p.noteRefusal(v, phrase.Of("The overlay asks Pulsoid for “{{.Route}}”. Tokentray gives only your live heart rate, so that part of the overlay cannot work here.",
		phrase.With{"Route": withoutIDs(r.URL.Query().Get("route"))}))
}

// withoutIDs keeps the words of a path, since a token or a room's id may stand among them.
func withoutIDs(path string) string {
	const longest = 10
	word, parts := regexp.MustCompile(`^([a-z_.-]{0,20}|v\d|oauth2)$`), strings.Split(path, "/")
	for i, part := range parts {
		if !word.MatchString(part) {
			parts[i] = "ID"
		}
	}
	return strings.Join(parts[:min(len(parts), longest)], "/")
}

// asksFor reports whether a type is among those that the second socket is asked for. Anything else asks for heart rate.
func asksFor(r *http.Request, messageType string) bool {
	types := strings.Fields(strings.ReplaceAll(strings.Join(r.URL.Query()["types"], ","), ",", " "))
	if len(types) == 0 || !strings.HasSuffix(r.URL.Path, pulse.SecondSocket) {
		return messageType == "heart_rate"
	}
	return slices.Contains(types, messageType)
}

func writeJSON(w http.ResponseWriter, status int, body string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	fmt.Fprint(w, body)
}

func (p *Port) withOverlayKey(serve visitHandler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		allowWebPages(w)
		key := cmp.Or(keyOf(r), readCall(r).Params.WidgetID)
		refusal := http.StatusForbidden
		if r.URL.Path == pulse.SecondSocket {
			refusal = http.StatusUnauthorized
		}
		switch v, ok := p.admit(key, Overlay, Page); {
		// We have no battery level. A client that wants heart rate too gets that, as from a monitor that reports none.
		case ok && asksFor(r, "battery_level") && !asksFor(r, "heart_rate"):
			writeJSON(w, http.StatusBadRequest, `{"error_code":"6003","error_message":"A feed key has only the scope data:heart_rate:read."}`)
		case ok:
			v.socketOrigin = "ws://" + r.Host
			serve(w, r, v)
		case key == "":
			writeJSON(w, refusal, `{"error_code":"7009","error_message":"error_authorization_header_is_not_present"}`)
		default:
			writeJSON(w, refusal, `{"error_code":"7005","error_message":"token_not_found"}`)
		}
	}
}

// The values of response_mode, beside none.
const textMode, legacyMode = "text_plain_only_heart_rate", "legacy_json"

// Our names for the shapes of a widget's polled feed, and of the second socket.
const widgetMode, typedMode = "widget", "typed"

func formatReading(reading pulse.Reading, mode string) string {
	measured := time.UnixMilli(reading.MeasuredAt).UTC().Format("2006-01-02T15:04:05.000Z")
	switch mode {
	case textMode:
		return strconv.Itoa(reading.BPM)
	case widgetMode:
		return fmt.Sprintf(`{"bpm":%d,"measured_at":%q}`, reading.BPM, measured)
	case typedMode:
		return fmt.Sprintf(`{"type":"heart_rate","timestamp":%q,"heartRate":{"bpm":%d}}`, measured, reading.BPM)
	case legacyMode:
		return fmt.Sprintf(`{"timestamp":%d,"data":{"heartRate":%d}}`, reading.MeasuredAt, reading.BPM)
	}
	return fmt.Sprintf(`{"measured_at":%d,"data":{"heart_rate":%d}}`, reading.MeasuredAt, reading.BPM)
}

func (p *Port) serveRealTime(w http.ResponseWriter, r *http.Request, v visit, mode string) {
	isWanted := asksFor(r, "heart_rate")
	p.stream(w, r, v, 0, func(reading pulse.Reading, _ Feed, isNew bool) []byte {
		if !isWanted || !isNew || reading.BPM == 0 {
			return nil
		}
		return []byte(formatReading(reading, mode))
	})
}

func (p *Port) serveLatest(w http.ResponseWriter, r *http.Request, v visit, mode string) {
	release, isNew := p.hold(v)
	defer release(afterAPoll)
	defer p.watch(v, afterAPoll)()
	if isNew {
		p.awaitReading(r.Context(), v.AccountID)
	}
	p.config.Used(v.ID)
	switch reading := p.config.Relay.Latest(v.AccountID); {
	case reading.BPM == 0:
		writeJSON(w, http.StatusPreconditionFailed, `{"error_message":"no_heart_rate"}`)
	case mode == textMode:
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		fmt.Fprint(w, formatReading(reading, textMode))
	default:
		writeJSON(w, http.StatusOK, formatReading(reading, mode))
	}
}

func (p *Port) awaitReading(ctx context.Context, account string) {
	ctx, cancel := context.WithTimeout(ctx, firstReadingPatience)
	defer cancel()
	listener := p.config.Relay.Listen(account)
	defer listener.Close()
	for {
		select {
		case reading := <-listener.C:
			if reading.BPM > 0 {
				return
			}
		case <-ctx.Done():
			return
		}
	}
}

// serveValidation describes the overlay key, not the token behind it. The key never expires.
func serveValidation(w http.ResponseWriter, _ *http.Request, v visit) {
	const twentyYears = 20 * 365 * 24 * 60 * 60
	const reply = `{"client_id":"tokentray","expires_in":%d,"profile_id":%q,"scopes":["data:heart_rate:read"]}`
	writeJSON(w, http.StatusOK, fmt.Sprintf(reply, twentyYears, v.ID))
}

// call is a JSON-RPC request. A widget's id stands where a token does elsewhere.
type call struct {
	ID     json.RawMessage `json:"id"`
	Method string          `json:"method"`
	Params struct {
		WidgetID string `json:"widgetId"`
	} `json:"params"`
}

// readCall leaves the body to be read again.
func readCall(r *http.Request) (c call) {
	body, _ := io.ReadAll(io.LimitReader(r.Body, maxClientMessage)) // What is cut short names no method.
	r.Body = io.NopCloser(bytes.NewReader(body))
	_ = json.Unmarshal(body, &c)
	return c
}

// serveWidget tells an older client where to listen.
func serveWidget(w http.ResponseWriter, r *http.Request, v visit) {
	c := readCall(r)
	if c.ID == nil {
		c.ID = json.RawMessage("null")
	}
	answer := fmt.Sprintf(`"result":{"ramielUrl":%q,"token":%q}`, v.socketOrigin+"/listen/"+v.FeedKey, v.FeedKey)
	if c.Method != "getWidget" {
		answer = `"error":{"code":-32601,"message":"Method not found"}`
	}
	writeJSON(w, http.StatusOK, fmt.Sprintf(`{"jsonrpc":"2.0","id":%s,%s}`, c.ID, answer))
}
