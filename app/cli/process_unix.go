//go:build unix

package cli

import (
	"os"
	"syscall"
)

// detached lets a keeper outlive the terminal that started it.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// become replaces this process, so signals and the exit status need no passing on.
func become(path string, args []string) error {
	return errorf("%q could not be started: %v.", args[0], syscall.Exec(path, args, os.Environ()))
}
