package pulse

import (
	"context"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/coder/websocket"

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
		token, why, worked := r.trySockets(ctx, c)
		if worked {
			wait, refreshed = firstWait, false
		}
		// One refresh may cure a refusal. Another would not, until the socket has worked again.
		isAboutToken := why == badToken || why == unexplained
		if isAboutToken && token != "" && !refreshed && !r.replaced(c, token) {
			refreshed = true
			_ = r.accounts.Rejected(ctx, c.id, token) // The keeper records a failure, and tries again by itself.
		}
		if token != "" && r.replaced(c, token) {
			continue
		}
		r.setLink(c, why.state())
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

// trySockets relays from the first socket that gives a reading, beginning with the one that last did.
// It returns the token that it used, and judges that only once each socket has had its say.
func (r *Relay) trySockets(ctx context.Context, c *channel) (token string, why ending, worked bool) {
	address, token, err := r.accounts.HeartRateAccess(ctx, c.id)
	if phrase.Explain(err).Fault == control.SignInNeeded {
		return "", badToken, false
	}
	if err != nil {
		return "", outage, false
	}
	sockets := socketsAt(address)
	for range sockets {
		tried := r.relayFrom(ctx, c, sockets[c.socket%len(sockets)], token, len(sockets) > 1)
		why = max(why, tried.why)
		if tried.gaveReading || tried.wasSteady { // It took the token, whatever the other said.
			why, worked = tried.why, true
		}
		isStillGood := tried.gaveReading && tried.why != silent
		if isStillGood || r.replaced(c, token) || ctx.Err() != nil {
			break
		}
		c.socket++
	}
	return token, why, worked
}

type attempt struct {
	why                    ending
	gaveReading, wasSteady bool
}

// relayFrom relays until the socket ends. If there is another to try, a long silence ends it too: a socket that has
// been retired may look just like a monitor that is off.
func (r *Relay) relayFrom(ctx context.Context, c *channel, address, token string, hasOther bool) attempt {
	dialCtx, cancelDial := context.WithTimeout(ctx, dialTimeout)
	defer cancelDial()
	keepRedirect := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	conn, response, err := websocket.Dial(dialCtx, address, &websocket.DialOptions{ //nolint:bodyclose // The library closes it.
		HTTPClient: &http.Client{Transport: r.transport, CheckRedirect: keepRedirect},
		HTTPHeader: http.Header{"Authorization": {"Bearer " + token}},
	})
	if err != nil {
		return attempt{why: endingOf(response, strings.Contains(address, FirstSocket))}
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
	opened, tried := time.Now(), attempt{why: outage}
	silence := time.AfterFunc(r.longSilence, func() {
		if hasOther {
			hangUp()
		}
	})
	for {
		_, message, err := conn.Read(ctx)
		if err != nil {
			break
		}
		if reading, ok := parseReading(message); ok {
			tried.gaveReading = true
			silence.Reset(r.longSilence)
			r.receive(c, reading)
		}
	}
	hangUp()
	_ = conn.CloseNow() // It is over either way.
	<-watched
	if !silence.Stop() && hasOther {
		tried.why = silent
	}
	tried.wasSteady = time.Since(opened) > steadyAfter
	return tried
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
