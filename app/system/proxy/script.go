package proxy

import (
	"context"
	"maps"
	"net/url"
	"sync"
	"time"
)

const (
	// scriptPatience leaves a request most of its time if the search for a script hangs.
	scriptPatience = 5 * time.Second
	answerLasts    = time.Minute
)

// script says where a proxy script (PAC) is: at an address, or wherever the network announces one (WPAD).
type script struct {
	address string
	detect  bool
}

type question struct {
	script script
	origin string
}

type answer struct {
	// done is closed once the other fields are set.
	done    chan struct{}
	servers servers
	err     error
	at      time.Time
}

func (a *answer) stale() bool {
	select {
	case <-a.done:
		return time.Since(a.at) > answerLasts
	default:
		return false
	}
}

// scriptCache runs one script at a time for each host, since a run can take seconds and cannot be cancelled.
type scriptCache struct {
	run     func(s script, origin string) (servers, error)
	mu      sync.Mutex
	answers map[question]*answer
}

// ask shows the script only the scheme and the host: a path or a query may hold a token.
func (c *scriptCache) ask(ctx context.Context, s script, target *url.URL) (servers, error) {
	a := c.start(question{s, target.Scheme + "://" + target.Host + "/"})
	ctx, cancel := context.WithTimeout(ctx, scriptPatience)
	defer cancel()
	select {
	case <-a.done:
		return a.servers, a.err
	case <-ctx.Done():
		return servers{}, ctx.Err()
	}
}

func (c *scriptCache) start(q question) *answer {
	c.mu.Lock()
	defer c.mu.Unlock()
	maps.DeleteFunc(c.answers, func(_ question, a *answer) bool { return a.stale() })
	if a := c.answers[q]; a != nil {
		return a
	}
	if c.answers == nil {
		c.answers = map[question]*answer{}
	}
	a := &answer{done: make(chan struct{})}
	c.answers[q] = a
	go func() {
		defer close(a.done)
		a.servers, a.err = c.run(q.script, q.origin)
		a.at = time.Now()
	}()
	return a
}
