// Package port is the local web server behind the feeds' addresses, with its pages.
//
// Start at [Port.Serve], which takes the list of what to serve, and at routes.go for how a request is answered.
package port

import (
	"context"
	"crypto/subtle"
	"net/http"
	"slices"

	"tokentray/app/control"
	"tokentray/app/feed/obs"
)

// Route is the path of a feed's address, and says what its key opens.
type Route string

// The routes.
const (
	Token   Route = "/token"
	Overlay Route = "/overlay"
	// Page is an overlay of the person's own. In the feeds' code, nothing else is called a page.
	Page Route = "/page"
)

// Door is how a feed is reached.
type Door struct {
	Route   Route
	FeedKey string
}

// Feed is what the port knows of one feed.
type Feed struct {
	Door
	// Feed has the id, the account and the options.
	control.Feed
	// Size is an overlay's, in a preview.
	Size obs.Size
}

// IsOverlay reports whether the address is for a scene, and so has a loader and a preview too.
func (d Door) IsOverlay() bool { return d.Route == Overlay || d.Route == Page }

// served is a feed for as long as it has one key.
type served struct {
	// ctx ends when the key does, and the feed's connections with it.
	ctx    context.Context
	end    context.CancelFunc
	recent recent
	// The port's mu guards the rest. edited is closed, and replaced, when the feed may have changed.
	feed     Feed
	edited   chan struct{}
	load     load
	audience audience
}

// replaceFeeds cuts off whoever holds a key that is no longer listed.
func (p *Port) replaceFeeds(feeds []Feed) {
	p.mu.Lock()
	defer p.mu.Unlock()
	old := p.feeds
	p.feeds = map[string]*served{}
	for _, f := range feeds {
		s := old[f.ID]
		if s != nil && s.feed.Door == f.Door {
			delete(old, f.ID)
			if s.feed.Path != f.Path || s.feed.Page.Query != f.Page.Query {
				s.load = load{}
			}
			close(s.edited)
		} else {
			s = &served{}
			s.ctx, s.end = context.WithCancel(context.Background())
		}
		s.feed, s.edited, p.feeds[f.ID] = f, make(chan struct{}), s
	}
	for _, s := range old {
		s.end()
	}
}

// visit is a request that a key has let in.
type visit struct {
	// Feed is as it was at that moment.
	Feed
	served *served
	// socketOrigin is where the client finds our sockets.
	socketOrigin string
}

type visitHandler func(http.ResponseWriter, *http.Request, visit)

// admit finds the feed that has the key, among those whose address is one of the routes.
func (p *Port) admit(key string, routes ...Route) (v visit, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, s := range p.feeds {
		if subtle.ConstantTimeCompare([]byte(key), []byte(s.feed.FeedKey)) == 1 && slices.Contains(routes, s.feed.Route) {
			v, ok = visit{Feed: s.feed, served: s}, true
		}
	}
	return v, ok
}

// current returns the feed, and a channel that is closed when that is out of date.
func (p *Port) current(s *served) (Feed, <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return s.feed, s.edited
}

func (p *Port) find(id string) (f Feed, found bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if s := p.feeds[id]; s != nil {
		return s.feed, true
	}
	return f, false
}
