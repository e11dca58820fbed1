package desktop

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"tokentray/app/standin"
	"tokentray/app/system/host"
)

func TestGLibStartsALoginItemFromAnyFolder(t *testing.T) {
	standin.NeedTool(t, "gio")
	d, _ := loginDesktop(t)
	for _, name := range []string{
		"plain", "two words", "100%", "50%f a=b %%", "a=b", `"it's"`, "$HOME `id`", `back\slash\n`, "#;&|<>~*?()",
		"line\nbreak\r", "tab\t", "Jürgen 日本語",
	} {
		command := []string{programIn(t, name), "--hidden", "--home", "/" + name}
		must(t, d.writeLoginItem(loginItem{name: d.loginName(), command: command}))
		d.expectOneLoginItem(t, command...)
		said, err := exec.Command("gio", "launch", loginPath(d.loginName())).CombinedOutput()
		if want := strings.Join(command[1:], "\n") + "\n"; err != nil || string(said) != want {
			t.Errorf("%q: got %q, %v", name, said, err)
		}
	}
}

func TestALoginItemThatDesktopsWouldIgnoreIsRefused(t *testing.T) {
	d, home := loginDesktop(t)
	t.Setenv("TOKENTRAY_HOME", home+"/J\xfcrgen")
	if err := d.SetStartAtLogin(true); err == nil || !strings.Contains(err.Error(), "not UTF-8") || d.StartsAtLogin() {
		t.Errorf("got %v", err)
	}
}

func TestWhatThePersonMadeOfALoginItemStands(t *testing.T) {
	d, _ := loginDesktop(t)
	t.Setenv("TOKENTRAY_HOME", "")
	program := programIn(t, "two words")
	for lines, isOn := range map[string]bool{
		"Exec=/gone/tokentray\nHidden=true":                     false,
		"Hidden = true\r\nExec=/gone/tokentray":                 false,
		"Exec=/gone/tokentray\nX-GNOME-Autostart-enabled=false": false,
		"Exec=" + host.Program() + "\nHidden=true":              false,
		"Exec='" + program + "' --hidden\nHidden=false":         true,
		"Exec=" + strings.ReplaceAll(program, " ", `\\ `):       true,
		`Exec=sh -c "sleep 5; tokentray --hidden"`:              true,
	} {
		entry := "[Desktop Entry]\n" + lines + "\n"
		must(t, writeLoginFile(d.loginName(), entry))
		d.MendStartAtLogin()
		if now, _ := os.ReadFile(loginPath(d.loginName())); string(now) != entry || d.StartsAtLogin() != isOn {
			t.Errorf("%q became %q, and on is %t", lines, now, d.StartsAtLogin())
		}
	}
}

func TestAnEarlierLoginItemThatGLibRefusesIsMended(t *testing.T) {
	d, _ := loginDesktop(t)
	t.Setenv("TOKENTRAY_HOME", "")
	program := strings.ReplaceAll(programIn(t, "100%"), "%", "%%")
	must(t, writeLoginFile(d.loginName(), "[Desktop Entry]\nExec=\""+program+"\" \"--hidden\"\n"))
	d.MendStartAtLogin()
	d.expectOneLoginItem(t, host.Program(), "--hidden")
}
