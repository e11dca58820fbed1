package port

import (
	"bytes"
	"net"
	"net/url"
	"slices"
)

// lenientListener lets a page ask for a file such as 50%.js, as it can from disk. Browsers send that % as it is,
// and net/http refuses the request before any handler sees it.
type lenientListener struct{ net.Listener }

func (l lenientListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &lenientConn{Conn: conn}, nil
}

type lenientConn struct {
	net.Conn
	buffer [2048]byte
	unread []byte
}

// Read relies on a browser sending the start of each request in one piece, and only once the last has been answered.
func (c *lenientConn) Read(into []byte) (int, error) {
	if len(c.unread) == 0 {
		n, err := c.Conn.Read(c.buffer[:])
		if n == 0 {
			return 0, err
		}
		c.unread = escapeStrayPercents(c.buffer[:n])
	}
	n := copy(into, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

// escapeStrayPercents changes nothing but the path of a GET request.
func escapeStrayPercents(data []byte) []byte {
	const start = "GET /"
	if !bytes.HasPrefix(data, []byte(start)) {
		return data
	}
	end := len(start) + bytes.IndexAny(data[len(start):], " ?")
	for at := end - 1; at >= len(start); at-- {
		if data[at] != '%' {
			continue
		}
		if _, err := url.PathUnescape(string(data[at:min(at+3, len(data))])); err != nil {
			data = slices.Concat(data[:at+1], []byte("25"), data[at+1:])
		}
	}
	return data
}
