package cli

import (
	"os"
	"syscall"

	"tokentray/app/system/child"
)

// stopSignals stop the program for good: gently, then firmly. They are Ctrl+C, and the console being closed.
func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }

// relayedSignals are none, since Windows has no others.
func relayedSignals() (ending, others []os.Signal) { return nil, nil }

func endLike(exit child.Exit) error { return exitStatus(exit.Status) }
