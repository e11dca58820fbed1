package desktop

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// onWayland puts scripts in the place of wl-copy and wl-paste. Like an old version, this wl-copy refuses --sensitive.
func onWayland(t *testing.T, copyScript string) (clipboard string) {
	folder := t.TempDir()
	clipboard = filepath.Join(folder, "clipboard")
	for name, script := range map[string]string{"wl-copy": copyScript, "wl-paste": `/bin/cat "$HELD"`} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n[ $1 != --sensitive ] && "+script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	for name, value := range map[string]string{"PATH": folder, "HELD": clipboard, "WAYLAND_DISPLAY": "wayland-test", "DISPLAY": ""} {
		t.Setenv(name, value)
	}
	return clipboard
}

func TestWaylandCopiesThroughWlCopyAndClearsOnlyOurText(t *testing.T) {
	clipboard, d := onWayland(t, `/bin/cat >"$HELD"`), New("Tokentray", "id")
	if err := d.Copy("token", true); err != nil {
		t.Fatal(err)
	}
	for _, step := range [][2]string{{"another", "token"}, {"token", ""}} {
		d.ClearIfHolds(step[0])
		if held, _ := os.ReadFile(clipboard); string(held) != step[1] {
			t.Errorf("after clearing %q it holds %q", step[0], held)
		}
	}
}

func TestACopyThatFailedIsNeverClaimed(t *testing.T) {
	onWayland(t, "exit 1")
	if New("Tokentray", "id").Copy("token", true) == nil {
		t.Error("a failed wl-copy counted as a copy")
	}
	t.Setenv("PATH", t.TempDir())
	if err := New("Tokentray", "id").Copy("token", true); err == nil || !strings.Contains(err.Error(), "wl-clipboard") {
		t.Errorf("got %v", err)
	}
}
