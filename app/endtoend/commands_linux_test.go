package endtoend

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"tokentray/app/standin"
)

func TestStories(t *testing.T) {
	t.Parallel()
	stories, _ := filepath.Glob("testdata/*.txtar")
	for _, story := range stories {
		t.Run(filepath.Base(story), func(t *testing.T) {
			t.Parallel()
			m := newMachine(t).withPassphrase()
			testscript.Run(t, testscript.Params{
				Files: []string{story},
				Setup: func(env *testscript.Env) error {
					env.Vars = append(append(env.Vars, m.env...), "ID="+standin.ClientID)
					return os.WriteFile(filepath.Join(env.WorkDir, "secret"), []byte(standin.ClientSecret+"\r\n"), 0o600)
				},
				Cmds: map[string]func(*testscript.TestScript, bool, []string){
					// status N ARGS... runs the command, which must exit with N.
					"status": func(ts *testscript.TestScript, _ bool, args []string) {
						if err := ts.Exec("tokentray", args[1:]...); err == nil || err.Error() != "exit status "+args[0] {
							ts.Fatalf("got %v", err)
						}
					},
					// sign-in-as ID NAME changes whom the browser is signed in as.
					"sign-in-as": func(_ *testscript.TestScript, _ bool, args []string) {
						m.world.Change(func(b *standin.Behaviour) { b.UserID, b.Name = args[0], args[1] })
					},
					"revoke-all": func(*testscript.TestScript, bool, []string) { m.world.RevokeAll() },
				},
			})
		})
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	t.Parallel()
	m := newMachine(t)
	for _, parent := range [][]string{nil, {"feed"}} {
		_, list, _ := strings.Cut(m.run(append(parent, "--help")...), "Available Commands:")
		list, _, _ = strings.Cut(list, "Flags:")
		commands := regexp.MustCompile(`(?m)^  ([\w-]+)`).FindAllStringSubmatch(list, -1)
		if len(commands) < 4 {
			t.Fatalf("the commands are %q", commands)
		}
		for _, command := range commands {
			if command[1] != "help" && !strings.Contains(m.run(append(parent, command[1], "--help")...), "Examples:") {
				t.Errorf("%s has no example", command[1])
			}
		}
	}
}

func TestTheFinalAddressCanBePastedFromAnotherMachine(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	connect := m.command("tokentray-cli", "connect", "demo", "--no-browser")
	typing, _ := connect.StdinPipe()
	said, _ := connect.StderrPipe()
	p := m.start(connect)
	for lines := bufio.NewScanner(said); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "http") {
			final, err := m.command("curl", "-sS", "-d", "decision=allow", "-o", os.DevNull, "-w", "%{redirect_url}", lines.Text()).Output()
			m.check(err)
			_, _ = io.WriteString(typing, "not it\n"+string(final)+"\n")
		}
	}
	if m.check(p.wait()); !strings.HasPrefix(m.run("token", "Demo"), "demo-access") {
		t.Error("there is no account")
	}
}

func TestExecPassesOnSignals(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("raindrop", "a")
	cmd := m.command("tokentray-cli", "exec", "--env", "T=a", "--", "sh", "-c", `trap "exit 42" TERM; echo ready; while :; do sleep 0.05; done`)
	out, _ := cmd.StdoutPipe()
	p := m.start(cmd)
	_, _ = bufio.NewReader(out).ReadString('\n')
	m.check(p.Process.Signal(syscall.SIGTERM))
	if err := p.wait(); p.ProcessState.ExitCode() != 42 {
		t.Errorf("got %v", err)
	}
}

func TestTheRelayGoesThroughTheProxyToo(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("pulsoid", "a")
	file := m.run("feed", "add", "a", "--bpm-file", filepath.Join(t.TempDir(), "bpm.txt"))
	m.eventually("the file holds the rate", func() bool {
		m.world.Beat(73)
		content, _ := os.ReadFile(file)
		return string(content) == "73"
	})
}
