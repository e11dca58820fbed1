// Package child runs another program, with no shell, and stops it with all that it started: gently, then firmly.
//
// Start at [Run].
package child

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"syscall"
	"time"

	"tokentray/auth/phrase"
)

const (
	pollGap = 25 * time.Millisecond
	// killPatience bounds the wait for killed processes, since one can be stuck in the system.
	killPatience = 2 * time.Second
)

// Program says what to run, and how.
type Program struct {
	// Args is the name or path of a program or a script, and then its arguments. It is not empty.
	Args []string
	// Env holds NAME=value pairs, which are added to this process's own.
	Env []string
	// Dir is the working folder; "" is this process's own.
	Dir string
	// Grace is the time that the program has to end after it is asked to.
	Grace time.Duration
	// Output, if set, gets what the program writes to either stream, until Run returns.
	Output io.Writer
	// Terminal gives the program this process's three streams and its terminal, in place of Output.
	Terminal bool
	// Signals are passed on to the program and its children.
	Signals <-chan os.Signal
}

// Exit says how a program ended.
type Exit struct {
	// Status is the exit status, or, as in a shell, 128 plus the number of the Signal that ended it.
	Status int
	Signal syscall.Signal
	// Stopped is set if Run's context ended first, and Forced if asking was not enough.
	Stopped, Forced bool
}

// Run runs the program to its end. The error, a [phrase.Failure], says why it could not be started.
//
// When ctx ends, the program and its children are stopped, and Run returns once they are gone.
// A program that ends by itself may leave others running: that may be its purpose.
func Run(ctx context.Context, program Program) (Exit, error) {
	if ctx.Err() != nil {
		return Exit{Stopped: true}, nil
	}
	cmd, err := program.Command()
	if err != nil {
		return Exit{}, err
	}
	if program.Terminal {
		cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	} else if program.Output != nil {
		finish, err := pipeOutput(cmd, program.Output)
		if err != nil {
			return Exit{}, program.notStarted(err)
		}
		defer finish()
	}
	family, err := start(cmd, program.Terminal)
	if err != nil {
		return Exit{}, program.notStarted(err)
	}
	defer family.release()

	ended := make(chan Exit, 1)
	go func() { ended <- family.wait() }()
	for {
		select {
		case exit := <-ended:
			return exit, nil
		case signal := <-program.Signals:
			family.signal(signal)
		case <-ctx.Done():
			return program.stop(family, ended), nil
		}
	}
}

// Check reports what Run would refuse, such as a program that is not there, and runs nothing.
func (p Program) Check() error {
	_, err := p.Command()
	return err
}

// Command is for a caller that starts the program in its own way. It heeds only Args, Env and Dir.
func (p Program) Command() (*exec.Cmd, error) {
	words, err := p.Resolve()
	if err != nil {
		return nil, err
	}
	cmd := &exec.Cmd{Path: words[0], Args: words, Dir: p.Dir}
	if len(words) == len(p.Args) {
		cmd.Args = p.Args // With no interpreter, the program sees the name by which it was called.
	}
	cmd.Env = append(cmd.Environ(), p.Env...)
	return cmd, protectArguments(cmd)
}

func (p Program) notStarted(err error) error {
	if pathError, found := errors.AsType[*fs.PathError](err); found && pathError.Op != "chdir" {
		err = pathError.Err
	}
	return phrase.Failure("Could not start the program “{{.Program}}” ({{.Reason}}). Check that it runs without Tokentray.",
		phrase.With{"Program": p.Args[0], "Reason": err.Error()})
}

func (p Program) stop(family *family, ended chan Exit) Exit {
	goneWithin := func(patience time.Duration) bool {
		for deadline := time.Now().Add(patience); len(ended) == 0 || family.alive(); {
			if time.Now().After(deadline) {
				return false
			}
			select {
			case signal := <-p.Signals:
				family.signal(signal)
			case <-time.After(pollGap):
			}
		}
		return true
	}
	family.askToEnd()
	forced := !goneWithin(p.Grace)
	if forced {
		family.kill()
		goneWithin(killPatience)
	}
	exit := <-ended
	exit.Stopped, exit.Forced = true, forced
	return exit
}
