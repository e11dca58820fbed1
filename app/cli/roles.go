package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
	"github.com/spf13/cobra"

	"tokentray/app"
	"tokentray/app/control"
	"tokentray/app/store/folder"
	"tokentray/app/system/host"
	"tokentray/app/system/running"
	"tokentray/auth/phrase"
)

func (p *program) open(withTray, replaceable bool) (*app.Server, error) {
	if runtime.GOOS == "darwin" {
		os.Setenv("PATH", host.WithHomebrew(os.Getenv("PATH"))) // For the programs of command feeds.
	}
	options := app.Options{
		Home: p.client.Home, Version: p.Version, Passphrase: p.passphrase, Desktop: p.Desktop,
		HasWindow: p.GUI != nil, HasTray: withTray, Replaceable: replaceable,
		StreamingSoftware: new(running.StreamingSoftware),
		PostSentry:        func(path string) func() { return host.PostSentry(p.client.Home, path) },
	}
	if p.GUI != nil {
		options.Translate, options.UseLanguage = p.GUI.Translate, p.GUI.UseLanguage
	}
	server, err := app.Open(options)
	if err == nil {
		p.logCrashes()
		p.Desktop.MendStartAtLogin()
	}
	return server, err
}

// logCrashes writes a crash to a file, since a desktop launch has no terminal.
func (p *program) logCrashes() {
	path := filepath.Join(p.client.Home, "crash.log")
	if file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{}) // It keeps a copy of the handle.
		file.Close()
	}
}

func (p *program) untilSignalled() (context.Context, context.CancelFunc) {
	// A closed terminal must not end the process before a refresh in flight is saved.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return signal.NotifyContext(p.ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// launch becomes the keeper with its tray, or asks the one that is running for its window.
func (p *program) launch(hidden bool) error {
	graphical := p.GUI != nil && p.Desktop.HasDisplay()
	if !graphical && !hidden {
		return errorf("There is no display, so there is no window. Run “tokentray serve”, or any other command: see “tokentray --help”.")
	}
	byCommand := os.Getenv(byCommandVariable) != ""
	os.Unsetenv(byCommandVariable)
	err := p.becomeKeeperOrShow(graphical, hidden)
	if err != nil && !byCommand {
		p.showFailedStart(err)
	}
	return err
}

// showFailedStart tells a person who has no terminal to read the error in.
func (p *program) showFailedStart(err error) {
	title, text := phrase.Of("Tokentray cannot start"), phrase.Explain(err).Message
	if p.GUI == nil { // The console program must not wait for a message box to be closed.
		p.Desktop.Notify(title.String(), text.String())
		return
	}
	p.Desktop.ShowFailure(p.GUI.Translate(title), p.GUI.Translate(text))
}

func (p *program) becomeKeeperOrShow(graphical, hidden bool) error {
	for deadline := time.Now().Add(control.AnswerPatience); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		server, err := p.open(graphical, !graphical)
		switch {
		case err == nil:
			p.runKeeper(server, graphical, hidden)
			return nil
		case !errors.Is(err, app.ErrRunning):
			return err
		case !graphical:
			return nil
		}
		switch gaveWay, err := control.GiveWay.Do(p.ctx, p.client, control.None{}); {
		case gaveWay:
			patience, cancel := context.WithDeadline(p.ctx, deadline)
			_ = folder.AwaitStop(patience, p.client.Home) // Then the deadline has passed, which ends the loop.
			cancel()
			continue
		case hidden:
			return nil
		case phrase.Explain(err).Fault == control.Frozen:
			return err
		}
		host.PassForeground()
		// After any other failure, the other keeper may be just starting, or just stopping.
		switch shown, err := control.Show.Do(p.ctx, p.client, control.ShowRequest{}); {
		case shown, phrase.Explain(err).Fault == control.Frozen:
			return err
		case err == nil:
			return p.window(control.ShowRequest{})
		}
	}
	return control.NoAnswer()
}

func (p *program) runKeeper(server *app.Server, graphical, hidden bool) {
	ctx, stop := p.untilSignalled()
	defer stop()
	if !graphical {
		server.Run(ctx)
		return
	}
	if !hidden {
		go server.ShowWindowAtLaunch(ctx)
	}
	p.GUI.Tray(p.client, func() { server.Run(ctx) }, stop)
}

func (p *program) window(show control.ShowRequest) error {
	only := flock.New(filepath.Join(p.client.Home, "window.lock"))
	defer only.Close()
	// The last window may be just closing.
	patience, cancel := context.WithTimeout(p.ctx, 3*time.Second)
	defer cancel()
	if _, err := only.TryLockContext(patience, 20*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		// Another window is open and stays so. It has connected to this keeper by now, and can be raised.
		_, err := control.Show.Do(p.ctx, p.client, show)
		return err
	}
	p.logCrashes()
	if !p.GUI.Window(p.client, show, p.startKeeper) {
		return phrase.Failure(host.NoOpenGL)
	}
	return nil
}

func (p *program) roleCommands() []*cobra.Command {
	sentry := &cobra.Command{Use: host.SentryCommand, Hidden: true, Args: cobra.ExactArgs(1), RunE: p.run(func(args []string) error {
		return host.StandSentry(args[0])
	})}
	if p.GUI == nil {
		return []*cobra.Command{sentry}
	}
	return []*cobra.Command{
		sentry,
		{Use: host.WindowCommand, Hidden: true, Args: cobra.MaximumNArgs(1), RunE: p.run(func(args []string) error {
			return p.window(control.ShowRequest{Mend: strings.Join(args, "")})
		})},
		{Use: host.OpenGLCommand, Hidden: true, RunE: p.run(func([]string) error { return p.GUI.ProbeOpenGL() })},
	}
}
