package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"tokentray/app"
	"tokentray/app/control"
	"tokentray/app/store/folder"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

func (p *program) serveCommand() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Keep accounts signed in, in the foreground, with no tray and no window", Args: takes(),
		Example: "  tokentray serve\n  TOKENTRAY_HOME=/srv/tokens tokentray serve",
		RunE:    p.run(func([]string) error { return p.serve() }),
	}
}

func (p *program) serve() error {
	server, err := p.open(false, false)
	if errors.Is(err, app.ErrRunning) {
		return errorf("Tokentray is already running for this folder. Use that one, or run “tokentray quit” first.")
	}
	if err != nil {
		return err
	}
	ctx, stop := p.untilSignalled()
	defer stop()
	refused := make(chan error, 1)
	go func() {
		if err := p.reportStart(); err != nil {
			refused <- err
			stop()
		}
	}()
	server.Run(ctx)
	if len(refused) > 0 {
		return <-refused
	}
	return nil
}

// reportStart says how a keeper in the foreground has started.
// A wrong TOKENTRAY_PASSPHRASE is an error, because waiting would not help.
func (p *program) reportStart() error {
	status, _ := control.Status.Do(p.ctx, p.client, control.None{})
	switch {
	case status.Vault.State == "": // It has been stopped already.
	case status.Vault.State == vault.Open:
		say("Tokentray is running, with %d account(s). Stop it with Ctrl+C.", len(status.Accounts))
		sayProblems(status.Verdict.Faults())
	case status.Vault.State == vault.NeedsPassphrase && p.passphrase != "":
		return phrase.Saying(status.Vault.Advice)
	default:
		say("%s", status.Vault.Advice)
		if err := p.unlock(); err != nil && isTerminal() {
			say("%v", err)
		}
	}
	return nil
}

func (p *program) quitCommand() *cobra.Command {
	return &cobra.Command{
		Use: "quit", Short: "Stop Tokentray, once any refresh in progress is saved", Example: "  tokentray quit", Args: takes(),
		RunE: p.run(func([]string) error { return p.quit() }),
	}
}

func (p *program) quit() error {
	_, err := control.Quit.Do(p.ctx, p.client, control.None{})
	if phrase.Explain(err).Fault == control.NotRunning {
		say("Tokentray is not running.")
		return nil
	}
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(p.ctx, startPatience)
	defer cancel()
	if folder.AwaitStop(ctx, p.client.Home) != nil {
		return errorf("Tokentray is still running, or was started again. Try once more.")
	}
	return nil
}
