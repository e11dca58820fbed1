package endtoend

import (
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin"
)

// The refreshes run back to back against a provider that answers at once, so nearly every kill lands inside one.
// It runs alone, because it judges a share of time.
func TestKilledDuringRefreshesEveryAccountFileOpens(t *testing.T) {
	kills, lost, refreshes := 15, 0, 0
	if *soak {
		kills = 200
	}
	m := newMachine(t).withPassphrase()
	keeper := m.startKeeper("tokentray", "serve")
	m.connect("pulsoid", "a")
	random, refresh := rand.New(rand.NewPCG(1, 1)), control.RefreshRequest{Account: "a"}
	var refreshing time.Duration
	for range kills {
		var loop sync.WaitGroup
		loop.Go(func() {
			for start := time.Now(); ; refreshes++ {
				if _, err := control.Refresh.Do(t.Context(), m.client, refresh); err != nil {
					refreshing += time.Since(start)
					return
				}
			}
		})
		time.Sleep(time.Duration(random.Int64N(int64(100 * time.Millisecond))))
		keeper.kill()
		loop.Wait()

		keeper = m.startKeeper("tokentray", "serve") // On a stale socket.
		if list, err := control.List.Do(t.Context(), m.client, control.None{}); err != nil || len(list.Accounts) != 1 || len(list.Verdict.Faults()) > 0 {
			t.Fatalf("after a kill: %v, %+v", err, list)
		}
		if _, err := control.Refresh.Do(t.Context(), m.client, refresh); err != nil && strings.Contains(err.Error(), "HTTP 401") {
			lost++
			m.run("reconnect", "a")
		} else {
			m.check(err)
		}
	}
	// The window is about a quarter of a refresh. If the new pair were not saved at once, nearly every kill would lose it.
	if lost > kills/2+3 {
		t.Errorf("%d of %d kills lost the sign-in", lost, kills)
	}
	each := refreshing / time.Duration(max(refreshes, 1))
	t.Logf("%d kills in %d refreshes of %v each: %d fell between the provider's rotation and our write, which makes that window about %v",
		kills, refreshes, each.Round(10*time.Microsecond), lost, (each * time.Duration(lost) / time.Duration(kills)).Round(10*time.Microsecond))
}

func TestEveryWayOfStoppingSavesARefreshInFlight(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("pulsoid", "a")
	m.connect("raindrop", "other")
	m.run("quit")
	for _, signal := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGINT, nil} {
		keeper := m.startKeeper("tokentray-cli", "serve")
		arrived := make(chan struct{})
		m.world.Change(func(b *standin.Behaviour) {
			b.Intercept = func(_ http.ResponseWriter, request *http.Request) bool {
				if isRefresh := request.Method == http.MethodPost; !isRefresh || !strings.HasSuffix(request.Host, "pulsoid.net") {
					return false
				}
				close(arrived)
				// The reply is held until the keeper is stopping, which is when it starts no other refresh.
				for err := error(nil); err == nil; time.Sleep(20 * time.Millisecond) {
					_, err = control.Refresh.Do(t.Context(), m.client, control.RefreshRequest{Account: "other"})
				}
				return false
			}
		})
		refresh := m.start(m.command("tokentray-cli", "refresh", "a"))
		if <-arrived; signal == nil {
			m.run("quit")
		} else {
			m.check(keeper.Process.Signal(signal))
		}
		m.check(keeper.wait())
		m.check(refresh.wait())
		m.world.Change(func(b *standin.Behaviour) { b.Intercept = nil })
		if !m.world.Accepts(m.run("token", "a")) {
			t.Fatalf("%v lost the new token", signal)
		}
		m.run("quit")
	}
}

func TestTwentyCommandsAtOnceStartOneKeeper(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.client.Home = filepath.Join(m.client.Home, strings.Repeat("too long for a socket ", 5))
	m.env = append(m.env, "TOKENTRAY_HOME="+m.client.Home)
	m.withPassphrase().connect("pulsoid", "a")
	m.run("quit")
	var commands []process
	for range 20 {
		commands = append(commands, m.start(m.command("tokentray-cli", "refresh", "a")))
	}
	for _, command := range commands {
		m.check(command.wait())
	}
	m.eventually("one keeper is left", func() bool { return len(m.processes("")) == 1 })
	if leaking := m.processes(standin.Mark); len(leaking) > 0 {
		t.Errorf("a secret is among the arguments of %v", leaking)
	}
}

// asAnotherUser opens the way to the folder, so that only Tokentray's own checks are left.
func (m *machine) asAnotherUser(cmd *exec.Cmd) (string, error) {
	if os.Geteuid() != 0 {
		standin.SkipForLack(m.T, "only root can be another user")
	}
	for path := m.client.Home; path != os.TempDir(); path = filepath.Dir(path) {
		m.check(os.Chmod(path, 0o755))
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestAnotherUserCanNeitherUseTheSocketNorPoseAsTheKeeper(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	m.connect("pulsoid", "a")
	socket := filepath.Join(m.client.Home, "keeper.sock")
	m.check(os.Chmod(socket, 0o777))
	ask := func() *exec.Cmd {
		return m.command("curl", "-sS", "--unix-socket", socket, "-d", `{"account":"a"}`, "http://localhost/v1/token")
	}
	if out, _ := ask().Output(); !strings.Contains(string(out), standin.Mark) {
		t.Fatalf("the owner got %q", out)
	}
	if out, err := m.asAnotherUser(ask()); err == nil || strings.Contains(out, standin.Mark) {
		t.Errorf("another user got %q", out)
	}
	// To that user, our keeper is the impostor.
	if out, err := m.asAnotherUser(m.command("tokentray-cli", "list")); err == nil || !strings.Contains(out, "Another user's program") {
		t.Errorf("got %q", out)
	}
}

func TestAReadOnlyFolderIsNamedAsTheCause(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	if out, err := m.asAnotherUser(m.command("tokentray-cli", "list")); err == nil || !strings.Contains(out, "read-only") {
		t.Errorf("got %q", out)
	}
}

func TestAKillEmptiesAHeartRateFileAndLeavesOtherTextAlone(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	keeper := m.startKeeper("tokentray-cli", "serve")
	m.connect("pulsoid", "a")
	ours := m.run("feed", "add", "a", "--bpm-file", filepath.Join(t.TempDir(), "bpm.txt"))
	edited := m.run("feed", "add", "a", "--bpm-file", filepath.Join(t.TempDir(), "bpm.txt"))
	m.eventually("both have the heart rate", func() bool {
		m.world.Beat(87)
		return fileText(ours) == "87" && fileText(edited) == "87"
	})
	m.check(os.WriteFile(edited, []byte("Hi"), 0o600))
	keeper.kill()
	m.eventually("nothing is left running", func() bool { return len(m.processes("")) == 0 })
	if fileText(ours) != "" || fileText(edited) != "Hi" {
		t.Errorf("the files hold %q and %q", fileText(ours), fileText(edited))
	}
}
