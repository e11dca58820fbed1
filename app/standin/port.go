package standin

import (
	"fmt"
	"math/rand/v2"
	"net"
	"testing"
	"time"
)

// ReservePort returns a TCP port that stays the test's own while nothing listens on it.
// It lies below those that the system hands out, and above the feed port's defaults. The UDP port of the same
// number is held until the test ends, which keeps other tests off it, in other processes too.
func ReservePort(t testing.TB) int {
	t.Helper()
	for range 1000 {
		port := 22000 + rand.N(10000)
		address := fmt.Sprintf("127.0.0.1:%d", port)
		claim, err := net.ListenPacket("udp", address)
		if err != nil {
			continue
		}
		t.Cleanup(func() { claim.Close() })
		if probe, err := net.Listen("tcp", address); err == nil {
			probe.Close()
			return port
		}
	}
	t.Fatal("no port is free")
	return 0
}

// Listen listens on a port that has just been closed. A process that another test is starting holds it for a moment more.
func Listen(t testing.TB, address string) net.Listener {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		listener, err := net.Listen("tcp", address)
		if err == nil {
			t.Cleanup(func() { listener.Close() })
			return listener
		}
		if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}
