package running

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestALauncherIsNoticedWhenItBecomesTheProgramAndForgottenWhenItEnds(t *testing.T) {
	name := fmt.Sprint("studio ", os.Getpid(), " with a long name")
	program := filepath.Join(t.TempDir(), name)
	launcher := exec.Command("sh", "-c", `ln -s /bin/sh "$0"; read go; exec "$0" -c 'echo started; read stop'`, program)
	orders, _ := launcher.StdinPipe()
	said, _ := launcher.StdoutPipe()
	if err := launcher.Start(); err != nil {
		t.Fatal(err)
	}
	defer launcher.Wait() //nolint:errcheck // It ends by failing to read.
	defer orders.Close()
	var polled list
	noticed := func() (found bool) {
		for range rereadEvery {
			found = polled.has(programs{name}, !afresh)
		}
		return found
	}
	if noticed() {
		t.Error("it is noticed before it runs")
	}
	fmt.Fprintln(orders)
	if bufio.NewScanner(said).Scan(); !new(list).has(programs{name}, afresh) || !noticed() {
		t.Error("it is not noticed")
	}
	orders.Close()
	if err := unix.Waitid(unix.P_PID, launcher.Process.Pid, nil, unix.WEXITED|unix.WNOWAIT, nil); err != nil || polled.has(programs{name}, !afresh) {
		t.Errorf("it counts after its end (%v)", err)
	}
}
