package demo

import (
	"crypto/rand"
	"net/http"
	"strings"
	"time"
)

const (
	accessPrefix  = "demo-access"
	refreshPrefix = "demo-refresh"
)

type grant struct {
	id string
	// tokens holds the live token of each kind, by its prefix.
	tokens  map[string]string
	expires time.Time
	// replaced is closed when the tokens are.
	replaced chan struct{}
}

func (g *grant) rotate() {
	for _, prefix := range []string{accessPrefix, refreshPrefix} {
		g.tokens[prefix] = prefix + "." + g.id + "." + rand.Text()
	}
	g.expires = time.Now().Add(tokenLifetime)
	close(g.replaced)
	g.replaced = make(chan struct{})
}

// grantWithID creates the grant if it is not known.
func (s *Server) grantWithID(id string) *grant {
	if s.grants[id] == nil {
		s.grants[id] = &grant{
			id: id, tokens: map[string]string{}, expires: time.Now().Add(tokenLifetime), replaced: make(chan struct{}),
		}
	}
	return s.grants[id]
}

// grantOf returns the grant whose live token this is, or nil.
func (s *Server) grantOf(prefix, token string) *grant {
	parts := strings.Split(token, ".")
	if len(parts) != 3 || parts[0] != prefix {
		return nil
	}
	g := s.grantWithID(parts[1])
	if g.tokens[prefix] == "" {
		g.tokens[prefix] = token
	}
	if g.tokens[prefix] != token {
		return nil
	}
	return g
}

// admit checks the request's access token, and returns a channel that is closed when that token dies.
func (s *Server) admit(w http.ResponseWriter, r *http.Request) (<-chan struct{}, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	g := s.grantOf(accessPrefix, strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
	if g == nil || time.Now().After(g.expires) {
		reply{Error: "invalid_token"}.write(w, http.StatusUnauthorized)
		return nil, false
	}
	return g.replaced, true
}
