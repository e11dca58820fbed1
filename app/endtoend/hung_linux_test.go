package endtoend

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
)

// holdRequests makes the stand-ins wait before they answer, until release is called.
func (m *machine) holdRequests() (arrived <-chan struct{}, release func()) {
	came, released := make(chan struct{}), make(chan struct{})
	announce := sync.OnceFunc(func() { close(came) })
	m.world.Change(func(b *standin.Behaviour) {
		b.Intercept = func(http.ResponseWriter, *http.Request) bool {
			announce()
			<-released
			return false
		}
	})
	release = sync.OnceFunc(func() { close(released) })
	m.Cleanup(release)
	return came, release
}

func TestAFrozenKeeperFailsCommandsAndCarriesNoneOutLater(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	keeper := m.startKeeper("tokentray-cli", "serve")
	m.connect("raindrop", "a")
	m.check(keeper.Process.Signal(syscall.SIGSTOP))
	// The signal takes a moment to reach every thread, and only then is the stop reported.
	_, err := syscall.Wait4(keeper.Process.Pid, nil, syscall.WUNTRACED, nil)
	m.check(err)
	var commands sync.WaitGroup
	for _, args := range [][]string{{"token", "a"}, {"rename", "a", "b"}, {"quit"}, {}} {
		commands.Go(func() {
			// A launch that took the keeper for gone would run for ever.
			cmd := m.command("timeout", append([]string{"--signal=KILL", "90", filepath.Join(bin, "tokentray")}, args...)...)
			cmd.Env = append(cmd.Env[:len(cmd.Env):len(cmd.Env)], "WAYLAND_DISPLAY=none") // A second launch gets no further than the keeper.
			if said, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(said), "is not responding") {
				t.Errorf("%q gave %v: %s", args, cmd.ProcessState, said)
			}
		})
	}
	commands.Wait()
	m.check(keeper.Process.Signal(syscall.SIGCONT))
	if _, err := control.Token.Do(t.Context(), m.client, control.TokenRequest{Account: "a"}); err != nil {
		t.Error(err)
	}
}

func TestExecRestartsAProgramThatEndsBeforeTheNewTokenComes(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("raindrop", "a")
	script := m.writeFile("bot.sh", `echo "started $A."; until rm "$0.403" 2> /dev/null; do sleep 0.02; done; echo ending; exit 7`)
	p, said := m.execRestarting("--env", "A=a", "--", "sh", script)
	started := func() string { return fmt.Sprintf("started %s.", m.run("token", "a")) }
	said.next(started())

	arrived, release := m.holdRequests()
	refresh := m.start(m.command("tokentray-cli", "refresh", "a"))
	<-arrived
	m.check(os.WriteFile(script+".403", nil, 0o600))
	said.next("ending")
	release()
	m.check(refresh.wait())
	said.next(started())

	m.check(os.WriteFile(script+".403", nil, 0o600))
	if err := p.wait(); p.ProcessState.ExitCode() != 7 {
		t.Errorf("got %v", err)
	}
	said.holds(2, "started")
}

func TestRefreshWarnsBeforeItSendsATokenThatIsProbablySpent(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	keeper := m.startKeeper("tokentray-cli", "serve")
	m.connect("todoist", "a")
	arrived, release := m.holdRequests()
	m.start(m.command("tokentray-cli", "refresh", "a"))
	<-arrived
	keeper.kill()
	release()

	// The retry is refused, which spares the test the minute of grace.
	requests := make(chan struct{}, 10)
	m.world.Change(func(b *standin.Behaviour) {
		b.Intercept = func(w http.ResponseWriter, request *http.Request) bool {
			if isRefresh := request.Method == http.MethodPost; !isRefresh {
				return false
			}
			requests <- struct{}{}
			http.Error(w, `{"error":"invalid_grant"}`, http.StatusBadRequest)
			return true
		}
	})
	m.eventually("the retry is refused", func() bool { return strings.Contains(m.run("list"), "needs-sign-in") })
	wantRefusal := func(words string, sent int, args ...string) {
		t.Helper()
		cmd := m.command("tokentray-cli", args...)
		if said, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 3 || !strings.Contains(string(said), words) || len(requests) != sent {
			t.Errorf("%q gave %v after %d requests: %s", args, cmd.ProcessState, len(requests), said)
		}
	}
	wantRefusal("reconnect", 1, "check", "a")
	wantRefusal("add --force", 1, "refresh", "a")
	wantRefusal("Todoist revokes all", 2, "refresh", "a", "--force")

	press, screen := m.openShell()
	for answer, sent := range []int{2, 3} {
		press("tokentray-cli refresh a\n")
		screen.next("Todoist revokes all", "[y/N]")
		press([]string{"\n", "y\n"}[answer])
		if screen.next("prompt>"); len(requests) != sent {
			t.Errorf("answer %d made it %d requests", answer, len(requests))
		}
	}
}
