package endtoend

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"filippo.io/age"

	"tokentray/app/control"
	"tokentray/app/standin"
)

var soak = flag.Bool("soak", false, "kill the keeper 200 times")

// bin holds both executables. Every user can run them.
var bin string

func TestMain(m *testing.M) {
	// Under nohup or in the background these are ignored, which every program that the tests start would inherit.
	for _, ending := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(ending) {
			signal.Notify(make(chan os.Signal, 1), ending)
		}
	}
	var err error
	if bin, err = os.MkdirTemp("", "tokentray bin "); err != nil || os.Chmod(bin, 0o755) != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(bin)
	for name, cgo := range map[string]string{"tokentray": "1", "tokentray-cli": "0"} {
		// The place and the flags are the Makefile's, so Go links nothing that is up to date.
		built := filepath.Join("..", "..", "bin", name)
		build := exec.Command("go", "build", "-ldflags=-s -w", "-tags="+map[string]string{"0": "nogui"}[cgo], "-o", built, "tokentray")
		build.Env = append(os.Environ(), "CGO_ENABLED="+cgo)
		for _, step := range []*exec.Cmd{build, exec.Command("install", "-m", "755", built, bin)} {
			if out, err := step.CombinedOutput(); err != nil {
				log.Fatalf("%v\n%s", err, out)
			}
		}
	}
	m.Run()
}

const passphrase = standin.Mark + " passphrase"

// machine is one user's computer, whose only network is the stand-ins.
type machine struct {
	*testing.T
	world  *standin.World
	client control.Client
	env    []string
}

func newMachine(t *testing.T) *machine {
	standin.NeedTool(t, "curl")
	root := t.TempDir()
	m := &machine{T: t, world: standin.New(), client: control.Client{Home: filepath.Join(root, "my tokens")}}
	proxy, certificate := m.world.Proxy()
	m.check(os.WriteFile(filepath.Join(root, "ca.pem"), certificate, 0o644))
	// Streaming software on this computer must not change what a test sees.
	m.check(os.Mkdir(m.client.Home, 0o700))
	m.check(os.WriteFile(m.settingsFile(), []byte(`{"streaming": "off"}`), 0o600))
	m.env = []string{
		"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + root, "XDG_RUNTIME_DIR=" + root, "TOKENTRAY_HOME=" + m.client.Home,
		"DBUS_SESSION_BUS_ADDRESS=unix:path=" + filepath.Join(root, "bus"),
		"HTTPS_PROXY=" + proxy, "NO_PROXY=127.0.0.1,localhost", "SSL_CERT_FILE=" + filepath.Join(root, "ca.pem"),
		"BROWSER=curl -sSL --cacert " + filepath.Join(root, "ca.pem"),
		fmt.Sprint("PORT=", standin.ReservePort(t)),
	}
	t.Cleanup(func() {
		_ = m.command("tokentray-cli", "quit").Run() // It may have stopped already.
		// The window outlives the keeper by a moment, and writes to its home folder on closing.
		for deadline := time.Now().Add(10 * time.Second); len(m.processes("")) > 0 && time.Now().Before(deadline); {
			time.Sleep(20 * time.Millisecond)
		}
		m.world.Close()
	})
	return m
}

func (m *machine) settingsFile() string { return filepath.Join(m.client.Home, "settings.json") }

func (m *machine) check(err error) {
	m.Helper()
	if err != nil {
		m.Fatal(err)
	}
}

func (m *machine) writeFile(name, content string) (path string) {
	m.Helper()
	path = filepath.Join(m.TempDir(), name)
	m.check(os.WriteFile(path, []byte(content), 0o600))
	return path
}

// withPassphrase gives the folder a key that unwraps quickly, since these tests start many keepers.
func (m *machine) withPassphrase() *machine {
	key, _ := age.GenerateX25519Identity()
	recipient, _ := age.NewScryptRecipient(passphrase)
	recipient.SetWorkFactor(8)
	var sealed bytes.Buffer
	w, _ := age.Encrypt(&sealed, recipient)
	fmt.Fprintf(w, `{"format":1,"data":%q}`, key)
	w.Close()
	m.check(os.MkdirAll(m.client.Home, 0o700))
	m.check(os.WriteFile(filepath.Join(m.client.Home, "key.age"), sealed.Bytes(), 0o600))
	m.env = append(m.env, "TOKENTRAY_PASSPHRASE="+passphrase)
	return m
}

func (m *machine) command(program string, args ...string) *exec.Cmd {
	if strings.HasPrefix(program, "tokentray") {
		program = filepath.Join(bin, program)
	}
	cmd := exec.Command(program, args...)
	cmd.Env = m.env
	return cmd
}

func (m *machine) run(args ...string) string {
	m.Helper()
	var complaint strings.Builder
	cmd := m.command("tokentray-cli", args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(standin.ClientSecret), &complaint
	out, err := cmd.Output()
	if err != nil {
		m.Fatalf("%s: %v: %s", args, err, &complaint)
	}
	return strings.TrimSpace(string(out))
}

func (m *machine) connect(provider, name string) {
	m.Helper()
	m.run("connect", provider, "--name", name, "--client-id", standin.ClientID, "--client-secret-stdin", "--redirect-uri", "http://localhost:0/callback")
}

// process is one that the test started, and ends.
type process struct {
	*exec.Cmd
	wait func() error
}

func (m *machine) start(cmd *exec.Cmd) process {
	m.Helper()
	m.check(cmd.Start())
	p := process{cmd, sync.OnceValue(cmd.Wait)}
	m.Cleanup(p.kill)
	return p
}

func (p process) kill() {
	_ = p.Process.Kill() // It may have ended.
	_ = p.wait()
}

func (m *machine) startKeeper(program string, args ...string) process {
	m.Helper()
	p := m.start(m.command(program, args...))
	m.eventually("the keeper answers", func() bool {
		_, err := control.Status.Do(m.Context(), m.client, control.None{})
		return err == nil
	})
	return p
}

func (m *machine) eventually(what string, holds func() bool) {
	m.Helper()
	for deadline := time.Now().Add(90 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			m.Fatal("this never came true:", what)
		}
	}
}

// processes returns the ids of this machine's own Tokentray processes whose arguments hold the word.
func (m *machine) processes(word string) (ids []int) {
	folders, _ := filepath.Glob("/proc/[0-9]*")
	for _, folder := range folders {
		if program, _ := os.Readlink(folder + "/exe"); filepath.Dir(program) != bin {
			continue
		}
		arguments, _ := os.ReadFile(folder + "/cmdline")
		environment, _ := os.ReadFile(folder + "/environ")
		if bytes.Contains(environment, []byte("TOKENTRAY_HOME="+m.client.Home+"\x00")) && bytes.Contains(arguments, []byte(word)) {
			id, _ := strconv.Atoi(filepath.Base(folder))
			ids = append(ids, id)
		}
	}
	return ids
}
