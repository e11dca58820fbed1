package endtoend

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/standin"
	"tokentray/app/system/running"
)

// It runs alone, since every keeper on the computer sees its process.
func TestAProcessNamedOBSTurnsStreamingModeOn(t *testing.T) {
	d := newDesktop(t)
	d.withPassphrase()
	d.check(os.Remove(d.settingsFile()))
	d.startKeeper("tokentray", "--hidden")
	d.startTrayHost()
	d.world.Change(func(b *standin.Behaviour) { b.Name = "Luna Park" })
	d.connect("twitch", "Twitch")
	d.connect("twitch", "")
	d.run("feed", "add", "Twitch login", "--file", d.writeFile("token.txt", ""))
	json := func() string { return d.run("list", "--json") + d.run("show", "Twitch 2", "--json") }
	before := json()

	shell, err := exec.LookPath("sh")
	d.check(err)
	program := filepath.Join(t.TempDir(), "obs")
	d.check(os.Symlink(shell, program))
	command := exec.Command(program)
	command.Args[0] = "sh" // BusyBox goes by that.
	_, err = command.StdinPipe()
	d.check(err)
	obs := d.start(command)
	d.menu().Call("com.canonical.dbusmenu.AboutToShowGroup", 0, []int32{0})
	d.eventually("the tray finds out", func() bool { _, found := d.find("Streaming mode is on"); return found })
	_, hidden := d.find("Twitch 2:")
	printed, during := d.run("list")+d.run("show", "Twitch 2")+d.run("feed", "list"), json()
	d.click("Streaming mode", "Always off")
	d.eventually("off wins", func() bool { _, found := d.find("Twitch login:"); return found })
	obs.kill()

	if !hidden || strings.Contains(printed, "Luna") || strings.Contains(printed, "Twitch login") || strings.Contains(printed, os.TempDir()) {
		t.Errorf("the tray hides the login: %v. The terminal shows:\n%s", hidden, printed)
	}
	if during != before || !strings.Contains(during, "Luna Park") {
		t.Errorf("the JSON became %s", during)
	}
	d.run("settings", "streaming=auto")
	d.eventually("the names are back, unless real streaming software runs", func() bool {
		return strings.Contains(d.run("list"), "Luna Park") || new(running.StreamingSoftware).Look()
	})
}
