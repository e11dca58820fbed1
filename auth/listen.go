package auth

import (
	"cmp"
	"errors"
	"net"
	"net/url"
	"strconv"
	"strings"
	"syscall"

	"tokentray/auth/phrase"
)

// Winsock's own numbers, which package syscall does not map to the POSIX names.
const (
	wsaAccessDenied      = syscall.Errno(10013)
	wsaAddressInUse      = syscall.Errno(10048)
	wsaConnectionRefused = syscall.Errno(10061)
)

// listenForRedirect binds the redirect address, and writes the port into it when any port will do.
// An https address gets no listener.
func listenForRedirect(redirect *url.URL) ([]net.Listener, error) {
	if redirect.Scheme == "https" {
		return nil, nil
	}
	port := cmp.Or(redirect.Port(), "80")
	listeners, err := ListenOn(redirect.Hostname(), port)
	// A port that is free in one IP family may be taken in the other.
	for tries := 0; err != nil && port == "0" && tries < 10; tries++ {
		listeners, err = ListenOn(redirect.Hostname(), port)
	}
	if err != nil {
		return nil, portFault(port, err)
	}
	if port == "0" {
		redirect.Host = net.JoinHostPort(redirect.Hostname(), portOf(listeners[0]))
	}
	return listeners, nil
}

// ChooseRedirect returns the address with a free port in place of port 0,
// or an error if a sign-in could not listen on it now.
func ChooseRedirect(address string) (string, error) {
	redirect, err := parseRedirect(address)
	if err != nil {
		return "", err
	}
	anyPort := redirect.Port() == "0"
	listeners, err := listenForRedirect(redirect)
	for _, l := range listeners {
		l.Close()
	}
	if anyPort {
		address = redirect.String()
	}
	return address, err
}

// ListenOn takes “localhost” for both IP families, or for IPv4 alone on a computer with no IPv6.
// A port that is taken in either is an error.
func ListenOn(host, port string) ([]net.Listener, error) {
	both := strings.EqualFold(host, "localhost")
	if both {
		host = "127.0.0.1"
	}
	first, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, err
	}
	if both {
		// The browser may pick either family, so another program on [::1] would get its requests.
		second, err := net.Listen("tcp", net.JoinHostPort("::1", portOf(first)))
		if err == nil {
			return []net.Listener{first, second}, nil
		}
		if inUse(err) || errors.Is(err, wsaAccessDenied) { // Windows says that of a port in exclusive use.
			first.Close()
			return nil, err
		}
	}
	return []net.Listener{first}, nil
}

func portOf(l net.Listener) string { return strconv.Itoa(l.Addr().(*net.TCPAddr).Port) }

func inUse(err error) bool {
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, wsaAddressInUse)
}

func portFault(port string, err error) *phrase.Error {
	values := phrase.With{"Port": port, "Reason": phrase.Printable(err.Error())}
	fault := phrase.Failure("Could not open port {{.Port}} ({{.Reason}}).", values).With(PortBusy).At(FieldRedirect)
	switch {
	case inUse(err):
		fault.Message = phrase.Of("Port {{.Port}} is in use by another program.", values)
	case errors.Is(err, wsaAccessDenied):
		fault.Message = phrase.Of("Port {{.Port}} is in a range that Windows has reserved.", values)
	case errors.Is(err, syscall.EACCES):
		fault.Message = phrase.Of("Port {{.Port}} is reserved for administrators.", values)
	}
	return fault.And(phrase.Of("Free the port, register a redirect URL with another port, or paste the browser's final address."))
}
