// Package pulsetest stands in for a heart-rate service and for the keeper, so that a relay can run without either.
package pulsetest

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/coder/websocket"
)

// Service has one token for every account, and a new one after each rejection.
type Service struct {
	// Dials counts the attempts to connect, and Rejections the tokens that were reported.
	Dials, Rejections atomic.Int32
	address           string
	beats             chan int

	mu sync.Mutex
	// first and second answer in place of the two sockets, unless they are nil.
	first, second http.HandlerFunc
}

// Start runs a service until the test ends.
func Start(t testing.TB) *Service {
	s := &Service{beats: make(chan int, 1)}
	server := httptest.NewServer(http.HandlerFunc(s.serve))
	t.Cleanup(server.Close)
	s.address = server.URL + "/api/v1/data/real_time"
	return s
}

// Replace has each new connection to the two sockets answered so. With nil, a socket works.
func (s *Service) Replace(first, second http.HandlerFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.first, s.second = first, second
}

// Refusal answers a handshake. A status of 0 gives nil.
func Refusal(status int, body string) http.HandlerFunc {
	if status == 0 {
		return nil
	}
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body) // The client may be gone.
	}
}

// Refuse has each new connection to either socket answered so. A status of 0 ends that.
func (s *Service) Refuse(status int, body string) {
	s.Replace(Refusal(status, body), Refusal(status, body))
}

// Beat sends a reading, as soon as there is a socket.
func (s *Service) Beat(rate int) { s.beats <- rate }

func (s *Service) serve(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	instead, shape := s.first, `{"measured_at":1625310655000,"data":{"heart_rate":%d}}`
	if r.RequestURI == "/api/v2/data/real_time?types=heart_rate" {
		instead, shape = s.second, `{"type":"heart_rate","timestamp":"2021-07-03T11:10:55.000Z","heartRate":{"bpm":%d}}`
	}
	s.mu.Unlock()
	if s.Dials.Add(1); instead != nil {
		instead(w, r)
		return
	}
	conn, err := websocket.Accept(w, r, nil)
	if err != nil {
		return
	}
	for ctx := conn.CloseRead(context.Background()); ctx.Err() == nil; {
		select {
		case <-ctx.Done():
		case rate := <-s.beats:
			_ = conn.Write(ctx, websocket.MessageText, fmt.Appendf(nil, shape, rate)) // It may be closing.
		}
	}
}

func (s *Service) HeartRateAccess(_ context.Context, id string) (address, token string, err error) {
	token, err = s.Current(id)
	return s.address, token, err
}

func (s *Service) Current(string) (string, error) {
	return fmt.Sprint("token", s.Rejections.Load()), nil
}

func (s *Service) Rejected(context.Context, string, string) error {
	s.Rejections.Add(1)
	return nil
}
