package endtoend

import (
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/godbus/dbus/v5"
	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/vault"
)

// slowTrayHost owns its name before it is ready.
type slowTrayHost struct {
	services
	refusals *atomic.Int32
}

func (h slowTrayHost) RegisterStatusNotifierItem(sender dbus.Sender, item string) *dbus.Error {
	if h.refusals.Add(-1) >= 0 {
		return dbus.MakeFailedError(errors.New("not ready"))
	}
	return h.services.RegisterStatusNotifierItem(sender, item)
}

func TestTheIconRegistersWithEveryTrayHostThatComes(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.withPassphrase().startKeeper("tokentray", "--hidden")
	host := slowTrayHost{services{d}, new(atomic.Int32)}
	host.refusals.Store(3)
	d.serve(host, watcherName, "/StatusNotifierWatcher", watcherName)
	d.eventually("the icon registers", func() bool { return d.owner() != "" })

	// A keyring sends such a signal to the connection that it shares with the icon.
	d.bus.Send(&dbus.Message{Type: dbus.TypeSignal, Headers: map[dbus.HeaderField]dbus.Variant{
		dbus.FieldDestination: dbus.MakeVariant(d.owner()),
		dbus.FieldPath:        dbus.MakeVariant(dbus.ObjectPath("/")),
		dbus.FieldInterface:   dbus.MakeVariant("org.freedesktop.Secret.Prompt"),
		dbus.FieldMember:      dbus.MakeVariant("Completed"),
	}}, nil)
	d.startTrayHost()
	d.startTrayHost()
}

func TestAClickOnNeedsSignInSignsThatAccountIn(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.withPassphrase().startKeeper("tokentray", "--hidden")
	d.connect("pulsoid", "a")
	d.world.Change(func(b *standin.Behaviour) {
		b.Intercept = func(w http.ResponseWriter, _ *http.Request) bool {
			http.Error(w, `{"error":"invalid_grant"}`, http.StatusBadRequest)
			return true
		}
	})
	if d.command("tokentray-cli", "refresh", "a").Run() == nil {
		t.Fatal("the sign-in lives")
	}
	d.isTold("Reconnect the account")
	d.world.Change(func(b *standin.Behaviour) { b.Intercept = nil })
	d.check(d.bus.Emit("/org/freedesktop/Notifications", "org.freedesktop.Notifications.ActionInvoked", uint32(1), "default"))
	d.eventually("the window reconnects it", func() bool {
		return d.windows() == 1 && d.status().Accounts[0].State == control.Connected
	})
}

func (d *desktop) status() control.Snapshot {
	d.Helper()
	status, err := control.Status.Do(d.Context(), d.client, control.None{})
	d.check(err)
	return status
}

func TestTheKeeperEndsWithTheSession(t *testing.T) {
	t.Parallel()
	for _, ending := range []string{"Xvfb", "dbus-daemon"} {
		t.Run(ending, func(t *testing.T) {
			d := newDesktop(t)
			keeper := d.withPassphrase().startKeeper("tokentray")
			d.startTrayHost()
			d.eventually("the window opens", func() bool { return d.windows() == 1 })
			d.check(d.servers[ending].Process.Signal(syscall.SIGTERM))
			d.eventually("the keeper has gone", func() bool { return !slices.Contains(d.processes(""), keeper.Process.Pid) })
			d.check(keeper.wait())
			log, _ := os.ReadFile(filepath.Join(d.client.Home, "tokentray.log"))
			if !strings.Contains(string(log), "msg=stopped") || strings.Contains(string(log), "OpenGL") {
				t.Errorf("the log says:\n%s", log)
			}
		})
	}
}

func TestALoginTakesOverFromAKeeperThatHasNoDesktopOnlyIfThatOneIsStuck(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	d.startKeyring()
	onDesktop := d.env
	startOverSSH := func(extra string, args ...string) {
		d.env = append(slices.Clone(onDesktop), "DISPLAY=", extra)
		d.startKeeper("tokentray", args...)
		d.env = onDesktop
	}
	isOpen := func() bool { return d.status().Vault.State == vault.Open }
	leavesItAlone := func() {
		t.Helper()
		before := d.processes("")
		login := d.start(d.command("tokentray", "--hidden"))
		d.eventually("the login ends", func() bool { return !slices.Contains(d.processes(""), login.Process.Pid) })
		if d.check(login.wait()); !slices.Equal(before, d.processes("")) {
			t.Fatal("the keeper was replaced")
		}
		d.run("quit")
	}
	const noKeyring = "DBUS_SESSION_BUS_ADDRESS=unix:path=/nowhere"

	startOverSSH("SSH_TTY=", "--hidden")
	d.eventually("the keyring is used", isOpen)
	d.connect("pulsoid", "a")
	leavesItAlone()

	startOverSSH(noKeyring, "serve")
	leavesItAlone()

	startOverSSH(noKeyring, "--hidden")
	if isOpen() {
		t.Fatal("it reached the keyring")
	}
	d.start(d.command("tokentray", "--hidden"))
	d.startTrayHost()
	d.eventually("the tray has the account", func() bool { _, found := d.find("a: "); return found })
}

func TestAKeyringThatStartsLateAtLoginRaisesNoAlert(t *testing.T) {
	t.Parallel()
	d := newDesktop(t)
	keyring := d.startKeyring()
	d.startKeeper("tokentray", "--hidden")
	isOpen := func() bool { return d.status().Vault.State == vault.Open }
	d.eventually("the keyring is used", isOpen)
	d.connect("pulsoid", "a")
	d.run("quit")
	keyring.kill()

	d.startKeeper("tokentray", "--hidden")
	d.eventually("the keyring is missed", func() bool { return d.status().Vault.State == vault.NoKeyring })
	d.startKeyring()
	d.eventually("the accounts open", isOpen)
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.notices) > 0 {
		t.Errorf("the person was told %q", d.notices)
	}
}

// lightPortal has no preference, as GNOME has in its light style. The real one wraps its answer twice too.
type lightPortal struct{}

func (lightPortal) Read(_, _ string) (dbus.Variant, *dbus.Error) {
	return dbus.MakeVariant(dbus.MakeVariant(uint32(0))), nil
}

// awaitLook waits until the middle of the screen is light, or dark. Without a window it is black.
func (d *desktop) awaitLook(look string) {
	d.Helper()
	xgb.Logger.SetOutput(io.Discard)
	conn, err := xgb.NewConnDisplay(d.display)
	d.check(err)
	defer conn.Close()
	root := xproto.Drawable(xproto.Setup(conn).DefaultScreen(conn).Root)
	d.eventually("the window is "+look, func() bool {
		const inTheMargin, middle = 266, 384
		pixel, err := xproto.GetImage(conn, xproto.ImageFormatZPixmap, root, inTheMargin, middle, 1, 1, 0xffffff).Reply()
		d.check(err)
		blue := pixel.Data[0]
		return blue != 0 && (blue > 128) == (look == "light")
	})
}

func TestTheWindowFollowsTheDesktopsColourScheme(t *testing.T) {
	t.Parallel()
	const portal, path, settings = "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings"
	d := newDesktop(t)
	d.serve(lightPortal{}, portal, path, settings)
	d.withPassphrase().startKeeper("tokentray")
	d.awaitLook("light")
	d.check(d.bus.Emit(path, settings+".SettingChanged", "org.freedesktop.appearance", "color-scheme", dbus.MakeVariant(uint32(1))))
	d.awaitLook("dark")
	d.run("settings", "theme=light")
	d.awaitLook("light")
	d.run("settings", "theme=system")
	d.awaitLook("dark")
}

// askingKeyring is a Secret Service that is locked, or has no collection, and prompts.
type askingKeyring struct {
	collection dbus.ObjectPath
	// asked gets what each prompt is for.
	asked chan string
}

const promptPath, promptInterface = "/prompt", "org.freedesktop.Secret.Prompt"

func (k askingKeyring) ReadAlias(string) (dbus.ObjectPath, *dbus.Error) { return k.collection, nil }
func (askingKeyring) Prompt(string) *dbus.Error                         { return nil }

func (k askingKeyring) Unlock([]dbus.ObjectPath) ([]dbus.ObjectPath, dbus.ObjectPath, *dbus.Error) {
	k.asked <- "unlock"
	return nil, promptPath, nil
}

func (k askingKeyring) CreateCollection(properties map[string]dbus.Variant, alias string) (_, _ dbus.ObjectPath, _ *dbus.Error) {
	k.asked <- "make " + properties["org.freedesktop.Secret.Collection.Label"].String() + " the " + alias
	return "/", promptPath, nil
}

func TestTheWindowWaitsForTheKeyringsPrompt(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		collection      dbus.ObjectPath
		asks, dismissed string
	}{
		{"/org/freedesktop/secrets/collection/kdewallet", "unlock", "is locked"},
		{"/", `make "kdewallet" the default`, "is not set up"},
	} {
		t.Run(c.dismissed, func(t *testing.T) {
			d := newDesktop(t)
			d.env = append(d.env, "XDG_CURRENT_DESKTOP=KDE")
			keyring := askingKeyring{c.collection, make(chan string, 99)}
			d.check(d.bus.Export(keyring, promptPath, promptInterface))
			d.serve(keyring, "org.freedesktop.secrets", "/org/freedesktop/secrets", "org.freedesktop.Secret.Service")
			d.startKeeper("tokentray")
			d.startTrayHost() // Its signals are no answer to the prompt.
			advises := func(text string) func() bool {
				return func() bool { return strings.Contains(d.status().Vault.Advice.String(), text) }
			}
			d.eventually("the keeper says that it waits", advises("opened its own window"))
			if len(d.processes("window")) > 0 {
				t.Error("the window covers the prompt")
			}
			d.check(d.bus.Emit(promptPath, promptInterface+".Completed", true, dbus.MakeVariant("")))
			d.eventually("the keeper says what is left to do", advises(c.dismissed))
			d.eventually("the window opens", func() bool { return d.windows() == 1 })
			if asked := <-keyring.asked; asked != c.asks || len(keyring.asked) > 0 {
				t.Errorf("the person was asked to %s, and %d more times", asked, len(keyring.asked))
			}
		})
	}
}
