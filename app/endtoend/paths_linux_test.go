package endtoend

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
)

func TestStartAtLoginOutlivesARenamedFolder(t *testing.T) {
	t.Parallel()
	standin.NeedTool(t, "gio")
	m := newMachine(t).withPassphrase()
	user := filepath.Dir(m.client.Home)
	old, renamed := filepath.Join(user, "v1"), filepath.Join(user, "v2 100%")
	m.check(exec.Command("install", "-D", "-t", old, filepath.Join(bin, "tokentray-cli")).Run())
	from := func(folder string, args ...string) string {
		cmd := m.command(filepath.Join(folder, "tokentray-cli"), args...)
		cmd.Dir = user
		said, err := cmd.Output()
		m.check(err)
		m.run("quit")
		return string(said)
	}
	entries := func() []string {
		found, _ := filepath.Glob(filepath.Join(user, ".config", "autostart", "*"))
		return found
	}
	from(old, "--home", "my tokens", "settings", "start-at-login=on")
	m.check(os.Rename(old, renamed))
	if said := from(renamed, "settings"); !strings.Contains(said, "start-at-login=on") || len(entries()) != 1 {
		t.Fatalf("the entries are %q, and the settings %s", entries(), said)
	}

	m.check(m.command("gio", "launch", entries()[0]).Run())
	m.eventually("the entry starts a keeper", func() bool {
		_, err := control.Status.Do(t.Context(), m.client, control.None{})
		return err == nil
	})

	m.check(os.WriteFile(entries()[0], []byte("[Desktop Entry]\nHidden=true\n"), 0o644))
	if m.run("settings", "start-at-login=off"); len(entries()) > 0 {
		t.Error("an entry that the desktop had switched off stays")
	}
}

func TestAPathThatIsNotUTF8IsRefusedWithThatCause(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("pulsoid", "pulse")
	plain := t.TempDir()
	latin1 := filepath.Join(plain, "J\xfcrgen")
	m.check(os.Mkdir(latin1, 0o700))
	m.check(os.Symlink(latin1, filepath.Join(plain, "link")))
	for name, content := range map[string]string{".env": "TOKEN=mine\n", "index.html": "<p>", "bot": "#!/bin/sh\n"} {
		m.check(os.WriteFile(filepath.Join(latin1, name), []byte(content), 0o700))
	}
	for _, line := range []string{
		"feed add pulse --file .env --key TOKEN", "feed add pulse --file ../link/.env --key TOKEN",
		"feed add pulse --file ../caf\xe9.txt", "feed add pulse --bpm-file bpm.txt", "feed add pulse --page index.html",
		"feed add pulse --command -- ./bot", "feed add pulse --command -- true", "export moving.age --move --passphrase-stdin",
	} {
		cmd := m.command("tokentray-cli", strings.Fields(line)...)
		cmd.Dir, cmd.Stdin = latin1, strings.NewReader(passphrase)
		if said, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(said), "not UTF-8") {
			t.Errorf("%s: %v: %s", line, err, said)
		}
	}
	if made, _ := filepath.Glob(filepath.Join(plain, "caf*")); len(made) > 0 {
		t.Errorf("a file was made under another name: %q", made)
	}
}
