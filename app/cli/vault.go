package cli

import (
	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/store/vault"
)

func (p *program) passphraseCommand() *cobra.Command {
	return &cobra.Command{
		Use: "passphrase", Short: "Change the passphrase that protects the accounts", Args: takes(),
		Long:    "Change the passphrase that protects the accounts where there is no keyring.\nFrom a pipe it reads two lines: the old one, then the new one.",
		Example: "  tokentray passphrase",
		RunE:    p.run(func([]string) error { return p.changePassphrase() }),
	}
}

func (p *program) changePassphrase() (err error) {
	var change vault.PassphraseChange
	if change.Old, err = p.askSecret("Current passphrase"); err != nil {
		return err
	}
	if change.New, err = p.askNewSecret("New passphrase"); err != nil {
		return err
	}
	if err := do(p, control.ChangePassphrase, change); err != nil {
		return err
	}
	say("Passphrase changed.")
	return nil
}

func (p *program) startOverCommand() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use: "start-over", Short: "Start over with no accounts, when their encryption key or passphrase is lost", Args: takes(),
		Long:    "Start over with no accounts, when their encryption key or passphrase is lost.\nNothing is deleted: the locked files move to a “set-aside” folder inside Tokentray's folder.\n" + wayBack,
		Example: "  tokentray start-over\n  tokentray start-over --force",
		RunE:    p.run(func([]string) error { return p.startOver(force) }),
	}
	command.Flags().BoolVar(&force, "force", false, "start over without asking")
	return command
}

const wayBack = "If the key or the passphrase turns up, quit Tokentray, and move “accounts”, “files”, “delivered”, “key.name” and the .age files\nout of its folder. Then move everything from the “set-aside” folder back into it."

func (p *program) startOver(force bool) error {
	// The status comes once it is known whether the accounts open.
	status, err := call(p, control.Status, control.None{})
	if err != nil {
		return err
	}
	mayStartOver := status.Vault.State == vault.KeyLost || status.Vault.State == vault.NeedsPassphrase
	if mayStartOver && !force {
		say("%s", status.Vault.Advice)
		if !p.confirm("Set the locked accounts aside, and start over?") {
			return errorf("Nothing was changed. To set the accounts aside and start over, add --force.")
		}
	}
	if err := do(p, control.StartOver, control.None{}); err != nil {
		return err
	}
	say("The locked files are in a “set-aside” folder inside %s. Connect your accounts again, or import a backup.\n%s",
		shownPath(p.client.Home, status.Streaming), wayBack)
	return nil
}
