package desktop

import (
	"io"
	"os"
	"strings"
	"time"

	"github.com/jezek/xgb"

	"tokentray/auth/phrase"
)

// displayGrace is how long a display may be away. KDE's compositor comes back after a crash, and the session goes on.
const displayGrace = 3 * time.Second

// HasDisplay reports whether there is a graphical session.
func (d *Desktop) HasDisplay() bool { return os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "" }

func errNoDisplay() error {
	return phrase.Failure("Could not connect to the display. Quit Tokentray, and start it on the desktop.")
}

func dialX11() (*xgb.Conn, error) {
	xgb.Logger.SetOutput(io.Discard)
	conn, err := xgb.NewConn()
	if err != nil {
		return nil, errNoDisplay()
	}
	return conn, nil
}

// CheckDisplay says why no window can be opened, if the display is the cause.
func (d *Desktop) CheckDisplay() error {
	if os.Getenv("DISPLAY") == "" {
		return phrase.Failure("Could not open the window, because it needs XWayland, which this desktop does not run. The tray and the commands still work.")
	}
	conn, err := dialX11()
	if err == nil {
		conn.Close()
	}
	return err
}

// OnSessionEnd calls ended, perhaps twice, when the display or the session bus has gone for good.
// Either can outlive the other: with systemd, one bus serves all of a person's sessions.
func (d *Desktop) OnSessionEnd(ended func()) {
	if bus := d.sessionBus(); bus != nil {
		go func() {
			<-bus.Context().Done()
			ended()
		}()
	}
	go func() {
		if !outlastDisplay() {
			return
		}
		for {
			time.Sleep(displayGrace)
			// A new session can have the old one's Wayland socket, but never its key to the X server.
			lostX11 := os.Getenv("DISPLAY") != "" && d.CheckDisplay() != nil
			if lostX11 || !outlastDisplay() {
				ended()
				return
			}
		}
	}()
}

// outlastDisplay returns when the display goes. It returns false at once if it cannot connect.
func outlastDisplay() (connected bool) {
	// XWayland is not the one to watch: GNOME starts it on demand, and it can end before the session does.
	if c, err := dialCompositor(); err == nil {
		defer c.Close()
		_ = c.SetDeadline(time.Time{}) // It fails only on a closed connection.
		_, _ = io.Copy(io.Discard, c)
		return true
	}
	// A connection to a forwarded display would keep ssh from logging out.
	if !strings.HasPrefix(os.Getenv("DISPLAY"), ":") {
		return false
	}
	conn, err := dialX11()
	if err != nil {
		return false
	}
	for {
		if event, err := conn.WaitForEvent(); event == nil && err == nil {
			return true
		}
	}
}
