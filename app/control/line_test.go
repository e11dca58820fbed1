package control

import (
	"context"
	"encoding/json"
	"net"
	"net/http"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/auth/phrase"
)

// pipeKeeper is a keeper behind pipes, on a simulated clock. Every call takes it a while.
type pipeKeeper struct {
	conns  chan net.Conn
	closed chan struct{}
	// unserved is how many connections are never served.
	unserved, dialled, calls atomic.Int32
}

func newPipeKeeper(t *testing.T, callTime time.Duration) *pipeKeeper {
	k := &pipeKeeper{conns: make(chan net.Conn, 100), closed: make(chan struct{})}
	server := &http.Server{ReadHeaderTimeout: time.Hour, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = decode[None](w, r)
		k.calls.Add(1)
		select {
		case <-time.After(callTime):
			_ = json.NewEncoder(w).Encode("done")
		case <-r.Context().Done():
		}
	})}
	go server.Serve(k) //nolint:errcheck // It ends when it is closed.
	t.Cleanup(func() { server.Close() })
	return k
}

func (k *pipeKeeper) Addr() net.Addr { return &net.UnixAddr{} }
func (k *pipeKeeper) Close() error   { close(k.closed); return nil }

func (k *pipeKeeper) Accept() (net.Conn, error) {
	select {
	case conn := <-k.conns:
		return conn, nil
	case <-k.closed:
		return nil, net.ErrClosed
	}
}

func (k *pipeKeeper) dial(context.Context) (net.Conn, error) {
	ours, theirs := net.Pipe()
	if k.dialled.Add(1); k.unserved.Add(-1) < 0 {
		k.conns <- theirs
	}
	return ours, nil
}

func (k *pipeKeeper) freeze() { k.unserved.Store(1000) }

func callOver(t *testing.T, d dialer, path string) (took time.Duration, err error) {
	start := time.Now()
	err = d.exchange(t.Context(), path, []byte("{}"), func(reply *json.Decoder) error { return reply.Decode(new(string)) })
	return time.Since(start), err
}

func TestAFrozenKeeperFailsEveryCallInTime(t *testing.T) {
	t.Parallel()
	for _, path := range []string{Remove.path(), Token.path(), eventsPath} {
		synctest.Test(t, func(t *testing.T) {
			k := newPipeKeeper(t, 0)
			k.freeze()
			queueIsFull := func(context.Context) (net.Conn, error) { return nil, &net.OpError{Err: syscall.EAGAIN} }
			pipeIsBusy := func(ctx context.Context) (net.Conn, error) { <-ctx.Done(); return nil, ctx.Err() }
			for i, d := range []dialer{k.dial, queueIsFull, pipeIsBusy} {
				if took, err := callOver(t, d, path); phrase.Explain(err).Fault != Frozen || took < AnswerPatience || took > 12*time.Second {
					t.Errorf("%s, case %d: got %v after %v", path, i, err, took)
				}
			}
		})
	}
}

func TestAKeeperThatFreezesInACallFailsItInTime(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		k := newPipeKeeper(t, time.Hour)
		time.AfterFunc(time.Minute+time.Millisecond, k.freeze)
		if took, err := callOver(t, k.dial, AwaitSignIn.path()); phrase.Explain(err).Fault != Frozen || took > time.Minute+12*time.Second {
			t.Errorf("got %v after %v", err, took)
		}
	})
}

func TestASlowCallOutlastsConnectionsThatAreNeverServedAndIsMadeOnce(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		k := newPipeKeeper(t, 10*time.Minute)
		k.unserved.Store(1)
		time.AfterFunc(time.Minute+time.Millisecond, func() { k.unserved.Store(3) })
		if took, err := callOver(t, k.dial, Status.path()); err != nil || took != 10*time.Minute+time.Second || k.calls.Load() != 1 {
			t.Errorf("got %v after %v and %d calls", err, took, k.calls.Load())
		}
	})
}

func TestAQuickCallAndAStreamUseOneConnection(t *testing.T) {
	t.Parallel()
	for path, callTime := range map[string]time.Duration{Token.path(): time.Second, eventsPath: time.Hour} {
		synctest.Test(t, func(t *testing.T) {
			k := newPipeKeeper(t, callTime)
			_, err := callOver(t, k.dial, path)
			if time.Sleep(time.Minute); err != nil || k.dialled.Load() != 1 {
				t.Errorf("%s: got %v over %d connections", path, err, k.dialled.Load())
			}
		})
	}
}
