package endtoend

import (
	"bufio"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5"

	"tokentray/app/control"
	"tokentray/app/standin"
)

// desktop is a real X server and session bus, on which the test is the tray host and shows the notifications.
type desktop struct {
	*machine
	bus     *dbus.Conn
	display string
	// servers holds the X server and the bus, by their programs' names.
	servers map[string]process

	mu      sync.Mutex
	item    string
	notices []string
}

const watcherName = "org.kde.StatusNotifierWatcher"

func newDesktop(t *testing.T, serverFlags ...string) *desktop {
	for _, tool := range []string{"Xvfb", "dbus-daemon", "gnome-keyring-daemon", "xclip", "xdotool"} {
		standin.NeedTool(t, tool)
	}
	d := &desktop{machine: newMachine(t), servers: map[string]process{}}
	firstLine := func(program string, args ...string) string {
		cmd := d.command(program, args...)
		out, _ := cmd.StdoutPipe()
		p := d.start(cmd)
		d.servers[program] = p
		t.Cleanup(func() { _, _ = p.Process.Signal(syscall.SIGTERM), p.wait() }) // So that it tidies up after itself.
		line, err := bufio.NewReader(out).ReadString('\n')
		d.check(err)
		return strings.TrimSpace(line)
	}
	// With no service folder, the bus starts nothing by itself.
	config := filepath.Join(t.TempDir(), "bus.conf")
	d.check(os.WriteFile(config, []byte(`<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><auth>EXTERNAL</auth>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`), 0o600))
	address := firstLine("dbus-daemon", "--config-file", config, "--print-address")
	d.display = ":" + firstLine("Xvfb", append([]string{"-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1024x768x24"}, serverFlags...)...)
	d.env = append(d.env, "DISPLAY="+d.display, "DBUS_SESSION_BUS_ADDRESS="+address, "LANG=en_US.UTF-8")
	var err error
	d.bus, err = dbus.Connect(address)
	d.check(err)
	t.Cleanup(func() { d.bus.Close() })
	d.own("org.freedesktop.Notifications", "/org/freedesktop/Notifications")
	return d
}

func (d *desktop) own(name string, path dbus.ObjectPath) { d.serve(services{d}, name, path, name) }

// serve exports the object's methods, and then takes the name.
func (d *desktop) serve(object any, name string, path dbus.ObjectPath, iface string) {
	d.check(d.bus.Export(object, path, iface))
	_, err := d.bus.RequestName(name, 0)
	d.check(err)
}

func (d *desktop) startKeyring() process {
	keyring := d.command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	keyring.Stdin = strings.NewReader("login password")
	return d.start(keyring)
}

type services struct{ d *desktop }

func (s services) RegisterStatusNotifierItem(sender dbus.Sender, _ string) *dbus.Error {
	s.d.mu.Lock()
	defer s.d.mu.Unlock()
	s.d.item = string(sender)
	return nil
}

func (services) GetCapabilities() ([]string, *dbus.Error) {
	return []string{"actions", "body-markup"}, nil
}

func (s services) Notify(_ string, _ uint32, _, title, text string, _ []string, _ map[string]dbus.Variant, _ int32) (uint32, *dbus.Error) {
	s.d.mu.Lock()
	defer s.d.mu.Unlock()
	s.d.notices = append(s.d.notices, title+": "+text)
	return 1, nil
}

func (d *desktop) isTold(text string) {
	d.Helper()
	d.eventually("a notification says "+text, func() bool {
		d.mu.Lock()
		defer d.mu.Unlock()
		return slices.ContainsFunc(d.notices, func(notice string) bool { return strings.Contains(notice, text) })
	})
}

// startTrayHost starts, or restarts, the tray, and waits for the icon.
func (d *desktop) startTrayHost() {
	d.Helper()
	_, _ = d.bus.ReleaseName(watcherName)
	_ = services{d}.RegisterStatusNotifierItem("", "")
	d.own(watcherName, "/StatusNotifierWatcher")
	d.eventually("the icon registers", func() bool { return d.owner() != "" })
}

func (d *desktop) owner() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.item
}

func (d *desktop) menu() dbus.BusObject {
	path := dbus.ObjectPath("/")
	_ = d.bus.Object(d.owner(), "/StatusNotifierItem").StoreProperty("org.kde.StatusNotifierItem.Menu", &path) // Then the call on it fails.
	return d.bus.Object(d.owner(), path)
}

type menuItem struct {
	ID         int32
	Properties map[string]dbus.Variant
	Children   []dbus.Variant
}

// find follows labels, each by its beginning, through what is visible of the real menu.
func (d *desktop) find(labels ...string) (item menuItem, found bool) {
	var revision uint32
	if d.menu().Call("com.canonical.dbusmenu.GetLayout", 0, 0, -1, []string{}).Store(&revision, &item) != nil {
		return item, false
	}
	for _, label := range labels {
		children := item.Children
		if !slices.ContainsFunc(children, func(child dbus.Variant) bool {
			item = menuItem{}
			d.check(child.Store(&item))
			text, _ := item.Properties["label"].Value().(string)
			return strings.HasPrefix(text, label) && item.Properties["visible"].Value() != false
		}) {
			return item, false
		}
	}
	return item, true
}

func (d *desktop) click(labels ...string) {
	d.Helper()
	d.eventually(fmt.Sprint("the menu has ", labels), func() bool {
		item, found := d.find(labels...)
		if found {
			d.menu().Call("com.canonical.dbusmenu.Event", 0, item.ID, "clicked", dbus.MakeVariant(""), uint32(0))
		}
		return found
	})
}

func (d *desktop) icon() string {
	pixels, _ := d.bus.Object(d.owner(), "/StatusNotifierItem").GetProperty("org.kde.StatusNotifierItem.IconPixmap")
	return pixels.String()
}

func (d *desktop) clipboard(target string) string {
	out, _ := d.command("xclip", "-o", "-selection", "clipboard", "-t", target).Output()
	return string(out)
}

func (d *desktop) windows() int {
	out, _ := d.command("xdotool", "search", "--onlyvisible", "--name", "^Tokentray$").Output()
	return len(strings.Fields(string(out)))
}

func TestTheMainJobInTheRealTrayWithARealKeyring(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	keeper := d.startKeeper("tokentray", "--hidden")
	d.startKeyring() // Late, as at login.
	d.startTrayHost()
	d.eventually("the keyring is used", func() bool { _, found := d.find("No accounts yet"); return found })

	d.world.Change(func(b *standin.Behaviour) { b.Lifetime = 4 })
	d.connect("pulsoid", "my_pulse")
	d.world.Change(func(b *standin.Behaviour) { b.Lifetime = 630 })
	d.eventually("an unasked refresh", func() bool { _, found := d.find("my__pulse: renews in 9 min"); return found })
	if _, offered := d.find("my__pulse", "Reconnect"); offered {
		t.Error("Reconnect is offered with nothing wrong")
	}

	d.run("settings", "clear-seconds=4")
	d.click("my__pulse", "Copy token")
	d.eventually("the live token is on the clipboard", func() bool {
		return d.world.Accepts(d.clipboard("UTF8_STRING")) && d.clipboard("x-kde-passwordManagerHint") == "secret"
	})
	d.isTold("Token copied from “my_pulse”: It is valid for")
	d.eventually("the clipboard is cleared", func() bool { return d.clipboard("UTF8_STRING") == "" })

	d.startTrayHost()
	allWell := d.icon()
	d.world.Change(func(b *standin.Behaviour) {
		b.Intercept = func(w http.ResponseWriter, _ *http.Request) bool {
			http.Error(w, `{"error":"invalid_grant","error_description":"<b>gone</b>"}`, http.StatusBadRequest)
			return true
		}
	})
	d.click("my__pulse", "Refresh now")
	d.isTold("&lt;b&gt;gone")
	d.eventually("the icon changes", func() bool { return d.icon() != allWell })
	d.world.Change(func(b *standin.Behaviour) { b.Intercept = nil })
	d.click("my__pulse: Needs sign-in", "Reconnect")
	d.eventually("all is well again", func() bool { return d.icon() == allWell })

	token := d.run("token", "my_pulse")
	d.click("Quit")
	d.check(keeper.wait())
	d.eventually("the window goes too", func() bool { return len(d.processes("")) == 0 })
	if d.run("token", "my_pulse") != token {
		t.Error("the account did not come back from the keyring")
	}
	d.run("quit")
}

func TestThereIsOneWindowWhateverIsLaunchedOrCrashes(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.withPassphrase()
	for range 20 {
		launch := d.start(d.command("tokentray"))
		go launch.wait() //nolint:errcheck // One of them stays, as the keeper.
	}
	oneOfEach := func() bool { return d.windows() == 1 && len(d.processes("")) == 2 }
	d.eventually("there is one keeper and one window", oneOfEach)
	d.connect("pulsoid", "a")

	d.check(syscall.Kill(d.processes("window")[0], syscall.SIGKILL))
	d.isTold("closed unexpectedly")
	d.run("refresh", "a")
	d.check(d.command("tokentray").Run())
	d.eventually("launching again brings the window back", oneOfEach)

	window := d.processes("window")
	d.check(syscall.Kill(slices.DeleteFunc(d.processes(""), func(id int) bool { return id == window[0] })[0], syscall.SIGKILL))
	d.eventually("the keeper is gone", func() bool { return len(d.processes("")) == 1 })
	d.run("list")
	d.eventually("the window listens to the new keeper", func() bool { return d.world.Sockets() == 1 })
	d.run("quit")
	d.eventually("both go", func() bool { return len(d.processes("")) == 0 })
}

func TestWithoutOpenGLTheTrayWorksAndSaysWhyThereIsNoWindow(t *testing.T) {
	t.Parallel()
	d := newDesktop(t, "-extension", "GLX")
	d.withPassphrase().startKeeper("tokentray")
	d.startTrayHost()
	d.isTold("no OpenGL")
	d.connect("pulsoid", "a")
	d.world.RevokeAll()
	d.click("a", "Refresh now")
	d.click("a: Needs sign-in", "Reconnect")
	d.isTold("Reconnected.")
	checks, err := control.Doctor.Do(t.Context(), d.client, control.None{})
	if d.check(err); !slices.ContainsFunc(checks, func(c control.Check) bool { return c.Name.String() == "OpenGL" && !c.OK }) {
		t.Errorf("the doctor found %+v", checks)
	}
	d.run("quit")
}

func TestStartAtLoginWritesAnEntryThatSurvivesSpaces(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.run("settings", "start-at-login=on")
	entries, _ := filepath.Glob(filepath.Join(filepath.Dir(m.client.Home), ".config", "autostart", "*.desktop"))
	if len(entries) != 1 || !strings.Contains(m.run("settings"), "start-at-login=on") {
		t.Fatalf("the entries are %q", entries)
	}
	entry, _ := os.ReadFile(entries[0])
	if want := fmt.Sprintf("Exec=%q \"--hidden\" \"--home\" %q\n", filepath.Join(bin, "tokentray"), m.client.Home); !strings.HasSuffix(string(entry), want) {
		t.Errorf("got %s", entry)
	}
	if m.run("settings", "start-at-login=off"); !strings.Contains(m.run("settings"), "start-at-login=off") {
		t.Error("it is still on")
	}
}
