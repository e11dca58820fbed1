package desktop

import (
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"tokentray/auth/phrase"
)

// The opcodes of the data-control protocol, which are the same in both of its spellings.
const (
	managerCreateSource, managerGetDevice = 0, 1 // Requests.
	deviceSetSelection                    = 0
	sourceOffer                           = 0
	offerReceive                          = 0
	deviceSelection                       = 1 // Events.
	sourceSend, sourceCancelled           = 0, 1
	offerType                             = 0
)

// dataControl is the clipboard through the data-control protocol, which needs neither a window nor the focus.
// Each copy has a connection of its own, which ends when something else is copied.
type dataControl struct {
	mu sync.Mutex
	// source serves the last copy, whose text that is.
	source io.Closer
	text   string
}

// dataControlManager names the global that the compositor has for it, if any.
func (c *compositor) dataControlManager() string {
	for _, name := range []string{"ext_data_control_manager_v1", "zwlr_data_control_manager_v1"} {
		if c.offers(name) && c.offers("wl_seat") {
			return name
		}
	}
	return ""
}

// clipboardDevice is the first seat's clipboard.
type clipboardDevice struct {
	*compositor
	manager, device uint32
}

func openClipboardDevice() (clipboardDevice, error) {
	c, err := dialCompositor()
	if err != nil {
		return clipboardDevice{}, err
	}
	manager, seat := c.bind(c.dataControlManager()), c.bind("wl_seat")
	return clipboardDevice{c, manager, c.create(method{manager, managerGetDevice}, wordArgument(seat))}, nil
}

func (w *dataControl) write(text string, secret bool) error {
	refused := phrase.Failure("Could not copy to the clipboard. Try again.")
	c, err := openClipboardDevice()
	if err != nil {
		return refused
	}
	s := &copySource{compositor: c.compositor, content: clipboardContent(text, secret)}
	s.object = c.create(method{c.manager, managerCreateSource})
	for _, kind := range textTargets() {
		c.send(method{s.object, sourceOffer}, textArgument(kind))
	}
	if secret {
		c.send(method{s.object, sourceOffer}, textArgument(historyHint))
	}
	c.send(method{c.device, deviceSetSelection}, wordArgument(s.object))
	if c.roundTrip(s.handle) != nil || s.cancelled {
		c.Close()
		return refused
	}
	go s.serve()
	w.mu.Lock()
	defer w.mu.Unlock()
	w.source, w.text = c, text
	return nil
}

// copySource hands one copy to the programs that paste.
type copySource struct {
	*compositor
	object uint32
	// content is by type.
	content   map[string]string
	cancelled bool
}

func (s *copySource) serve() {
	defer s.Close()
	_ = s.SetDeadline(time.Time{}) // It fails only on a closed connection.
	for !s.cancelled {
		event, err := s.next()
		if err != nil {
			return
		}
		s.handle(event)
	}
}

func (s *copySource) handle(event waylandEvent) {
	switch event.method {
	case method{s.object, sourceCancelled}:
		s.cancelled = true
	case method{s.object, sourceSend}:
		content, pipe := s.content[event.text()], s.file()
		go func() { // A reader that stalls holds up no other.
			defer pipe.Close()
			_ = pipe.SetWriteDeadline(time.Now().Add(time.Minute)) // An ordinary file takes none, and needs none.
			_, _ = pipe.WriteString(content)                       // The reader may have lost interest.
		}()
	}
}

// clearIfHolds reads the clipboard, because a clipboard manager may have taken our text over.
func (w *dataControl) clearIfHolds(text string) {
	defer w.withdraw(text)
	c, err := openClipboardDevice()
	if err != nil {
		return
	}
	defer c.Close()
	if c.read(len(text)+1) == text {
		c.send(method{c.device, deviceSetSelection}, wordArgument(0))
		_ = c.roundTrip(func(waylandEvent) {}) // A compositor drops the requests of a client that has gone.
	}
}

// withdraw stops serving the text, which takes it off the clipboard even if that could not be read.
func (w *dataControl) withdraw(text string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.source != nil && w.text == text {
		w.source.Close()
		w.source, w.text = nil, ""
	}
}

// read returns up to limit bytes of the text on the clipboard.
func (c clipboardDevice) read(limit int) string {
	var selection uint32
	kinds := map[uint32][]string{}
	err := c.roundTrip(func(event waylandEvent) {
		const firstServerObject = 0xff000000 // Offers are the only objects that the compositor makes here.
		switch {
		case event.method == method{c.device, deviceSelection}:
			selection = event.word()
		case event.object >= firstServerObject && event.opcode == offerType:
			kinds[event.object] = append(kinds[event.object], event.text())
		}
	})
	usable := slices.DeleteFunc(textTargets(), func(kind string) bool { return !slices.Contains(kinds[selection], kind) })
	if err != nil || len(usable) == 0 {
		return ""
	}
	reader, writer, err := os.Pipe()
	if err != nil {
		return ""
	}
	defer reader.Close()
	c.sendWith(unix.UnixRights(int(writer.Fd())), method{selection, offerReceive}, textArgument(usable[0]))
	writer.Close()
	_ = reader.SetReadDeadline(time.Now().Add(clipboardTimeout)) // A pipe takes one.
	held, _ := io.ReadAll(io.LimitReader(reader, int64(limit)))  // What came before a fault still counts.
	return string(held)
}
