package endtoend

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"tokentray/app/standin"
)

// startCompositor runs a real one with no screen, and moves the desktop onto it and its XWayland.
// The arguments end with the place for a command, which the compositor runs once it is up.
func (d *desktop) startCompositor(program string, args ...string) {
	standin.NeedTool(d.T, "wl-paste")
	// The installed KWin asks for a capability that containers lack. A copy asks for none.
	content, err := os.ReadFile(standin.NeedTool(d.T, program))
	d.check(err)
	folder := d.TempDir()
	// Mutter ends when its command does. KWin detaches its own, so that one ends with the folder.
	const script = `#!/bin/sh
cd "${0%/*}" && env | grep -E '^(WAYLAND_DISPLAY|DISPLAY|XAUTHORITY)=' >part && mv part env
while [ -e session ]; do sleep 0.2; done`
	d.check(os.WriteFile(filepath.Join(folder, program), content, 0o700))
	d.check(os.WriteFile(filepath.Join(folder, "session"), []byte(script), 0o700))

	d.env = slices.DeleteFunc(d.env, func(variable string) bool { return strings.HasPrefix(variable, "DISPLAY=") })
	cmd := d.command(filepath.Join(folder, program), append(args, filepath.Join(folder, "session"))...)
	cmd.Env = append(slices.Clone(d.env), "KWIN_COMPOSE=Q", "DBUS_SYSTEM_BUS_ADDRESS=unix:path="+filepath.Join(folder, "none"))
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	p := d.start(cmd)
	d.servers[program] = p
	d.Cleanup(func() { _, _ = syscall.Kill(-p.Process.Pid, syscall.SIGTERM), p.wait() })
	d.eventually("the compositor is up", func() bool {
		variables, err := os.ReadFile(filepath.Join(folder, "env"))
		d.env = append(d.env, strings.Fields(string(variables))...)
		return err == nil
	})
}

// startKeeperWithoutWlClipboard starts one that has an account called “a”.
func (d *desktop) startKeeperWithoutWlClipboard() process {
	d.withPassphrase()
	env := d.env
	d.env = append(slices.Clone(env), "PATH="+bin)
	keeper := d.startKeeper("tokentray", "--hidden")
	d.env = env
	d.connect("pulsoid", "a")
	return keeper
}

func TestInteropKWinGetsACopyWithItsHintAndTheSessionsEnd(t *testing.T) {
	needInterop(t)
	d := newDesktop(t)
	d.startCompositor("kwin_wayland", "--virtual", "--no-lockscreen", "--xwayland")
	keeper := d.startKeeperWithoutWlClipboard()
	paste := func(kind string) string {
		// KWin 5 says nothing of an empty clipboard, so wl-paste would wait for ever.
		out, _ := d.command("timeout", "5", "wl-paste", "--no-newline", "--type", kind).Output()
		return string(out)
	}
	d.run("copy", "a")
	if !d.world.Accepts(paste("text")) || paste("x-kde-passwordManagerHint") != "secret" {
		t.Error("the token or the hint is missing")
	}
	d.run("settings", "clear-seconds=1")
	d.run("copy", "a")
	d.eventually("the clipboard is cleared", func() bool { return paste("text") == "" })

	d.run("settings", "clear-seconds=600")
	d.run("copy", "a")
	d.check(d.command("wl-copy", "their own").Run())
	d.run("quit")
	if d.check(keeper.wait()); paste("text") != "their own" {
		t.Error("someone else's text was cleared")
	}

	keeper = d.startKeeper("tokentray", "--hidden")
	d.run("copy", "a")
	d.check(d.servers["kwin_wayland"].Process.Signal(syscall.SIGTERM))
	d.eventually("the keeper ends with the session", func() bool { return len(d.processes("")) == 0 })
	d.check(keeper.wait())
}

func TestInteropMutterDoesNotBringATokenBackAfterQuitting(t *testing.T) {
	needInterop(t)
	d := newDesktop(t)
	d.startCompositor("mutter", "--headless", "--wayland", "--sm-disable", "--virtual-monitor", "640x480", "--")
	keeper := d.startKeeperWithoutWlClipboard()
	d.run("copy", "a")
	d.eventually("the token is on the clipboard", func() bool { return d.world.Accepts(d.clipboard("UTF8_STRING")) })
	d.run("quit")
	d.check(keeper.wait())
	d.eventually("Mutter takes the clipboard over", func() bool { return d.clipboard("TARGETS") != "" })
	if left := d.clipboard("UTF8_STRING"); left != "" {
		t.Errorf("%d bytes came back", len(left))
	}
}
