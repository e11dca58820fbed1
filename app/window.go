package app

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// The hidden commands by which the keeper starts its own executable in another role.
const (
	WindowCommand = "window"
	OpenGLCommand = "probe-opengl"
)

// NoOpenGL says why there is no window.
const NoOpenGL phrase.Pattern = "There is no window, because this desktop has no OpenGL, as is usual over remote desktop or in a virtual machine. The tray and the commands work. A graphics driver would bring the window back."

// window is the keeper's child process.
type window struct {
	mu      sync.Mutex
	child   *exec.Cmd
	closing bool
	failed  atomic.Bool
}

func (w *window) running() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.child != nil
}

// ShowWindow raises the window, or opens it. It reports false if this keeper cannot open one.
func (s *Server) ShowWindow(request control.ShowRequest) bool {
	host.PassForeground()
	s.reminders.cancelAll()
	if s.watchers.sendToWindows(control.Event{Show: &request}) {
		return true
	}
	if !s.options.HasTray {
		return false
	}
	s.window.mu.Lock()
	defer s.window.mu.Unlock()
	if s.window.child != nil || s.window.closing {
		return true
	}
	child := s.ownCommand(context.Background(), WindowCommand, request.Mend)
	if err := child.Start(); err != nil {
		s.log.Error("the window did not start", "reason", err)
		return false
	}
	s.window.child = child
	go s.awaitWindow(child)
	return true
}

// ShowWindowAtLaunch opens the window once it would not cover the keyring's prompt.
func (s *Server) ShowWindowAtLaunch(ctx context.Context) {
	s.vault.AwaitPrompt(ctx)
	if ctx.Err() == nil {
		s.ShowWindow(control.ShowRequest{})
	}
}

func (s *Server) awaitWindow(child *exec.Cmd) {
	err := child.Wait()
	s.window.mu.Lock()
	s.window.child = nil
	quitting := s.window.closing
	s.window.mu.Unlock()
	if !quitting {
		s.windowEnded(err)
	}
}

// closeWindow asks a window that listens, and ends one that is still starting.
func (s *Server) closeWindow() {
	s.window.mu.Lock()
	defer s.window.mu.Unlock()
	s.window.closing = true
	if !s.watchers.sendToWindows(control.Event{Quit: true}) && s.window.child != nil {
		_ = s.window.child.Process.Kill() // It may have ended.
	}
}

// ownCommand runs this executable in another role.
func (s *Server) ownCommand(ctx context.Context, args ...string) *exec.Cmd {
	program, _ := os.Executable() // With no name, starting it fails and is reported.
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = append(os.Environ(), "TOKENTRAY_HOME="+s.options.Home)
	return cmd
}

func (s *Server) windowEnded(err error) {
	shrinkSoon()
	s.window.failed.Store(err != nil)
	if err == nil {
		s.reminders.cancelAll()
		s.explainTrayOnce()
		return
	}
	text := s.windowFault()
	if text == nil {
		text = phrase.Of("The window closed unexpectedly. Your accounts are still connected. Open it again from the tray.")
	}
	s.log.Error("the window failed", "reason", err, "advice", text.String())
	fmt.Fprintln(os.Stderr, text)
	s.notifyAlways("Tokentray", text)
}

func (s *Server) explainTrayOnce() {
	if s.settings.Get().ToldOfTray {
		return
	}
	text := phrase.Of("It stays in the tray, and keeps your accounts signed in. To stop it, choose Quit there.")
	if !s.options.Desktop.HasTrayHost() {
		text = phrase.Of("It keeps your accounts signed in. This desktop has no tray, so start Tokentray again to open the window.")
	}
	s.notifyAlways(s.options.Translate(phrase.Of("Tokentray is still running")), text)
	_ = s.settings.Note(func(v *settings.Values) { v.ToldOfTray = true }) // At worst it is said again.
}

// windowFault says why no window can be drawn, if none can.
func (s *Server) windowFault() phrase.Text {
	if s.hasOpenGL() {
		return nil
	}
	if err := s.options.Desktop.CheckDisplay(); err != nil {
		return phrase.Explain(err).Message
	}
	return phrase.Of(NoOpenGL)
}

// hasOpenGL asks a process of its own, because a graphics driver can crash or hang the one that loads it.
func (s *Server) hasOpenGL() bool {
	ctx, cancel := context.WithTimeout(context.Background(), 15*time.Second)
	defer cancel()
	return s.ownCommand(ctx, OpenGLCommand).Run() == nil
}
