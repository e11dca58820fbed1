package desktop

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// standInCompositor has a clipboard behind data-control. It shares our framing, which “make interop” puts before KWin.
type standInCompositor struct {
	globals []string

	mu        sync.Mutex
	selection *selection
}

// selection is a client's source, or with no owner the text of another program.
type selection struct {
	owner  *compositor
	source uint32
	kinds  []string
	text   string
}

func startCompositor(t *testing.T, globals ...string) *standInCompositor {
	folder := t.TempDir()
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: filepath.Join(folder, "w")})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	t.Setenv("XDG_RUNTIME_DIR", folder)
	t.Setenv("WAYLAND_DISPLAY", "w")
	s := &standInCompositor{globals: append([]string{"wl_compositor", "wl_seat"}, globals...)}
	go func() {
		for {
			conn, err := listener.AcceptUnix()
			if err != nil {
				return
			}
			go s.serve(&standInClient{compositor: &compositor{UnixConn: conn}, roles: map[uint32]string{1: "display"}})
		}
	}()
	return s
}

type standInClient struct {
	*compositor
	roles  map[uint32]string
	source *selection
}

func (s *standInCompositor) serve(c *standInClient) {
	defer c.Close()
	for c.fill(headerSize) == nil {
		header := waylandEvent{arguments: c.unread}
		object, sizeAndOpcode := header.word(), header.word()
		size := int(sizeAndOpcode >> 16)
		if c.fill(size) != nil {
			break
		}
		request := waylandEvent{method{object, uint16(sizeAndOpcode)}, c.unread[headerSize:size]}
		c.unread = c.unread[size:]
		s.handle(c, request)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.selection == c.source {
		s.selection = nil
	}
}

// handle writes the opcodes out, as the protocol gives them.
func (s *standInCompositor) handle(c *standInClient, r waylandEvent) {
	s.mu.Lock()
	defer s.mu.Unlock()
	type request struct {
		role   string
		opcode uint16
	}
	switch (request{c.roles[r.object], r.opcode}) {
	case request{"display", 0}:
		c.send(method{r.word(), 0}, wordArgument(0))
	case request{"display", 1}:
		registry := r.word()
		c.roles[registry] = "registry"
		for number, name := range s.globals {
			c.send(method{registry, 0}, wordArgument(uint32(number)), textArgument(name), wordArgument(1))
		}
	case request{"registry", 0}:
		number, name, _, object := r.word(), r.text(), r.word(), r.word()
		if s.globals[number] == name && strings.HasSuffix(name, "_data_control_manager_v1") {
			c.roles[object] = "manager"
		}
	case request{"manager", 0}:
		c.source = &selection{owner: c.compositor, source: r.word()}
		c.roles[c.source.source] = "source"
	case request{"manager", 1}:
		device := r.word()
		c.roles[device] = "device"
		s.announce(c, device)
	case request{"source", 0}:
		c.source.kinds = append(c.source.kinds, r.text())
	case request{"device", 0}:
		if r.word() == 0 {
			s.replace(nil)
		} else {
			s.replace(c.source)
		}
	case request{"offer", 0}:
		s.transfer(r.text(), c.file())
	}
}

func (s *standInCompositor) announce(c *standInClient, device uint32) {
	const offer = 0xff000000
	if s.selection == nil {
		c.send(method{device, 1}, wordArgument(0))
		return
	}
	c.roles[offer] = "offer"
	c.send(method{device, 0}, wordArgument(offer))
	for _, kind := range s.selection.kinds {
		c.send(method{offer, 0}, textArgument(kind))
	}
	c.send(method{device, 1}, wordArgument(offer))
}

func (s *standInCompositor) replace(next *selection) {
	if old := s.selection; old != nil && old.owner != nil {
		old.owner.send(method{old.source, 1})
	}
	s.selection = next
}

func (s *standInCompositor) transfer(kind string, pipe *os.File) {
	defer pipe.Close()
	switch held := s.selection; {
	case held == nil || !slices.Contains(held.kinds, kind):
	case held.owner == nil:
		_, _ = pipe.WriteString(held.text)
	default:
		held.owner.sendWith(unix.UnixRights(int(pipe.Fd())), method{held.source, 0}, textArgument(kind))
	}
}

func (s *standInCompositor) paste(kind string) string {
	reader, writer, _ := os.Pipe()
	defer reader.Close()
	s.mu.Lock()
	s.transfer(kind, writer)
	s.mu.Unlock()
	text, _ := io.ReadAll(reader)
	return string(text)
}

func (s *standInCompositor) anotherProgramCopies(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.replace(&selection{kinds: []string{"text/plain"}, text: text})
}

func TestDataControlCopiesWithTheHintAndClearsOnlyOurText(t *testing.T) {
	for _, spelling := range []string{"zwlr", "ext"} {
		t.Run(spelling, func(t *testing.T) {
			t.Setenv("DISPLAY", "")
			s, d := startCompositor(t, spelling+"_data_control_manager_v1"), New("Tokentray", "id")
			token := strings.Repeat("é", 100_000) // More than a pipe holds.
			for _, c := range []struct{ meanwhile, left string }{{"", ""}, {"their own", "their own"}, {"short", ""}} {
				text := token
				if c.meanwhile == "short" { // A clipboard manager takes our text over.
					text = c.meanwhile
				}
				if err := d.Copy(text, true); err != nil {
					t.Fatal(err)
				}
				if s.paste("text/plain;charset=utf-8") != text || s.paste(historyHint) != "secret" {
					t.Fatal("the text or the hint is missing")
				}
				if c.meanwhile != "" {
					s.anotherProgramCopies(c.meanwhile)
				}
				d.ClearIfHolds(text)
				if left := s.paste("text/plain"); left != c.left {
					t.Errorf("after %q was copied, clearing left %.20q", c.meanwhile, left)
				}
			}
			if err := d.Copy("a path", false); err != nil || s.paste("TEXT") != "a path" || s.paste(historyHint) != "" {
				t.Errorf("a plain copy is missing, or has the hint: %v", err)
			}
		})
	}
}

func TestACopyIsServedAfterTheDeadlineOfItsConnection(t *testing.T) {
	s := startCompositor(t, "ext_data_control_manager_v1")
	if err := New("Tokentray", "id").Copy("token", true); err != nil {
		t.Fatal(err)
	}
	time.Sleep(clipboardTimeout + 100*time.Millisecond)
	if got := s.paste("text/plain"); got != "token" {
		t.Errorf("got %q", got)
	}
}

func TestEachDesktopGetsARouteThatTakesNoFocusOrSaysWhyItCannotCopy(t *testing.T) {
	for global, want := range map[string]string{"zwlr_data_control_manager_v1": "data-control", "gtk_shell1": "X11", "neither": ""} {
		t.Setenv("DISPLAY", filepath.Join(t.TempDir(), "absent:0"))
		startCompositor(t, global)
		d := New("Tokentray", "id")
		names := map[clipboardRoute]string{&d.clipboard.wayland: "data-control", &d.clipboard.x11: "X11"}
		if route, err := d.clipboard.choose(); names[route] != want {
			t.Errorf("%s: got %s and %v", global, names[route], err)
		}
		if want != "" {
			continue
		}
		for _, err := range []error{d.Copy("token", true), d.CheckClipboard()} {
			if err == nil || !strings.Contains(err.Error(), "This Wayland desktop does not let") {
				t.Errorf("got %v", err)
			}
		}
	}
}
