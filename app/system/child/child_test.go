package child

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const (
	roleVariable    = "CHILD_TEST_ROLE"
	addressVariable = "CHILD_TEST_ADDRESS"
	patience        = time.Minute
)

var underWine bool

func needSignals(t *testing.T) {
	t.Helper()
	if underWine {
		t.Skip("Wine 8 delivers no Ctrl+Break")
	}
}

// TestMain lets the test executable play the programs that are run.
func TestMain(m *testing.M) {
	role, next, _ := strings.Cut(os.Getenv(roleVariable), ",")
	if role == "" {
		os.Exit(m.Run())
	}
	if next != "" {
		self, _ := os.Executable()
		cmd := exec.Command(self)
		cmd.Env, cmd.Stdout = append(os.Environ(), roleVariable+"="+next), os.Stdout
		if cmd.Start() != nil {
			os.Exit(99)
		}
	}
	if role == "echo" {
		fmt.Printf("%q %s\n", os.Args[1:], os.Getenv("GIVEN"))
		fmt.Fprintln(os.Stderr, "complaint")
		os.Exit(7)
	}
	playServer(role)
}

// playServer holds a connection to the test for as long as it lives, and tells of its signals there.
func playServer(role string) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	conn, err := net.Dial("tcp", os.Getenv(addressVariable))
	if err != nil {
		os.Exit(99)
	}
	go func() {
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			fmt.Println(lines.Text())
			fmt.Fprintln(conn, lines.Text())
		}
		os.Exit(98) // The test is over.
	}()
	for range signals {
		fmt.Fprintln(conn, "asked")
		if role == "polite" {
			os.Exit(5)
		}
	}
}

func playing(t *testing.T, roles string, args ...string) Program {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Program{Args: append([]string{self}, args...), Env: []string{roleVariable + "=" + roles}, Grace: patience}
}

// running starts the program, and returns once so many servers are up. finish waits for Run.
func running(t *testing.T, ctx context.Context, program Program, servers int) (conns []net.Conn, finish func() Exit) {
	t.Helper()
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	_ = listener.SetDeadline(time.Now().Add(patience))
	program.Env = append(program.Env, addressVariable+"="+listener.Addr().String())
	ended := make(chan Exit, 1)
	go func() {
		exit, err := Run(ctx, program)
		if err != nil {
			t.Error(err)
		}
		ended <- exit
	}()
	for range servers {
		conn, err := listener.Accept()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		_ = conn.SetDeadline(time.Now().Add(patience))
		conns = append(conns, conn)
	}
	return conns, func() (exit Exit) {
		select {
		case exit = <-ended:
		case <-time.After(2 * patience):
			t.Fatal("the program never ended")
		}
		return exit
	}
}

// lastWords returns what a server said before it ended.
func lastWords(t *testing.T, conn net.Conn) string {
	t.Helper()
	said, err := io.ReadAll(conn)
	if os.IsTimeout(err) {
		t.Error("a process is still running")
	}
	return string(said)
}

func TestArgumentsAndVariablesArriveAsGiven(t *testing.T) {
	var output strings.Builder
	args := []string{"two words", "$GIVEN", "%GIVEN%", `a"b`, "&", ""}
	program := playing(t, "echo", args...)
	program.Env, program.Output = append(program.Env, "GIVEN=new"), &output
	t.Setenv("GIVEN", "old")
	exit, err := Run(t.Context(), program)
	want := fmt.Sprintf("%q new\ncomplaint\n", args)
	if err != nil || exit != (Exit{Status: 7}) || output.String() != want {
		t.Errorf("got %+v, %v and %q; want status 7 and %q", exit, err, output.String(), want)
	}
}

func TestAProgramThatCannotRunIsExplained(t *testing.T) {
	t.Parallel()
	junk := filepath.Join(t.TempDir(), "junk.exe")
	if err := os.WriteFile(junk, []byte("no program\x00"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"no-such-program": "Could not find", junk: "Could not start"} {
		if _, err := Run(t.Context(), Program{Args: []string{name}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestAProgramAndItsChildAreAskedToEnd(t *testing.T) {
	t.Parallel()
	needSignals(t)
	ctx, stop := context.WithCancel(t.Context())
	conns, finish := running(t, ctx, playing(t, "polite,polite"), 2)
	stop()
	if exit := finish(); exit != (Exit{Status: 5, Stopped: true}) {
		t.Errorf("got %+v", exit)
	}
	for _, conn := range conns {
		if said := lastWords(t, conn); said != "asked\n" {
			t.Errorf("it said %q", said)
		}
	}
}

func TestWhatDoesNotEndIsKilled(t *testing.T) {
	t.Parallel()
	for _, roles := range []string{"stubborn,stubborn", "polite,stubborn"} {
		ctx, stop := context.WithCancel(t.Context())
		program := playing(t, roles)
		program.Grace = 200 * time.Millisecond
		conns, finish := running(t, ctx, program, 2)
		stop()
		if exit := finish(); !exit.Stopped || !exit.Forced {
			t.Errorf("%s: got %+v", roles, exit)
		}
		for _, conn := range conns {
			lastWords(t, conn)
		}
	}
}

func TestSignalsArePassedOn(t *testing.T) {
	t.Parallel()
	needSignals(t)
	signals := make(chan os.Signal, 1)
	program := playing(t, "polite")
	program.Signals = signals
	_, finish := running(t, t.Context(), program, 1)
	signals <- os.Interrupt
	if exit := finish(); exit != (Exit{Status: 5}) {
		t.Errorf("got %+v", exit)
	}
}

func TestWhatAProgramLeavesRunningGoesOnAndCanWrite(t *testing.T) {
	t.Parallel()
	var output strings.Builder
	program := playing(t, "echo,polite")
	program.Output = &output
	conns, finish := running(t, t.Context(), program, 1)
	finish()
	fmt.Fprintln(conns[0], "later")
	reply, err := bufio.NewReader(conns[0]).ReadString('\n')
	if reply != "later\n" || strings.Contains(output.String(), "later") {
		t.Errorf("got %q and %v, with the output %q", reply, err, output.String())
	}
}
