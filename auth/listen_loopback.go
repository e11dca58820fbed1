package auth

import (
	"net"
	"strconv"
)

// ListenOnLoopback listens in both IP families, or in IPv4 alone on a computer with no IPv6.
// A port that is taken in either is an error.
func ListenOnLoopback(port int) ([]net.Listener, error) {
	return listenOn("localhost", strconv.Itoa(port))
}
