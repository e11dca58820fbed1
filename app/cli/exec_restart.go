package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"tokentray/app/system/child"
)

// restartGrace is how long a program has to end after it is asked to.
const restartGrace = 10 * time.Second

// runRestarting runs the program anew with each new token, until it ends by itself or this command is told to stop.
func (p *program) runRestarting(wanted []tokenVariable, args []string) error {
	bot := child.Program{Args: args, Grace: restartGrace, Terminal: true}
	if err := bot.Check(); err != nil {
		return err
	}
	tokens, err := p.newTokenFollower(wanted)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(p.ctx, stopSignals()...)
	defer stop()
	go tokens.follow(ctx)
	relay := relaySignals()
	bot.Signals = relay.out

	for {
		run, env := tokens.untilChanged(ctx)
		bot.Env = env
		exit, err := child.Run(run, bot)
		if err != nil {
			return err
		}
		if exit.Forced {
			tell("%s did not end within %s, so it was forced to stop.", args[0], span(restartGrace))
		}
		mayGoOn := func() bool { return ctx.Err() == nil && exit.Signal != syscall.SIGINT && !relay.askedToEndLately() }
		if !exit.Stopped && mayGoOn() {
			// A program can learn that its token has ended sooner than the keeper does.
			relay.unlessAskedToEnd(run, tokens.settle)
		}
		if run.Err() == nil || !mayGoOn() {
			return endLike(exit)
		}
		tell("Starting %s again, with the new token.", args[0])
	}
}

// tell is say for lines that stand among those of another program.
func tell(format string, args ...any) { say("tokentray: "+format, args...) }

// signalRelay passes signals on, and remembers the last that usually ends a program.
type signalRelay struct {
	out        chan os.Signal
	askedToEnd atomic.Pointer[time.Time]
}

func relaySignals() *signalRelay {
	ending, others := relayedSignals()
	in := make(chan os.Signal, 8)
	for _, relayed := range slices.Concat(ending, others) {
		if !signal.Ignored(relayed) { // Under nohup the program must inherit that, too.
			signal.Notify(in, relayed)
		}
	}
	relay := &signalRelay{out: make(chan os.Signal)}
	go func() {
		for received := range in {
			if slices.Contains(ending, received) {
				relay.askedToEnd.Store(new(time.Now()))
			}
			relay.out <- received
		}
	}()
	return relay
}

// unlessAskedToEnd waits for work, and stands in for the program that the signals would go to.
func (r *signalRelay) unlessAskedToEnd(ctx context.Context, work func(context.Context)) {
	var working sync.WaitGroup
	defer working.Wait()
	ctx, done := context.WithCancel(ctx)
	defer done()
	working.Go(func() {
		defer done()
		work(ctx)
	})
	for ctx.Err() == nil && !r.askedToEndLately() {
		select {
		case <-ctx.Done():
		case <-r.out:
		}
	}
}

// askedToEndLately keeps a new token from bringing back a program that was on its way out.
func (r *signalRelay) askedToEndLately() bool {
	at := r.askedToEnd.Load()
	return at != nil && time.Since(*at) < 2*restartGrace
}
