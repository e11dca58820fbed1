package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"tokentray/app/control"
	"tokentray/app/system/child"
)

// cancelOnSignal frees the sign-in's port if the command is told to end. The keeper sees a command go only while it waits.
// If a signal has come, stop ends the command by it.
func (p *program) cancelOnSignal(signIn string) (stop func() error) {
	signals, received := make(chan os.Signal, 1), make(chan syscall.Signal, 1)
	for _, ending := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(ending) {
			signal.Notify(signals, ending)
		}
	}
	go func() {
		defer close(received)
		if number, came := (<-signals).(syscall.Signal); came {
			signal.Stop(signals) // A second one does not wait for the keeper.
			_, _ = control.CancelSignIn.Do(context.WithoutCancel(p.ctx), p.client, signIn)
			received <- number
		}
	}()
	return func() error {
		signal.Stop(signals)
		close(signals)
		if number, came := <-received; came {
			return endLike(child.Exit{Signal: number, Status: 128 + int(number)})
		}
		return nil
	}
}
