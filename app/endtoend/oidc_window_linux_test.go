package endtoend

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

// typist works the real window with the keyboard alone, and tells from a few of its pixels what it shows.
type typist struct {
	*desktop
	display *xgb.Conn
	window  xproto.Drawable
}

func (d *desktop) openWindow() *typist {
	d.check(d.command("tokentray").Run())
	d.eventually("the window opens", func() bool { return d.windows() == 1 })
	found, err := d.command("xdotool", "search", "--onlyvisible", "--name", "^Tokentray$", "windowfocus", "--sync", "getwindowfocus").Output()
	d.check(err)
	id, err := strconv.ParseUint(strings.TrimSpace(string(found)), 10, 32)
	d.check(err)
	xgb.Logger.SetOutput(io.Discard)
	variable := slices.IndexFunc(d.env, func(v string) bool { return strings.HasPrefix(v, "DISPLAY=") })
	display, err := xgb.NewConnDisplay(strings.TrimPrefix(d.env[variable], "DISPLAY="))
	d.check(err)
	d.Cleanup(display.Close)
	return &typist{desktop: d, display: display, window: xproto.Drawable(id)}
}

func (t *typist) keys(names string) {
	t.Helper()
	t.check(t.command("xdotool", append([]string{"key"}, strings.Fields(names)...)...).Run())
}

// column returns the pixels, blue first, down the window at this distance from its left edge.
func (t *typist) column(x int16) []byte {
	const height, allPlanes = 660, ^uint32(0)
	image, err := xproto.GetImage(t.display, xproto.ImageFormatZPixmap, t.window, x, 0, 1, height, allPlanes).Reply()
	t.check(err)
	return image.Data
}

// showsSuccess looks for the light theme's green, which only the toast of a success has.
func (t *typist) showsSuccess() bool { return bytes.Contains(t.column(20), []byte{0xe8, 0xf3, 0xdf}) }

// onTheRow goes to the first account's row, and presses the keys there. Right leads to Copy and the menu.
func (t *typist) onTheRow(names string) { t.keys("ctrl+f Down Left Left Left Left " + names) }

// Keys that come before their page are lost. So each step either can be repeated until it shows, or follows one that has.
func TestInteropWindow(t *testing.T) {
	needInterop(t)
	d := newDesktop(t, "-r") // On a slow machine a key would repeat.
	server := startOIDC(d.withPassphrase())
	links := d.writeFile("links", "")
	browser := d.writeFile("browser", `echo "$1" >'`+links+`'`)
	d.env = append(d.env, "BROWSER=sh "+browser)
	d.startKeeper("tokentray", "--hidden")
	d.startTrayHost()
	d.run("settings", "theme=light")
	window := d.openWindow()

	d.eventually("the address is in its field", func() bool {
		window.keys("ctrl+n Tab Tab Tab Return ctrl+a")
		d.check(d.command("xdotool", "type", server.issuer).Run())
		window.keys("ctrl+a ctrl+c")
		return d.clipboard("UTF8_STRING") == server.issuer
	})
	window.keys("Return")
	var link []byte
	d.eventually("the browser opens", func() bool {
		link, _ = os.ReadFile(links) // It is empty until then.
		return bytes.HasSuffix(link, []byte("\n"))
	})
	if page := server.browse(strings.TrimSpace(string(link)), "person"); !strings.Contains(page, "Connected") {
		t.Fatalf("the browser ended on %q", page)
	}
	server.wantEvents("registered", 1)
	var accounts []struct{ Name string }
	if err := json.Unmarshal([]byte(d.run("list", "--json")), &accounts); err != nil || len(accounts) != 1 {
		t.Fatal("one account was expected:", accounts, err)
	}
	name := accounts[0].Name
	first := d.run("token", name)
	d.eventually("the row shows", func() bool {
		window.onTheRow("ctrl+c")
		return d.clipboard("UTF8_STRING") == first
	})

	window.onTheRow("Right Right Return Down Down Return") // Refresh now.
	server.wantEvents("rotated", 1)
	d.eventually("the refresh is kept", func() bool { return d.run("token", name) != first })
	d.eventually("the window tells of it", window.showsSuccess)
	d.eventually("that toast goes", func() bool { return !window.showsSuccess() })

	window.onTheRow("Right Right Return Down Down Down Return") // Test.
	d.eventually("Test says that the token works", window.showsSuccess)

	window.onTheRow("Right Return")
	token := d.run("token", name)
	d.eventually("the new token is on the clipboard", func() bool { return d.clipboard("UTF8_STRING") == token })
	if !server.accepts(token) {
		t.Fatal("the server does not accept the copied token")
	}

	margin := window.column(2)
	window.onTheRow("Right Right Return Up Return") // Remove…
	d.eventually("the question dims the window", func() bool { return !bytes.Equal(window.column(2), margin) })
	window.keys("Tab Return")
	server.wantEvents("revoked", 1)
	d.eventually("the account is gone", func() bool { return !strings.Contains(d.run("list"), name) })
	if server.accepts(token) {
		t.Error("the token works after its account was removed")
	}
	d.run("quit")
	d.eventually("the window goes too", func() bool { return len(d.processes("")) == 0 })
}
