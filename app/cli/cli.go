// Package cli is the command line, and the choice of the role that a launch plays.
//
// Start at [Main].
package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/store/folder"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

// Host is what the executable adds to the commands.
type Host struct {
	Version string
	Desktop Desktop
	// GUI is nil in the build that has no window and no tray.
	GUI GUI
}

// Desktop adds what only the start of a keeper needs.
type Desktop interface {
	host.Desktop
	MendStartAtLogin()
}

// GUI is the graphical part of the program.
type GUI interface {
	// Tray runs keeper, which returns when it has stopped, and shows the icon meanwhile.
	// It calls stop when the session ends.
	Tray(client control.Client, keeper, stop func())
	// Window returns when the window is closed, or could not be opened.
	// startKeeper brings back a keeper that has gone.
	Window(client control.Client, show control.ShowRequest, startKeeper func() error) (opened bool)
	ProbeOpenGL() error
	// UseLanguage takes the language setting.
	UseLanguage(setting string)
	// Translate writes a text in the person's language.
	Translate(phrase.Text) string
}

const (
	exitFailed      = 1
	exitUsage       = 2
	exitNeedsSignIn = 3
)

// exitStatus ends the program without a message.
type exitStatus int

func (e exitStatus) Error() string { return fmt.Sprint("exit status ", int(e)) }

// program is one run of a command.
type program struct {
	Host
	ctx        context.Context
	client     control.Client
	passphrase string
	stdin      func() *bufio.Reader
	// peeking counts the goroutines that wait for a pasted address. A question waits for them, and gets the input.
	peeking sync.WaitGroup
	// started is set once the arguments have been accepted: an error before that is wrong usage.
	started bool
}

// Main runs the command line, and returns the exit status.
func Main(executable Host, args []string) int {
	p := &program{Host: executable, ctx: context.Background(), stdin: sync.OnceValue(textInput)}
	p.passphrase = os.Getenv(passphraseVariable)
	// No browser, window or other child may inherit it.
	os.Unsetenv(passphraseVariable)

	root := p.rootCommand(args)
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if status, silent := errors.AsType[exitStatus](err); err == nil || silent {
		return int(status)
	}
	say("%s", strings.TrimSpace(err.Error()))
	switch {
	case !p.started:
		say("Run “%s --help” for examples.", command.CommandPath())
		return exitUsage
	case phrase.Explain(err).Fault == control.SignInNeeded:
		return exitNeedsSignIn
	}
	return exitFailed
}

// say writes a line for the person. Standard output is for scripts.
func say(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

// run adapts a command's work to cobra.
func (p *program) run(work func(args []string) error) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) (err error) {
		p.started = true
		if p.client.Home, err = folder.Home(); err != nil {
			return err
		}
		return work(args)
	}
}

// misuse marks an error that a command finds in its own arguments.
func (p *program) misuse(format string, args ...any) error {
	p.started = false
	return errorf(format, args...)
}

// takes requires exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return errorf("“%s” needs %s.", command.CommandPath(), strings.Join(names, " and "))
		case len(args) > len(names):
			return errorf("“%s” was given too many words. Put a name with spaces in quotes.", command.CommandPath())
		}
		return nil
	}
}

func (p *program) rootCommand(args []string) *cobra.Command {
	// Otherwise cobra refuses to start from Explorer.
	cobra.MousetrapHelpText = ""
	var hidden bool
	root := &cobra.Command{
		Use:   "tokentray",
		Short: "Connect accounts once, and keep their tokens up to date",
		Long: `Tokentray connects your online accounts, keeps their OAuth tokens up to date, and gives the
current token to the programs that need it. With no command it opens the tray and the window.

Exit status: 0 done, 1 failed, 2 wrong usage, 3 the account needs a sign-in.
Environment: TOKENTRAY_HOME, TOKENTRAY_PASSPHRASE, BROWSER, HTTPS_PROXY.`,
		Example:       "  tokentray\n  tokentray connect demo --name demo\n  tokentray token demo",
		SilenceErrors: true, SilenceUsage: true,
		Version: p.Version,
	}
	root.RunE = p.run(func([]string) error {
		if p.GUI == nil && !hidden {
			return root.Help()
		}
		return p.launch(hidden)
	})
	root.Flags().BoolVar(&hidden, "hidden", false, "start in the tray, with no window")
	// A login item on Windows cannot set a variable.
	root.PersistentFlags().Func("home", "use this folder, as TOKENTRAY_HOME does", func(home string) error {
		return os.Setenv("TOKENTRAY_HOME", home)
	})
	// Scripts run these in loops, and they need no other command.
	quick := map[string]func() *cobra.Command{"token": p.tokenCommand, "version": p.versionCommand}
	if len(args) > 0 && quick[args[0]] != nil {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(quick[args[0]]())
		return root
	}
	root.AddCommand(
		p.providersCommand(), p.connectCommand(), p.reconnectCommand(),
		p.statusCommand(), p.listCommand(), p.showCommand(), p.tokenCommand(), p.copyCommand(), p.refreshCommand(), p.checkCommand(),
		p.renameCommand(), p.secretCommand(), p.dismissCommand(), p.removeCommand(),
		p.execCommand(), p.feedCommand(),
		p.exportCommand(), p.importCommand(), p.takeBackCommand(), p.passphraseCommand(), p.startOverCommand(),
		p.settingsCommand(), p.doctorCommand(),
		p.serveCommand(), p.quitCommand(), p.versionCommand(),
	)
	root.AddCommand(p.roleCommands()...)
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.Example = "  source <(tokentray completion bash)"
		}
	}
	return root
}

func (p *program) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Example: "  tokentray version", Args: takes(),
		Run: func(*cobra.Command, []string) { fmt.Println("tokentray", p.Version) },
	}
}

// completeAccount offers account names for the first argument. It never starts a keeper.
func (p *program) completeAccount(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var names []cobra.Completion
	if home, err := folder.Home(); err == nil && len(args) == 0 {
		snapshot, _ := control.List.Do(p.ctx, control.Client{Home: home}, control.None{})
		for _, a := range snapshot.Accounts {
			names = append(names, cobra.CompletionWithDesc(nameOf(a, snapshot.Streaming), a.ProviderName))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
