package endtoend

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"tokentray/app/standin"
)

// transcript is a file that processes write to, which a test reads in order.
type transcript struct {
	m    *machine
	file *os.File
	read int
}

func (m *machine) newTranscript() *transcript {
	file, err := os.OpenFile(filepath.Join(m.TempDir(), "transcript"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	m.check(err)
	t := &transcript{m: m, file: file}
	m.Cleanup(func() {
		file.Close()
		if m.Failed() {
			m.Log(t.all())
		}
	})
	return t
}

func (t *transcript) all() string {
	content, _ := os.ReadFile(t.file.Name())
	return string(content)
}

// next waits for the texts to come, in this order, after those that were waited for before.
func (t *transcript) next(texts ...string) {
	t.m.Helper()
	for _, text := range texts {
		t.m.eventually("it says "+text, func() bool { return strings.Contains(t.all()[t.read:], text) })
		t.read += strings.Index(t.all()[t.read:], text) + len(text)
	}
}

func (t *transcript) holds(times int, text string) {
	t.m.Helper()
	if got := strings.Count(t.all(), text); got != times {
		t.m.Errorf("%q was said %d times, want %d", text, got, times)
	}
}

func (m *machine) execRestarting(args ...string) (process, *transcript) {
	said := m.newTranscript()
	cmd := m.command("tokentray-cli", append([]string{"exec", "--restart"}, args...)...)
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = said.file, said.file, &syscall.SysProcAttr{Setsid: true}
	p := m.start(cmd)
	m.Cleanup(func() {
		_ = p.Process.Signal(syscall.SIGTERM) // Killing it would leave its program running.
		_ = p.wait()
	})
	return p, said
}

// nodeBot takes a while to leave, so that an overlap would show.
const nodeBot = `
process.on("SIGTERM", () => setTimeout(() => { console.log("left"); process.exit(0); }, 300));
process.on("SIGHUP", () => console.log("hangup"));
process.on("SIGUSR2", () => process.exit(42));
setInterval(() => {}, 1000);
console.log("started", process.env.A, process.env.B ?? "alone");
`

func (m *machine) startNodeBot(env ...string) (process, *transcript) {
	return m.execRestarting(append(env, "--", standin.NeedTool(m.T, "node"), m.writeFile("bot.js", nodeBot))...)
}

func TestExecRestartsWithEachNewTokenAndForNothingElse(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	for _, name := range []string{"a", "b", "other"} {
		m.connect("raindrop", name)
	}
	p, said := m.startNodeBot("--env", "A=a", "--env", "B=b")
	started := func(a string) string { return fmt.Sprintln("started", m.run("token", a), m.run("token", "b")) }
	said.next(started("a"))
	m.run("refresh", "a")
	said.next("“a” has a new token", "left", started("a"))

	answer := func(status int, body string) {
		m.world.Change(func(b *standin.Behaviour) {
			b.Intercept = func(w http.ResponseWriter, _ *http.Request) bool {
				if status != 0 {
					w.WriteHeader(status)
					_, _ = io.WriteString(w, body)
				}
				return status != 0
			}
		})
	}
	m.run("refresh", "other")
	m.run("rename", "a", "renamed")
	answer(http.StatusOK, fmt.Sprintf(`{"access_token":%q,"expires_in":3600}`, m.run("token", "renamed")))
	m.run("refresh", "renamed")
	answer(http.StatusServiceUnavailable, "")
	if m.command("tokentray-cli", "refresh", "b").Run() == nil {
		t.Error("the refresh did not fail")
	}
	// This notice shows that all before it has been seen.
	m.run("refresh", "renamed", "--automatic", "off")
	said.next("Automatic refresh is off for “renamed”")
	said.holds(1, "has a new token")

	answer(0, "") // The keeper tries again by itself.
	said.next("“b” has a new token", "left")
	said.next(started("renamed"))
	m.check(p.Process.Signal(syscall.SIGHUP))
	said.next("hangup")
	m.check(p.Process.Signal(syscall.SIGUSR2))
	if err := p.wait(); p.ProcessState.ExitCode() != 42 {
		t.Errorf("got %v", err)
	}
	said.holds(3, "started")
	said.holds(6, standin.Mark)
}

func TestExecRestartOutlivesTheKeeperAndTheSignIn(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("raindrop", "a")
	p, said := m.startNodeBot("--env", "A=a")
	started := func() string { return "started " + m.run("token", "a") + " " }
	said.next(started())

	m.run("quit")
	said.next("Tokentray has stopped")
	// This fails if the command has started a keeper, which it could unlock.
	locked := m.command("tokentray-cli", "serve")
	locked.Env = append(locked.Env[:len(locked.Env):len(locked.Env)], "TOKENTRAY_PASSPHRASE=")
	m.start(locked)
	said.next("while Tokentray is locked")
	m.run("list")
	said.next("Tokentray is running again")
	said.holds(0, "has a new token")

	m.world.RevokeAll()
	_ = m.command("tokentray-cli", "refresh", "a").Run() // It is refused.
	said.next("“a” needs a sign-in", `tokentray reconnect "a"`)
	m.run("reconnect", "a")
	said.next("left", started())

	m.run("remove", "a", "--no-revoke")
	said.next("“a” was removed")
	m.connect("raindrop", "a")
	said.next("left", started())

	m.check(p.Process.Signal(syscall.SIGTERM))
	m.check(p.wait())
	said.next("left")
	said.holds(3, "started")
}

func TestExecRestartEndsAHungScriptWithItsChildren(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("raindrop", "a")
	// The lock is held by the script's child too, so an overlap would fail to get it.
	script := m.writeFile("bot.sh", `
exec 9> "$0.lock"; flock -n 9 || exit 9
test -e "$0.ran" && exit 4
touch "$0.ran"; trap "" TERM
sleep 300 &
echo started; wait`)
	p, said := m.execRestarting("--env", "A=a", "--", "sh", script)
	said.next("started")
	m.run("refresh", "a")
	said.next("did not end within 10 s")
	if err := p.wait(); p.ProcessState.ExitCode() != 4 {
		t.Errorf("got %v", err)
	}
}

// openShell starts an interactive shell on a terminal of its own.
func (m *machine) openShell() (press func(keys string), screen *transcript) {
	keyboard, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	m.check(err)
	m.Cleanup(func() { keyboard.Close() })
	m.check(unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(keyboard.Fd()), unix.TIOCGPTN)
	m.check(err)
	terminal, err := os.OpenFile("/dev/pts/"+strconv.Itoa(number), os.O_RDWR|unix.O_NOCTTY, 0)
	m.check(err)
	defer terminal.Close()

	shell := exec.Command(standin.NeedTool(m.T, "bash"), "--norc", "-i")
	shell.Env, shell.Stdin, shell.Stdout, shell.Stderr = append(m.env, "PS1=prompt>"), terminal, terminal, terminal
	shell.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	m.start(shell)
	screen = m.newTranscript()
	go func() { _, _ = io.Copy(screen.file, keyboard) }()
	screen.next("prompt>")
	return func(keys string) {
		_, err := keyboard.WriteString(keys)
		m.check(err)
	}, screen
}

func TestExecRestartLeavesTheTerminalToTheProgram(t *testing.T) {
	t.Parallel()
	const ctrlC, ctrlZ = "\x03", "\x1a"
	m := newMachine(t).withPassphrase()
	m.connect("raindrop", "a")
	press, screen := m.openShell()
	bot := m.writeFile("bot.sh", `
echo "started $A $(stty -a < /dev/tty | grep -ow -e -echo -e echo)."; stty -echo < /dev/tty; echo listening
while read line < /dev/tty; do echo "got $line"; done`)
	for _, input := range []string{"", "< /dev/null"} {
		script := m.writeFile("run.sh", fmt.Sprintf("tokentray-cli exec --restart --env A=a -- sh %s %s; echo went on", bot, input))
		started := func() string { return "started " + m.run("token", "a") + " echo." }
		press("bash " + script + "\n")
		screen.next(started(), "listening")
		press("one\n")
		screen.next("got one")

		m.run("refresh", "a")
		screen.next(started(), "listening")
		press(ctrlZ)
		screen.next("Stopped", "prompt>")
		press("fg\n")
		screen.next("run.sh")
		press("two\n")
		screen.next("got two")

		press(ctrlC)
		screen.next("prompt>")
		press("echo status $?\n")
		screen.next("status 130", "prompt>")
	}
	screen.holds(0, "went on")
}
