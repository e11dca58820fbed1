package control

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"time"

	"tokentray/auth/phrase"
)

// This file is the one place that tells a keeper that is busy from one that is frozen.

const (
	// AnswerPatience is how long a keeper may stay silent. It is made up of tries of 1, 2, 3 and 4 seconds, so that
	// a pause of the client itself, such as the computer's sleep, costs only one of them.
	AnswerPatience = 10 * time.Second
	// greetEvery is how often the keeper is greeted while a call waits for its reply.
	greetEvery = 2 * time.Second
	// greeting is answered by net/http itself, so by a keeper of any version, whatever it is busy with.
	greeting = "OPTIONS * HTTP/1.1\r\nHost: keeper\r\n\r\n"
)

// dialer connects to the keeper.
type dialer func(context.Context) (net.Conn, error)

// line is a connection to the keeper.
type line struct {
	net.Conn
	replies *bufio.Reader
}

// NoAnswer is the error for a keeper that holds its folder and stays silent.
func NoAnswer() error {
	return phrase.Failure("Tokentray is not responding. If you paused it, for example with Ctrl+Z, resume it. Otherwise end its process, and try again.").With(Frozen)
}

// open returns a line, on which the keeper has answered if greet is set. A request that is sent only then cannot be
// carried out long after its caller gave up. Each try has a new connection, because under Wine one that is made just
// as the keeper opens its pipe may never be served.
func (d dialer) open(ctx context.Context, greet bool) (line, error) {
	var spent time.Duration
	for patience := time.Second; spent < AnswerPatience; patience += time.Second {
		spent += patience
		l, err := d.try(ctx, patience, greet)
		_, explained := errors.AsType[*phrase.Error](err)
		switch {
		case err == nil, explained:
			return l, err
		case ctx.Err() != nil:
			return l, ctx.Err()
		case !errors.Is(err, context.DeadlineExceeded):
			return l, phrase.Failure("Tokentray is not running. Start it, and try again.").With(NotRunning)
		}
	}
	return line{}, NoAnswer()
}

// try reports silence as [context.DeadlineExceeded].
func (d dialer) try(ctx context.Context, patience time.Duration, greet bool) (line, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	conn, err := d(ctx)
	if busy, found := errors.AsType[net.Error](err); found && busy.Timeout() { // Nobody takes connections from the queue.
		<-ctx.Done()
		return line{}, ctx.Err()
	}
	if err != nil {
		return line{}, err
	}
	l := line{conn, bufio.NewReader(conn)}
	if !greet {
		return l, nil
	}
	keep := context.AfterFunc(ctx, func() { conn.Close() })
	err = l.greet()
	if !keep() {
		return line{}, ctx.Err()
	}
	if err != nil {
		conn.Close()
	}
	return l, err
}

func (l line) greet() error {
	if _, err := io.WriteString(l, greeting); err != nil {
		return err
	}
	response, err := http.ReadResponse(l.replies, nil)
	if err != nil {
		return err
	}
	return response.Body.Close()
}

// watchOver greets the keeper now and then until ctx ends, and gives up on the call if it has frozen.
func (d dialer) watchOver(ctx context.Context, giveUp context.CancelCauseFunc) {
	for {
		l, err := d.open(ctx, true)
		if err == nil {
			l.Close()
		} else if phrase.Explain(err).Fault == Frozen {
			// No other error counts: a keeper that is stopping takes no connection, and still answers its calls.
			giveUp(err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(greetEvery):
		}
	}
}
