package port

import (
	"context"
	"net/http"
	"time"

	"github.com/coder/websocket"

	"tokentray/app/feed/pulse"
)

const (
	maxClientMessage = 4 << 10
	noteUseEvery     = 20 * time.Second
)

// encoder returns the message for a reading, or nil for none. isNew is false for one that has been offered before.
type encoder func(reading pulse.Reading, f Feed, isNew bool) []byte

// stream upgrades to a WebSocket and sends what encode makes of each reading, and of the latest at each edit of the feed.
// Unless every is 0, it offers the latest that often too, and at the start.
func (p *Port) stream(w http.ResponseWriter, r *http.Request, v visit, every time.Duration, encode encoder) {
	// Any origin may connect, local files included: the key is what opens it.
	conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{InsecureSkipVerify: true})
	if err != nil {
		return
	}
	defer conn.CloseNow() //nolint:errcheck // Nothing is left to say.
	ctx, hangUp := context.WithCancel(r.Context())
	defer hangUp()
	defer context.AfterFunc(v.served.ctx, hangUp)()
	conn.SetReadLimit(maxClientMessage)
	go func() {
		// Some overlays send keep-alive messages, which are no reason to hang up.
		defer hangUp()
		for {
			if _, _, err := conn.Read(ctx); err != nil {
				return
			}
		}
	}()

	defer p.watch(v, 0)()
	listener := p.config.Relay.Listen(v.AccountID)
	defer listener.Close()
	reading, isNew, ticks := <-listener.C, every == 0, time.Tick(every)
	var noted time.Time
	for {
		current, edited := p.current(v.served)
		message := encode(reading, current, isNew)
		if message != nil && send(ctx, conn, message) != nil {
			return
		}
		if time.Since(noted) > noteUseEvery {
			noted = time.Now()
			p.config.Used(v.ID)
		}
		select {
		case reading = <-listener.C:
			isNew = true
		case <-edited:
			isNew = false
		case <-ticks:
			isNew = false
		case <-ctx.Done():
			return
		}
	}
}

func send(ctx context.Context, conn *websocket.Conn, message []byte) error {
	ctx, cancel := context.WithTimeout(ctx, slowClient)
	defer cancel()
	return conn.Write(ctx, websocket.MessageText, message)
}
