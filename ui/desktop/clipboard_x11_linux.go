package desktop

import (
	"cmp"
	"encoding/binary"
	"io"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"

	"tokentray/auth/phrase"
)

// x11Clipboard owns the selection itself: under X a copy lives only as long as the process that serves it.
type x11Clipboard struct {
	mu     sync.Mutex
	conn   *xgb.Conn
	window xproto.Window
	atoms  map[string]xproto.Atom
	// offers holds the content by target.
	offers map[xproto.Atom]string
	// arrived gets the property in which the owner has put what read asked for.
	arrived chan xproto.Atom
	// fetched is signalled when a program has been given the content on offer.
	fetched chan struct{}
}

func (c *x11Clipboard) check() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.connect()
}

// connect needs mu held.
func (c *x11Clipboard) connect() error {
	if c.conn != nil {
		return nil
	}
	conn, err := dialX11()
	if err != nil {
		return err
	}
	if err := c.prepare(conn); err != nil {
		conn.Close()
		return errNoDisplay()
	}
	c.conn, c.arrived = conn, make(chan xproto.Atom, 1)
	go c.serve(conn, c.arrived)
	return nil
}

// prepare makes the invisible window that owns the selection, and looks up the atoms.
func (c *x11Clipboard) prepare(conn *xgb.Conn) (err error) {
	c.window, err = xproto.NewWindowId(conn)
	if err != nil {
		return err
	}
	root := xproto.Setup(conn).DefaultScreen(conn).Root
	created := xproto.CreateWindowChecked(conn, 0, c.window, root, 0, 0, 1, 1, 0, xproto.WindowClassInputOnly, 0, 0, nil)
	if err := created.Check(); err != nil {
		return err
	}
	c.atoms = map[string]xproto.Atom{}
	for _, name := range append(textTargets(), "CLIPBOARD", "TARGETS", historyHint) {
		reply, err := xproto.InternAtom(conn, false, uint16(len(name)), name).Reply()
		if reply == nil {
			return cmp.Or(err, io.ErrUnexpectedEOF) // xgb can return neither a reply nor an error.
		}
		c.atoms[name] = reply.Atom
	}
	return nil
}

// write makes this process the owner of the clipboard, with the text on offer.
func (c *x11Clipboard) write(text string, secret bool) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.connect(); err != nil {
		return err
	}
	c.offers, c.fetched = map[xproto.Atom]string{}, make(chan struct{}, 1)
	for target, content := range clipboardContent(text, secret) {
		c.offers[c.atoms[target]] = content
	}
	xproto.SetSelectionOwner(c.conn, c.window, c.atoms["CLIPBOARD"], xproto.TimeCurrentTime)
	reply, _ := xproto.GetSelectionOwner(c.conn, c.atoms["CLIPBOARD"]).Reply()
	if reply == nil || reply.Owner != c.window {
		return phrase.Failure("Another program is using the clipboard. Try again.")
	}
	return nil
}

// clearIfHolds offers an empty text, and gives a clipboard manager the time to fetch it.
// When this process ends, a manager puts back the last text that it has fetched. GNOME has one built in.
func (c *x11Clipboard) clearIfHolds(text string) {
	if c.read(len(text)) != text || c.write("", false) != nil {
		return
	}
	c.mu.Lock()
	conn, fetched := c.conn, c.fetched
	c.mu.Unlock()
	if conn == nil {
		return
	}
	select {
	case <-fetched:
		conn.Sync()
	case <-time.After(time.Second):
	}
}

// read returns a little more than limit bytes of the clipboard.
// It asks the owner, because a clipboard manager may have taken our text over.
func (c *x11Clipboard) read(limit int) string {
	c.mu.Lock()
	conn, window, atoms, arrived := c.conn, c.window, c.atoms, c.arrived
	c.mu.Unlock()
	if conn == nil {
		return ""
	}
	clipboard := atoms["CLIPBOARD"] // It also names the property that receives the text.
	xproto.ConvertSelection(conn, window, clipboard, atoms["UTF8_STRING"], clipboard, xproto.TimeCurrentTime)
	select {
	case property := <-arrived:
		length := uint32(limit/4 + 1) // X counts in units of four bytes.
		reply, _ := xproto.GetProperty(conn, true, window, property, xproto.AtomAny, 0, length).Reply()
		if reply != nil {
			return string(reply.Value)
		}
	case <-time.After(clipboardTimeout):
	}
	return ""
}

// serve handles the display's events until the connection ends.
func (c *x11Clipboard) serve(conn *xgb.Conn, arrived chan xproto.Atom) {
	for {
		event, err := conn.WaitForEvent()
		c.mu.Lock()
		switch event := event.(type) {
		case xproto.SelectionRequestEvent:
			c.answer(event)
		case xproto.SelectionNotifyEvent:
			select {
			case arrived <- event.Property:
			default:
			}
		case nil:
			if err == nil { // The display has gone.
				c.conn = nil
				c.mu.Unlock()
				return
			}
		}
		c.mu.Unlock()
	}
}

// answer gives a program that pastes what it asks for. It needs mu held.
func (c *x11Clipboard) answer(request xproto.SelectionRequestEvent) {
	property := cmp.Or(request.Property, request.Target)
	put := func(kind xproto.Atom, bitsEach byte, count int, data []byte) {
		xproto.ChangeProperty(c.conn, xproto.PropModeReplace, request.Requestor, property, kind, bitsEach, uint32(count), data)
	}
	content, offered := c.offers[request.Target]
	switch {
	case request.Target == c.atoms["TARGETS"]:
		targets := append(slices.Sorted(maps.Keys(c.offers)), request.Target)
		data, _ := binary.Append(nil, binary.LittleEndian, targets) // Atoms always encode.
		put(xproto.AtomAtom, 32, len(targets), data)
	case offered:
		put(request.Target, 8, len(content), []byte(content))
	default:
		property = xproto.AtomNone
	}
	notice := xproto.SelectionNotifyEvent{
		Time:      request.Time,
		Requestor: request.Requestor,
		Selection: request.Selection,
		Target:    request.Target,
		Property:  property,
	}
	xproto.SendEvent(c.conn, false, request.Requestor, 0, string(notice.Bytes()))
	if offered {
		select {
		case c.fetched <- struct{}{}:
		default:
		}
	}
}
