package endtoend

import (
	"strconv"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"tokentray/app/standin"
)

func (d *desktop) showAnOverlay() {
	d.Helper()
	d.connect("pulsoid", "a")
	d.run("settings", "feed-port="+strconv.Itoa(standin.ReservePort(d.T)))
	address := strings.Replace(d.run("feed", "add", "a", "--overlay"), "?", "/live?", 1)
	conn, _, err := websocket.Dial(d.Context(), address, nil) //nolint:bodyclose // The library closes it.
	d.check(err)
	d.Cleanup(func() { _ = conn.CloseNow() })
	d.eventually("it is on air", func() bool { return d.status().OnAir() })
}

func TestQuitInTheTrayLeavesTheQuestionToTheWindowWhileAnOverlayShows(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.withPassphrase().startKeeper("tokentray", "--hidden")
	d.startTrayHost()
	d.showAnOverlay()
	d.click("Quit")
	d.eventually("the window opens, and the overlay goes on", func() bool { return d.windows() == 1 && d.status().OnAir() })
	d.run("quit")
}

func TestWithNoWindowTheTrayAsksInASubmenu(t *testing.T) {
	t.Parallel()
	d := newDesktop(t, "-extension", "GLX")
	keeper := d.withPassphrase().startKeeper("tokentray")
	d.startTrayHost()
	d.isTold("no OpenGL")
	d.showAnOverlay()
	d.click("Quit", "Quit, and let the overlay go blank")
	d.check(keeper.wait())
}
