//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"tokentray/app/system/child"
)

// stopSignals stop the program for good: gently, then firmly.
func stopSignals() []os.Signal { return []os.Signal{syscall.SIGTERM} }

// relayedSignals are the program's own to act on. SIGHUP tells many a program to read its settings again.
func relayedSignals() (ending, others []os.Signal) {
	return []os.Signal{syscall.SIGINT, syscall.SIGQUIT},
		[]os.Signal{syscall.SIGHUP, syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGWINCH}
}

// endLike ends this command as the program ended. A shell leaves a script only if Ctrl+C has killed its command,
// and a service manager takes a death by SIGTERM, but not the status 143, for a clean stop.
func endLike(exit child.Exit) error {
	if exit.Signal == syscall.SIGINT || exit.Signal == syscall.SIGTERM || exit.Signal == syscall.SIGHUP {
		signal.Reset(exit.Signal)
		_ = syscall.Kill(os.Getpid(), exit.Signal) // Otherwise the status says it.
		time.Sleep(time.Second)                    // It may reach another thread first.
	}
	return exitStatus(exit.Status)
}
