package desktop

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tokentray/app/store/folder"
	"tokentray/app/system/host"
)

// loginDesktop has a name of its own, since on Windows its items are in the real registry.
func loginDesktop(t *testing.T) (d *Desktop, home string) {
	user := t.TempDir()
	home = filepath.Join(user, "my tokens")
	for name, value := range map[string]string{"HOME": user, "XDG_CONFIG_HOME": "", "XDG_DATA_HOME": "", "TOKENTRAY_HOME": home} {
		t.Setenv(name, value)
	}
	must(t, os.Mkdir(home, 0o700))
	d = New("Tokentray test", "test.tokentray")
	t.Cleanup(func() {
		for _, item := range d.allLoginItems() {
			must(t, removeLoginItem(item.name))
		}
	})
	return d, home
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (d *Desktop) allLoginItems() (items []loginItem) {
	for _, name := range loginItemNames() {
		if strings.HasPrefix(name, d.loginName()) {
			items = append(items, readLoginItem(name))
		}
	}
	return items
}

func (d *Desktop) expectOneLoginItem(t *testing.T, command ...string) {
	t.Helper()
	if items := d.allLoginItems(); len(items) != 1 || !slices.Equal(items[0].command, command) {
		t.Errorf("the items are %+v, want one that runs %q", items, command)
	}
}

// earlierName is the name that earlier releases gave the item of a folder.
func (d *Desktop) earlierName(typed string) string {
	return fmt.Sprintf("%s-%08x", d.loginName(), crc32.ChecksumIEEE([]byte(filepath.Clean(typed))))
}

func programIn(t *testing.T, parent string) string {
	path := filepath.Join(t.TempDir(), parent, "tokentray.exe")
	must(t, os.Mkdir(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte("#!/bin/sh\nprintf '%s\\n' \"$@\"\n"), 0o700))
	return path
}

func TestALoginItemIsMendedOnlyOnceItsProgramIsGone(t *testing.T) {
	d, home := loginDesktop(t)
	if d.MendStartAtLogin(); len(d.allLoginItems()) > 0 {
		t.Fatal("an item was made that nobody asked for")
	}
	other := programIn(t, "Tom & Jerry's 100% (v1)")
	must(t, d.writeLoginItem(loginItem{name: d.earlierName(home), command: []string{other, "--hidden", "--home", home}}))
	d.MendStartAtLogin()
	d.expectOneLoginItem(t, other, "--hidden", "--home", home)

	must(t, os.Rename(filepath.Dir(other), filepath.Dir(other)+" old"))
	if d.StartsAtLogin() {
		t.Error("it shows as on, and would start nothing")
	}
	if d.MendStartAtLogin(); !d.StartsAtLogin() {
		t.Error("it shows as off")
	}
	d.expectOneLoginItem(t, host.Program(), "--hidden", "--home", home)
}

func TestAFolderHasOneLoginItemHoweverItIsSpelt(t *testing.T) {
	d, home := loginDesktop(t)
	t.Chdir(filepath.Dir(home))
	command := []string{host.Program(), "--hidden", "--home", home}
	must(t, d.writeLoginItem(loginItem{name: d.earlierName("my tokens"), command: command}))
	for _, spelling := range []string{home, "my tokens", "./my tokens/"} {
		if t.Setenv("TOKENTRAY_HOME", spelling); !d.StartsAtLogin() {
			t.Errorf("the earlier release's item is not found for %q", spelling)
		}
	}
	must(t, d.SetStartAtLogin(true))
	d.expectOneLoginItem(t, command...)
	must(t, d.writeLoginItem(loginItem{name: d.earlierName("my tokens"), command: command}))
	d.MendStartAtLogin()
	d.expectOneLoginItem(t, command...)

	for _, another := range []string{"", "other tokens"} {
		if t.Setenv("TOKENTRAY_HOME", another); d.StartsAtLogin() {
			t.Errorf("it counts for the folder %q", another)
		}
		must(t, d.SetStartAtLogin(false))
		d.expectOneLoginItem(t, command...)
	}
	t.Setenv("TOKENTRAY_HOME", "my tokens")
	if must(t, d.SetStartAtLogin(false)); len(d.allLoginItems()) > 0 {
		t.Error("it stays")
	}
}

// A keeper that the window has started again is always told its folder.
func TestTheUsualFolderKeepsItsLoginItemWhenItIsNamed(t *testing.T) {
	d, _ := loginDesktop(t)
	t.Setenv("TOKENTRAY_HOME", "")
	must(t, d.SetStartAtLogin(true))
	usual, err := folder.Usual()
	must(t, err)
	if t.Setenv("TOKENTRAY_HOME", usual); !d.StartsAtLogin() {
		t.Error("it shows as off")
	}
	must(t, d.SetStartAtLogin(true))
	d.expectOneLoginItem(t, host.Program(), "--hidden")
}

func TestAQuarantinedAppIsNotStartedAtLogin(t *testing.T) {
	d, _ := loginDesktop(t)
	const program = "/private/var/folders/zz/x/T/AppTranslocation/0A1B/d/Tokentray.app/Contents/MacOS/tokentray"
	err := d.addLoginItem(loginItem{name: d.loginName(), command: []string{program}})
	if err == nil || !strings.Contains(err.Error(), "Applications folder") || len(d.allLoginItems()) > 0 {
		t.Errorf("got %v", err)
	}
}
