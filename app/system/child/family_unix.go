//go:build unix

package child

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// family is a program and all that it starts: a process group.
type family struct {
	leader *os.Process
	// terminal is nil unless there is one and the program may use it.
	terminal *terminal
	// weInterrupted and diedOfInterrupt together tell Ctrl+C from a signal that was passed on.
	weInterrupted, diedOfInterrupt bool
}

// protectArguments has nothing to do, since arguments arrive as they are.
func protectArguments(*exec.Cmd) error { return nil }

func start(cmd *exec.Cmd, withTerminal bool) (f *family, err error) {
	f = &family{}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: withTerminal, Setsid: !withTerminal}
	if withTerminal {
		f.terminal = openTerminal()
	}
	if f.terminal == nil {
		err = cmd.Start()
	} else {
		err = f.terminal.start(cmd)
	}
	f.leader = cmd.Process
	return f, err
}

// wait is not os/exec's, which does not tell of a program that is suspended.
func (f *family) wait() Exit {
	for {
		var status syscall.WaitStatus
		_, err := syscall.Wait4(f.leader.Pid, &status, syscall.WUNTRACED, nil)
		switch {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return Exit{Status: 1}
		case status.Exited():
			return Exit{Status: status.ExitStatus()}
		case status.Signaled():
			f.diedOfInterrupt = status.Signal() == syscall.SIGINT
			return Exit{Status: 128 + int(status.Signal()), Signal: status.Signal()}
		case f.terminal != nil && status.Stopped() && status.StopSignal() != syscall.SIGSTOP:
			f.terminal.followSuspension(f.leader.Pid, status.StopSignal())
			f.send(syscall.SIGCONT)
		}
	}
}

func (f *family) signal(signal os.Signal) {
	if number, known := signal.(syscall.Signal); known {
		f.weInterrupted = f.weInterrupted || number == syscall.SIGINT
		f.send(number)
	}
}

func (f *family) send(signal syscall.Signal) { _ = syscall.Kill(-f.leader.Pid, signal) } // All may have ended.

func (f *family) askToEnd() {
	f.send(syscall.SIGTERM)
	f.send(syscall.SIGCONT) // A suspended process acts on nothing.
}

func (f *family) kill() { f.send(syscall.SIGKILL) }

// alive reports whether any is left, once wait has returned.
func (f *family) alive() bool {
	// As a container's first process we inherit the orphans, which stay listed until they are collected.
	_, _ = syscall.Wait4(-f.leader.Pid, nil, syscall.WNOHANG, nil)
	return syscall.Kill(-f.leader.Pid, 0) == nil && !onlyZombies(f.leader.Pid)
}

// onlyZombies reports whether a group's members have all ended, and only wait to be collected. In a container they can
// wait for ever. It takes Linux's /proc to tell.
func onlyZombies(group int) (found bool) {
	const state, groupID, threads = 0, 2, 17       // The fields after the name.
	files, _ := filepath.Glob("/proc/[0-9]*/stat") // The pattern is valid.
	for _, file := range files {
		stat, _ := os.ReadFile(file) // The process may have gone.
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) <= threads || fields[groupID] != strconv.Itoa(group) {
			continue
		}
		if fields[state] != "Z" || fields[threads] != "1" {
			return false
		}
		found = true
	}
	return found
}

func (f *family) release() {
	if f.terminal != nil {
		f.terminal.close(f.leader.Pid, f.diedOfInterrupt && !f.weInterrupted)
	}
	_ = f.leader.Release() // It only frees a handle.
}
