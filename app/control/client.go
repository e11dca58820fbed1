package control

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net"
	"net/http"
	"time"

	"tokentray/auth/phrase"
)

// Client talks to the keeper of one folder. Each call uses a connection of its own,
// so a client outlives a restart of the keeper.
type Client struct {
	Home string
}

// Do makes the call, and waits for as long as the keeper is alive.
// With no keeper the error's fault is [NotRunning], and with a silent one [Frozen].
func (c Call[In, Out]) Do(ctx context.Context, client Client, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err != nil {
		return out, err
	}
	err = client.dialer().exchange(ctx, c.path(), body, func(reply *json.Decoder) error { return reply.Decode(&out) })
	return out, err
}

// Watch hands each event to handle, starting with a snapshot, until ctx ends or the keeper goes.
// Only a watcher that is the window gets heart rates and requests to show itself.
func (c Client) Watch(ctx context.Context, asWindow bool, handle func(Event)) error {
	body, _ := json.Marshal(asWindow) // A bool always encodes.
	return c.dialer().exchange(ctx, eventsPath, body, func(stream *json.Decoder) error {
		for {
			var event Event
			if err := stream.Decode(&event); err != nil {
				return err
			}
			handle(event)
		}
	})
}

// Await waits for a sign-in to end, and passes on the notices that come meanwhile.
func (c Client) Await(ctx context.Context, signIn string, notify func(phrase.Text)) (Account, error) {
	for {
		news, err := AwaitSignIn.Do(ctx, c, signIn)
		switch {
		case err != nil:
			return Account{}, err
		case news.Account != nil:
			return *news.Account, nil
		}
		notify(news.Notice)
	}
}

func (c Client) dialer() dialer {
	return func(ctx context.Context) (net.Conn, error) { return dial(ctx, c.Home) }
}

func (d dialer) exchange(ctx context.Context, path string, body []byte, read func(*json.Decoder) error) error {
	// Scripts ask for tokens in loops, and a request for one that is served late does no harm.
	l, err := d.open(ctx, path != Token.path())
	if err != nil {
		return err
	}
	defer l.Close()
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	defer context.AfterFunc(ctx, func() { l.Close() })()
	if path != eventsPath { // Nobody waits for a stream, and greetings would wake an idle keeper all day.
		defer time.AfterFunc(greetEvery, func() { d.watchOver(ctx, giveUp) }).Stop()
	}

	err = l.converse(path, body, read)
	if _, explained := errors.AsType[*phrase.Error](err); err == nil || explained {
		return err
	}
	if cause := context.Cause(ctx); phrase.Explain(cause).Fault == Frozen {
		return cause
	}
	return cmp.Or[error](ctx.Err(), phrase.Failure("Tokentray stopped before it answered. Start it again, and try once more."))
}

func (l line) converse(path string, body []byte, read func(*json.Decoder) error) error {
	request, err := http.NewRequest(http.MethodPost, "http://keeper"+path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	if err := request.Write(l); err != nil {
		return err
	}
	//nolint:bodyclose // Closing would drain a stream; the connection is closed instead.
	response, err := http.ReadResponse(l.replies, request)
	if err != nil {
		return err
	}
	reply := json.NewDecoder(response.Body)
	switch response.StatusCode {
	case http.StatusOK:
		return read(reply)
	case http.StatusNotFound:
		return phrase.Failure("Another version of Tokentray is running. Quit it from the tray, and try again.")
	}
	var refusal phrase.Error
	if err := reply.Decode(&refusal); err != nil {
		return err
	}
	return &refusal
}
