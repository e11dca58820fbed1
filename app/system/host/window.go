package host

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/auth/phrase"
)

// The hidden commands by which the keeper starts its own executable in another role.
const (
	WindowCommand = "window"
	OpenGLCommand = "probe-opengl"
)

// NoOpenGL says why there is no window.
const NoOpenGL phrase.Pattern = "There is no window, because this desktop has no OpenGL, as is usual over remote desktop or in a virtual machine. The tray and the commands work. A graphics driver would bring the window back."

// Window is the window's process, which is a child of the keeper.
type Window struct {
	Home string
	// Ended is told how each process has ended, unless that was by [Window.Close], or another has taken its place.
	Ended func(error)

	mu    sync.Mutex
	child *exec.Cmd
	// hasLeft is set once the child has stopped listening. It can take a second more to end.
	hasLeft bool
	closing bool
	failed  atomic.Bool
}

// Running reports whether there is a process.
func (w *Window) Running() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.child != nil
}

// Failed reports whether the last process ended in a fault.
func (w *Window) Failed() bool { return w.failed.Load() }

// Left says that the window has stopped listening, so that the next request needs a new one.
func (w *Window) Left() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.hasLeft = true
}

// Open starts the process, unless one is there to stay. account is the id of one whose trouble it opens on, or empty.
func (w *Window) Open(account string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.child != nil && !w.hasLeft || w.closing {
		return nil
	}
	child := ownCommand(context.Background(), w.Home, WindowCommand, account)
	if err := child.Start(); err != nil {
		return err
	}
	w.child, w.hasLeft = child, false
	go w.await(child)
	return nil
}

func (w *Window) await(child *exec.Cmd) {
	err := child.Wait()
	w.mu.Lock()
	isReplaced, quitting := w.child != child, w.closing
	if !isReplaced {
		w.child = nil
	}
	w.mu.Unlock()
	if !isReplaced && !quitting {
		w.failed.Store(err != nil)
		w.Ended(err)
	}
}

// Close is for quitting. ask tells a window that listens to close; one that is still starting is ended.
func (w *Window) Close(ask func() (heard bool)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.closing = true
	if !ask() && w.child != nil {
		_ = w.child.Process.Kill() // It may have ended.
	}
}

// Fault says why no window can be drawn, if none can.
// It asks a process of its own, because a graphics driver can crash or hang the one that loads it.
func (w *Window) Fault(desktop Desktop) phrase.Text {
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Second)
	defer cancel()
	if ownCommand(ctx, w.Home, OpenGLCommand).Run() == nil {
		return nil
	}
	if err := desktop.CheckDisplay(); err != nil {
		return phrase.Explain(err).Message
	}
	return phrase.Of(NoOpenGL)
}

// ownCommand runs this executable in another role.
func ownCommand(ctx context.Context, home string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, Program(), args...)
	cmd.Env = append(os.Environ(), "TOKENTRAY_HOME="+home)
	return cmd
}
