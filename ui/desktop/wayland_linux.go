package desktop

// The few Wayland messages that a clipboard needs. A message is its object, its size and opcode, and its arguments,
// all in words of four bytes. File descriptors travel beside the bytes.

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// A method is a request or an event: an object and an opcode.
type method struct {
	object uint32
	opcode uint16
}

const (
	displayObject, registryObject = 1, 2

	displaySync, displayGetRegistry = 0, 1 // Requests.
	registryBind                    = 0
	displayError                    = 0 // Events.
	registryGlobal                  = 0

	headerSize = 8
)

type waylandEvent struct {
	method
	arguments []byte
}

// word takes the next argument. One that is missing reads as 0.
func (e *waylandEvent) word() uint32 {
	if len(e.arguments) < 4 {
		return 0
	}
	word := binary.NativeEndian.Uint32(e.arguments)
	e.arguments = e.arguments[4:]
	return word
}

// text takes the next argument, which is a string.
func (e *waylandEvent) text() string {
	size := int(min(e.word(), uint32(len(e.arguments))))
	text := string(e.arguments[:size])
	e.arguments = e.arguments[min(padded(size), len(e.arguments)):]
	return strings.TrimSuffix(text, "\x00")
}

func padded(size int) int { return (size + 3) &^ 3 }

func wordArgument(word uint32) []byte { return binary.NativeEndian.AppendUint32(nil, word) }

func textArgument(text string) []byte {
	size := len(text) + 1
	return slices.Concat(wordArgument(uint32(size)), []byte(text), make([]byte, padded(size)-len(text)))
}

// compositor is a connection to the Wayland display, for one goroutine at a time.
type compositor struct {
	*net.UnixConn
	// globals holds the number of the first global of each interface.
	globals    map[string]uint32
	lastObject uint32
	// unread and descriptors have arrived, and are not yet handled.
	unread      []byte
	descriptors []int
}

// dialCompositor connects and lists the globals. The connection has a deadline, for the caller to lift.
func dialCompositor() (*compositor, error) {
	socket := os.Getenv("WAYLAND_DISPLAY")
	if socket == "" {
		return nil, errors.New("not a Wayland desktop")
	}
	if !filepath.IsAbs(socket) {
		socket = filepath.Join(os.Getenv("XDG_RUNTIME_DIR"), socket)
	}
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: socket})
	if err != nil {
		return nil, err
	}
	c := &compositor{UnixConn: conn, globals: map[string]uint32{}, lastObject: displayObject}
	_ = c.SetDeadline(time.Now().Add(clipboardTimeout)) // It fails only on a closed connection.
	c.create(method{displayObject, displayGetRegistry})
	err = c.roundTrip(func(event waylandEvent) {
		if event.method == (method{registryObject, registryGlobal}) {
			number, name := event.word(), event.text()
			c.globals[name] = cmp.Or(c.globals[name], number)
		}
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *compositor) offers(global string) bool {
	_, offered := c.globals[global]
	return offered
}

// send makes a request. If the connection is broken, the next read says so.
func (c *compositor) send(request method, arguments ...[]byte) {
	c.sendWith(nil, request, arguments...)
}

// sendWith is send with a control message, which carries a file descriptor.
func (c *compositor) sendWith(control []byte, request method, arguments ...[]byte) {
	body := slices.Concat(arguments...)
	sizeAndOpcode := uint32(headerSize+len(body))<<16 | uint32(request.opcode)
	_, _, _ = c.WriteMsgUnix(slices.Concat(wordArgument(request.object), wordArgument(sizeAndOpcode), body), control, nil)
}

// create makes a request whose first argument is a new object.
func (c *compositor) create(request method, arguments ...[]byte) (object uint32) {
	c.lastObject++
	c.send(request, wordArgument(c.lastObject), slices.Concat(arguments...))
	return c.lastObject
}

// bind takes a global in its first version.
func (c *compositor) bind(global string) (object uint32) {
	c.lastObject++
	c.send(method{registryObject, registryBind},
		wordArgument(c.globals[global]), textArgument(global), wordArgument(1), wordArgument(c.lastObject))
	return c.lastObject
}

// roundTrip handles events until the compositor has dealt with every request so far.
func (c *compositor) roundTrip(handle func(waylandEvent)) error {
	done := c.create(method{displayObject, displaySync})
	for {
		event, err := c.next()
		if err != nil || event.object == done {
			return err
		}
		handle(event)
	}
}

// next waits for an event.
func (c *compositor) next() (waylandEvent, error) {
	if err := c.fill(headerSize); err != nil {
		return waylandEvent{}, err
	}
	object, sizeAndOpcode := binary.NativeEndian.Uint32(c.unread), binary.NativeEndian.Uint32(c.unread[4:])
	size := max(int(sizeAndOpcode>>16), headerSize)
	if err := c.fill(size); err != nil {
		return waylandEvent{}, err
	}
	event := waylandEvent{method{object, uint16(sizeAndOpcode)}, c.unread[headerSize:size]}
	c.unread = c.unread[size:]
	if event.method == (method{displayObject, displayError}) {
		return waylandEvent{}, errors.New("the compositor refused a request")
	}
	return event, nil
}

// fill reads until that many bytes are unread.
func (c *compositor) fill(size int) error {
	const mostDescriptors = 28 // libwayland sends no more at once.
	for len(c.unread) < size {
		data, control := make([]byte, 4096), make([]byte, unix.CmsgSpace(4*mostDescriptors))
		dataSize, controlSize, _, _, err := c.ReadMsgUnix(data, control)
		if err != nil || dataSize == 0 {
			return cmp.Or(err, io.EOF)
		}
		c.unread = append(c.unread, data[:dataSize]...)
		messages, _ := unix.ParseSocketControlMessage(control[:controlSize]) // The kernel wrote them.
		for _, message := range messages {
			descriptors, _ := unix.ParseUnixRights(&message)
			c.descriptors = append(c.descriptors, descriptors...)
		}
	}
	return nil
}

// file takes the descriptor that came with an event. It is nil if none came.
func (c *compositor) file() *os.File {
	if len(c.descriptors) == 0 {
		return nil
	}
	descriptor := c.descriptors[0]
	c.descriptors = c.descriptors[1:]
	_ = unix.SetNonblock(descriptor, true) // So that deadlines work.
	return os.NewFile(uintptr(descriptor), "clipboard")
}
