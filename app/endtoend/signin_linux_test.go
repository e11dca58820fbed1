package endtoend

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"tokentray/app/standin"
	"tokentray/auth"
)

func TestTheDoctorFailsUntilTheProxyGetsItsPassword(t *testing.T) {
	t.Parallel()
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Proxy-Authorization") != "Basic "+base64.StdEncoding.EncodeToString([]byte("jo:Winter#26")) {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		w.WriteHeader(http.StatusBadGateway)
	}))
	defer proxy.Close()
	for password, want := range map[string]string{"Winter#26": "FAULT  Proxy", "Winter25": "FAULT  Proxy", "Winter%2326": "ok     Proxy"} {
		m, host := newMachine(t).withPassphrase(), proxy.Listener.Addr().String()
		m.env = append(m.env, "HTTPS_PROXY=http://jo:"+password+"@"+host)
		out, _ := m.command("tokentray-cli", "doctor").CombinedOutput() // Other checks can fail too.
		if text := string(out); !strings.Contains(text, want) || !strings.Contains(text, host) || strings.Contains(text, "Winter") {
			t.Errorf("%s gave %s", password, text)
		}
	}
}

func TestAConnectThatIsEndedAsItPrintsItsAddressFreesThePort(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	redirect := fmt.Sprintf("http://127.0.0.1:%d/callback", standin.ReservePort(t))
	for _, ending := range slices.Repeat([]syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}, 5) {
		cmd := m.command("tokentray-cli", "connect", "demo", "--no-browser", "--redirect-uri", redirect)
		said, err := cmd.StderrPipe()
		m.check(err)
		connect := m.start(cmd)
		for lines := bufio.NewScanner(said); !strings.HasPrefix(lines.Text(), "Sign in at"); {
			if !lines.Scan() {
				t.Fatal("it gave no address")
			}
		}
		m.check(cmd.Process.Signal(ending))
		_ = connect.wait() // Its state tells.
		if got := cmd.ProcessState.Sys().(syscall.WaitStatus).Signal(); got != ending {
			t.Errorf("%v ended it with %v", ending, cmd.ProcessState)
		}
		_, portBusy := auth.ChooseRedirect(redirect)
		m.check(portBusy)
	}
}

func TestShowListsEveryPermission(t *testing.T) {
	t.Parallel()
	m := newMachine(t).withPassphrase()
	var scopes []string
	for i := range 20 {
		scopes = append(scopes, fmt.Sprint("moderator:manage:things:", i))
	}
	m.run("connect", "https://acme.example", "--name", "bot", "--scope", strings.Join(scopes, " "))
	if shown := m.run("show", "bot"); !strings.Contains(shown, strings.Join(scopes, " ")) {
		t.Errorf("got %s", shown)
	}
}

// With --no-browser the command is already waiting for a pasted address, which must not swallow the answer.
func TestATerminalIsAskedBeforeSomeoneElseTakesAnAccount(t *testing.T) {
	t.Parallel()
	standin.NeedTool(t, "script")
	m := newMachine(t).withPassphrase()
	m.connect("kick", "a")
	m.world.Change(func(b *standin.Behaviour) { b.UserID = "42" })
	terminal := m.command("script", "-qec", "tokentray-cli reconnect a --choose-account --no-browser", os.DevNull)
	keyboard, _ := terminal.StdinPipe()
	screen, _ := terminal.StdoutPipe()
	m.start(terminal)
	for words := bufio.NewScanner(screen); words.Scan(); {
		switch line := words.Text(); {
		case strings.HasPrefix(line, "http"):
			m.check(m.command("sh", "-c", `$BROWSER "$0"`, line).Run())
		case strings.Contains(line, "If you continue"):
			fmt.Fprintln(keyboard, "y")
		}
	}
	if shown := m.run("show", "a", "--json"); !strings.Contains(shown, `"user_id": "42"`) {
		t.Errorf("got %s", shown)
	}
}
