//go:build linux && !nogui

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
	"github.com/jezek/xgb/xtest"
)

// screen watches the X display, and plays the window manager and the mouse.
type screen struct {
	conn *xgb.Conn
	root xproto.Window
	bus  *dbus.Conn
}

// trayHost accepts any icon, so that Tokentray finds a tray.
type trayHost struct{}

func (trayHost) RegisterStatusNotifierItem(string) *dbus.Error { return nil }

// startDesktop points this process, and so all that it starts, at a desktop of its own.
func (b *bench) startDesktop() {
	check(os.WriteFile(b.path("bus.conf"), []byte(`<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`), 0o600))
	for _, name := range []string{
		"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME",
		"WAYLAND_DISPLAY", "TOKENTRAY_PASSPHRASE", "GNOME_KEYRING_CONTROL",
	} {
		check(os.Unsetenv(name))
	}
	bus := b.startDaemon("dbus-daemon", "--config-file", b.path("bus.conf"), "--print-address")
	display := b.startDaemon("Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x800x24")
	for name, value := range map[string]string{
		"HOME": b.folder, "XDG_RUNTIME_DIR": b.folder, "LANG": "en_US.UTF-8",
		"DBUS_SESSION_BUS_ADDRESS": bus, "DISPLAY": ":" + display,
	} {
		check(os.Setenv(name, value))
	}
	keyring := exec.Command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	keyring.Stdin = strings.NewReader("login password")
	b.start(keyring)

	xgb.Logger.SetOutput(io.Discard)
	s := &screen{conn: must(xgb.NewConn()), bus: must(dbus.ConnectSessionBus())}
	s.root = xproto.Setup(s.conn).DefaultScreen(s.conn).Root
	check(xtest.Init(s.conn))
	check(s.bus.Export(trayHost{}, "/StatusNotifierWatcher", "org.kde.StatusNotifierWatcher"))
	must(s.bus.RequestName("org.kde.StatusNotifierWatcher", 0))
	b.screen = s
}

// window returns the one window that is showing, or 0.
func (s *screen) window() xproto.Window {
	for _, w := range must(xproto.QueryTree(s.conn, s.root).Reply()).Children {
		if a, _ := xproto.GetWindowAttributes(s.conn, w).Reply(); a != nil && a.MapState == xproto.MapStateViewable {
			return w
		}
	}
	return 0
}

// pixelColumn returns a column of pixels through the tiles of Tokentray's accounts.
func (s *screen) pixelColumn() []byte {
	const x, height, allPlanes = 34, 600, ^uint32(0)
	window := xproto.Drawable(s.window())
	image, _ := xproto.GetImage(s.conn, xproto.ImageFormatZPixmap, window, x, 0, 1, height, allPlanes).Reply()
	if image == nil {
		return nil
	}
	return image.Data
}

// painted reports whether the window has its first frame. Until then it is black.
func (s *screen) painted() bool { return len(bytes.Trim(s.pixelColumn(), "\x00\xff")) > 0 }

// showsAccounts looks for the grey of a provider's tile.
func (s *screen) showsAccounts() bool {
	return bytes.Contains(s.pixelColumn(), []byte{0x85, 0x70, 0x66})
}

func (s *screen) closeWindow() {
	atom := func(name string) xproto.Atom {
		return must(xproto.InternAtom(s.conn, false, uint16(len(name)), name).Reply()).Atom
	}
	w := s.window()
	data := xproto.ClientMessageDataUnionData32New([]uint32{uint32(atom("WM_DELETE_WINDOW")), 0, 0, 0, 0})
	request := xproto.ClientMessageEvent{Format: 32, Window: w, Type: atom("WM_PROTOCOLS"), Data: data}
	xproto.SendEvent(s.conn, false, w, 0, string(request.Bytes()))
	s.awaitNoWindow()
}

func (s *screen) awaitNoWindow() { await("the window goes", func() bool { return s.window() == 0 }) }

// pointAtList moves twice, because Fyne takes no notice of where the pointer enters.
func (s *screen) pointAtList() {
	for _, x := range []int16{240, 250} {
		xproto.WarpPointer(s.conn, 0, s.window(), 0, 0, 0, 0, x, 400)
		time.Sleep(200 * time.Millisecond)
	}
}

// scroll turns the wheel one notch, and returns when the picture has changed.
func (s *screen) scroll() {
	const wheelDown = 5
	before := s.pixelColumn()
	xtest.FakeInput(s.conn, xproto.ButtonPress, wheelDown, 0, s.root, 0, 0, 0)
	xtest.FakeInput(s.conn, xproto.ButtonRelease, wheelDown, 0, s.root, 0, 0, 0)
	await("the list scrolls", func() bool { return !bytes.Equal(s.pixelColumn(), before) })
}
