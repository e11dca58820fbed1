package obs

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const (
	// patience is how long OBS may take over one answer.
	patience = 5 * time.Second
	// maxMessage leaves room for a big scene collection, and for a screenshot.
	maxMessage = 32 << 20
)

// The numbers of obs-websocket's protocol, version 5.
const (
	opHello      = 0
	opIdentify   = 1
	opIdentified = 2
	opRequest    = 6
	opResponse   = 7

	closeWrongPassword = 4009

	statusNotReady   = 207
	statusNotFound   = 600
	statusNameTaken  = 601
	statusNotCreated = 700
)

var (
	errNoServer      = errors.New("no obs-websocket server is at the port")
	errWrongPassword = errors.New("the password was refused")
)

// Session is one connection to OBS, for one goroutine.
type Session struct {
	// Typed is the part of the login that worked which OBS's settings do not hold.
	Typed control.OBSLogin

	conn     *websocket.Conn
	requests int
}

type message[T any] struct {
	Op   int `json:"op"`
	Data T   `json:"d"`
}

type hello struct {
	Version        string `json:"obsWebSocketVersion"`
	Authentication *struct {
		Challenge string `json:"challenge"`
		Salt      string `json:"salt"`
	} `json:"authentication"`
}

type identify struct {
	RPCVersion         int    `json:"rpcVersion"`
	Authentication     string `json:"authentication,omitempty"`
	EventSubscriptions int    `json:"eventSubscriptions"`
}

func dial(ctx context.Context, login control.OBSLogin) (*Session, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	// No proxy and no redirect can take the connection off this computer.
	client := &http.Client{
		Transport:     &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	address := fmt.Sprintf("ws://127.0.0.1:%d", login.Port)
	conn, _, err := websocket.Dial(ctx, address, &websocket.DialOptions{HTTPClient: client}) //nolint:bodyclose // Dial closes it.
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, errNoAnswer()
	case err != nil:
		return nil, errNoServer
	}
	conn.SetReadLimit(maxMessage)
	s := &Session{Typed: login, conn: conn}
	if err := s.signIn(ctx); err != nil {
		_ = conn.CloseNow() // It has failed already.
		return nil, err
	}
	return s, nil
}

func (s *Session) signIn(ctx context.Context) error {
	var greeting message[hello]
	if wsjson.Read(ctx, s.conn, &greeting) != nil || greeting.Op != opHello || greeting.Data.Version == "" {
		return errNoServer
	}
	answer := identify{RPCVersion: 1}
	if asked := greeting.Data.Authentication; asked != nil {
		answer.Authentication = digest(digest(s.Typed.Password+asked.Salt) + asked.Challenge)
	} else {
		s.Typed.Password = ""
	}
	if wsjson.Write(ctx, s.conn, message[identify]{opIdentify, answer}) != nil {
		return errNoAnswer()
	}
	var verdict message[json.RawMessage]
	err := wsjson.Read(ctx, s.conn, &verdict)
	switch {
	case websocket.CloseStatus(err) == closeWrongPassword:
		return errWrongPassword
	case err != nil || verdict.Op != opIdentified:
		return errNoAnswer()
	}
	return nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.StdEncoding.EncodeToString(sum[:])
}

// Close ends the session.
func (s *Session) Close() {
	_ = s.conn.Close(websocket.StatusNormalClosure, "") // OBS may be gone.
}

// fields is the data of a request, or a source's settings. JSON has no narrower type for them.
type fields = map[string]any

type request struct {
	Type string `json:"requestType"`
	ID   string `json:"requestId"`
	Data fields `json:"requestData,omitempty"`
}

type response struct {
	ID     string `json:"requestId"`
	Status struct {
		Done bool `json:"result"`
		Code int  `json:"code"`
	} `json:"requestStatus"`
	Data json.RawMessage `json:"responseData"`
}

// refusal is a request that OBS has turned down. OBS's comment is left out, because it can quote an address.
type refusal struct {
	request string
	code    int
}

func (r refusal) Error() string { return r.Unwrap().Error() }

func (r refusal) Unwrap() error {
	return phrase.Failure("OBS rejected the request {{.Request}} (code {{.Code}}). Restart OBS, and try again.",
		phrase.With{"Request": phrase.Printable(r.request), "Code": strconv.Itoa(r.code)})
}

func refusedWith(err error, code int) bool {
	r, ok := errors.AsType[refusal](err)
	return ok && r.code == code
}

// unlessRefused is for a request that is a nicety: only a lost connection counts.
func unlessRefused(err error) error {
	if _, ok := errors.AsType[refusal](err); ok {
		return nil
	}
	return err
}

// Ask sends one of obs-websocket's requests. It waits a while for an OBS that is still loading its scenes.
func Ask[Reply any](ctx context.Context, s *Session, name string, data fields) (reply Reply, err error) {
	const pause = 250 * time.Millisecond
	for giveUp := time.Now().Add(patience); time.Now().Before(giveUp); {
		answer, err := s.exchange(ctx, name, data)
		switch {
		case err != nil:
			return reply, errNoAnswer()
		case answer.Status.Code == statusNotReady:
			time.Sleep(pause)
		case !answer.Status.Done:
			return reply, refusal{name, answer.Status.Code}
		case answer.Data != nil && json.Unmarshal(answer.Data, &reply) != nil:
			return reply, phrase.Failure("Could not read the reply from OBS. Update Tokentray.")
		default:
			return reply, nil
		}
	}
	return reply, errNoAnswer()
}

// do sends a request whose answer holds nothing.
func (s *Session) do(ctx context.Context, name string, data fields) error {
	_, err := Ask[struct{}](ctx, s, name, data)
	return err
}

func (s *Session) exchange(ctx context.Context, name string, data fields) (response, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	s.requests++
	id := strconv.Itoa(s.requests)
	err := wsjson.Write(ctx, s.conn, message[request]{opRequest, request{name, id, data}})
	for err == nil {
		var answer message[response]
		err = wsjson.Read(ctx, s.conn, &answer)
		if err == nil && answer.Op == opResponse && answer.Data.ID == id {
			return answer.Data, nil
		}
	}
	return response{}, err
}
