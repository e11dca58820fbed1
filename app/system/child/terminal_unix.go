//go:build unix

package child

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// suspensionDelay is long enough for a signal that we send ourselves to arrive.
const suspensionDelay = 100 * time.Millisecond

// terminal lends this process's terminal to a program in another process group, as a shell does.
// Only the group in the foreground can read from it, and only that group gets Ctrl+C and Ctrl+Z.
type terminal struct {
	fd int
	// modes are those from before the program had it. They are nil until then.
	modes *term.State
}

func openTerminal() *terminal {
	fd, err := unix.Open("/dev/tty", unix.O_RDWR|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	return &terminal{fd: fd}
}

func (t *terminal) heldBy(group int) bool {
	holder, err := unix.IoctlGetInt(t.fd, unix.TIOCGPGRP)
	return err == nil && holder == group
}

func (t *terminal) giveTo(group int) {
	_ = unix.IoctlSetPointerInt(t.fd, unix.TIOCSPGRP, group) // The terminal may have closed.
}

func (t *terminal) rememberModes() {
	if t.modes == nil {
		t.modes, _ = term.GetState(t.fd) // With none, none are restored.
	}
}

// start lends the terminal at once if it is the program's input. Otherwise the script that started us keeps it
// until the program reaches for it.
func (t *terminal) start(cmd *exec.Cmd) error {
	if t.heldBy(syscall.Getpgrp()) && term.IsTerminal(int(os.Stdin.Fd())) {
		t.rememberModes()
		cmd.SysProcAttr.Foreground, cmd.SysProcAttr.Ctty = true, t.fd
	}
	// SIGTTOU would suspend us for using the terminal while it is lent. The program must not inherit that it is ignored.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGTTOU)
	err := cmd.Start()
	signal.Ignore(syscall.SIGTTOU)
	if err != nil {
		if cmd.SysProcAttr.Foreground {
			t.giveTo(syscall.Getpgrp())
		}
		unix.Close(t.fd)
	}
	return err
}

// followSuspension returns when a group that was suspended may go on. The shell watches only us, so we are suspended
// with it, unless all that it wants is a terminal that we can lend.
func (t *terminal) followSuspension(group int, cause syscall.Signal) {
	ours := syscall.Getpgrp()
	if cause == syscall.SIGTSTP || !t.heldBy(ours) {
		if t.heldBy(group) {
			t.giveTo(ours)
		}
		_ = syscall.Kill(0, syscall.SIGTSTP) // With no shell to resume us, the system drops it.
		time.Sleep(suspensionDelay)
	}
	if t.heldBy(ours) {
		t.rememberModes()
		t.giveTo(group)
	}
}

// close takes the terminal back, in the state in which it was lent: a program that is stopped does not tidy up.
// If Ctrl+C ended the program, the script or pipeline that we are part of gets it too, as it would have.
func (t *terminal) close(group int, interrupted bool) {
	if t.heldBy(group) {
		t.giveTo(syscall.Getpgrp())
		if t.modes != nil {
			_ = term.Restore(t.fd, t.modes) // The terminal may have closed.
		}
		if interrupted {
			_ = syscall.Kill(0, syscall.SIGINT) // Our own group is always there.
		}
	}
	unix.Close(t.fd)
}
