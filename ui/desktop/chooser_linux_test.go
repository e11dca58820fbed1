package desktop

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
)

// privateBus starts a session bus that has no services, and connects to it.
func privateBus(t *testing.T) *dbus.Conn {
	config := filepath.Join(t.TempDir(), "bus.conf")
	const text = `<busconfig><listen>unix:tmpdir=/tmp</listen><policy context="default">
<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>`
	if err := os.WriteFile(config, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	daemon := exec.Command("dbus-daemon", "--config-file", config, "--print-address")
	out, _ := daemon.StdoutPipe()
	if err := daemon.Start(); err != nil {
		t.Fatal("dbus-daemon, which `make test` installs, did not start:", err)
	}
	t.Cleanup(func() { _, _ = daemon.Process.Signal(os.Interrupt), daemon.Wait() })
	address, _ := bufio.NewReader(out).ReadString('\n')
	t.Setenv("DBUS_SESSION_BUS_ADDRESS", strings.TrimSpace(address))
	bus, err := dbus.ConnectSessionBus()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { bus.Close() })
	return bus
}

// standInPortal answers before its call returns.
type standInPortal struct {
	bus      *dbus.Conn
	response uint32
	picks    []string
}

func (p standInPortal) OpenFile(parent, _ string, options map[string]dbus.Variant) (dbus.ObjectPath, *dbus.Error) {
	const request = portalPath + "/request/1"
	if parent != "x11:2a" || options["directory"].Value() != true {
		return "", dbus.MakeFailedError(errors.New("not what was asked for"))
	}
	answer := func(to dbus.ObjectPath, response uint32, picks ...string) {
		results := map[string]dbus.Variant{"uris": dbus.MakeVariant(picks)}
		_ = p.bus.Emit(to, "org.freedesktop.portal.Request.Response", response, results)
	}
	answer(request+"0", 0, "file:///another/program's")
	answer(request, p.response, p.picks...)
	return request, nil
}

func TestThePortalsAnswerIsAPathOrCancelOrAnError(t *testing.T) {
	bus := privateBus(t)
	choose := func() (string, error) {
		return New("Tokentray", "id").Choose(t.Context(), Choice{Folder: true, Parent: 42})
	}
	if _, err := choose(); err == nil {
		t.Error("with no portal, there is no error")
	}
	for name, c := range map[string]struct {
		portal standInPortal
		path   string
		err    error
	}{
		"picked":        {standInPortal{picks: []string{"file:///my%20b%C3%B6t/C++/100%25%23"}}, "/my böt/C++/100%#", nil},
		"cancelled":     {standInPortal{response: 1}, "", nil},
		"never opened":  {standInPortal{response: 2}, "", errNoPath},
		"not on a disk": {standInPortal{picks: []string{"smb://nas/bot"}}, "", errNoPath},
	} {
		c.portal.bus = bus
		_, err := bus.RequestName(portalName, 0)
		if err := errors.Join(err, bus.Export(c.portal, portalPath, fileChooser)); err != nil {
			t.Fatal(err)
		}
		if path, err := choose(); path != c.path || !errors.Is(err, c.err) {
			t.Errorf("%s: got %q and %v", name, path, err)
		}
	}
}
