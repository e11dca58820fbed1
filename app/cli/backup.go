package cli

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
)

const (
	twoMachines      = "Only one computer may refresh an account, or the provider can sign both out. Remove the accounts from the old one with --no-revoke, or quit Tokentray there for good."
	passphraseSource = "\nThe file's passphrase is asked for, or read from standard input, or else taken from TOKENTRAY_PASSPHRASE."
)

func (p *program) exportCommand() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use: "export FILE", Short: "Write every account to one encrypted file", Example: "  tokentray export accounts.age", Args: takes("a file's name"),
		Long: "Write every account to one encrypted file." + passphraseSource,
		RunE: p.run(func(args []string) error {
			if info, err := os.Stat(args[0]); err == nil && info.Size() > 0 && !force {
				return errorf("That file exists. Choose another name, or add --force to replace it.")
			}
			passphrase, err := p.askNewSecret("Passphrase for the file")
			if err != nil {
				return err
			}
			sealed, err := call(p, control.Export, cmp.Or(passphrase, p.passphrase))
			if err != nil {
				return err
			}
			if err := safefile.Write(args[0], sealed, 0o600); err != nil {
				return errorf("The file could not be written. %s", safefile.Advice(err))
			}
			say("Exported. %s", twoMachines)
			return nil
		}),
	}
	command.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	return command
}

func (p *program) importCommand() *cobra.Command {
	return &cobra.Command{
		Use: "import FILE", Short: "Add the accounts of an exported file", Example: "  tokentray import accounts.age", Args: takes("a file's name"),
		Long: "Add the accounts of an exported file. A sign-in that is newer here is kept." + passphraseSource,
		RunE: p.run(func(args []string) error {
			sealed, err := safefile.ReadUpTo(args[0], control.MaxImportSize)
			if err != nil {
				return errorf("The file cannot be read. %s", safefile.Advice(err))
			}
			passphrase, err := p.askSecret("The file's passphrase")
			if err != nil {
				return err
			}
			report, err := call(p, control.Import, control.ImportRequest{Name: filepath.Base(args[0]), File: sealed, Passphrase: cmp.Or(passphrase, p.passphrase)})
			if err != nil {
				return err
			}
			for _, line := range report {
				say("%s", line)
			}
			say("Warning: %s", twoMachines)
			return nil
		}),
	}
}

func (p *program) passphraseCommand() *cobra.Command {
	return &cobra.Command{
		Use: "passphrase", Short: "Change the passphrase that protects the accounts", Args: takes(),
		Long:    "Change the passphrase that protects the accounts where there is no keyring.\nFrom a pipe it reads two lines: the old one, then the new one.",
		Example: "  tokentray passphrase",
		RunE: p.run(func([]string) (err error) {
			var change control.PassphraseChange
			if change.Old, err = p.askSecret("Old passphrase"); err != nil {
				return err
			}
			if change.New, err = p.askNewSecret("New passphrase"); err != nil {
				return err
			}
			if err = do(p, control.ChangePassphrase, change); err == nil {
				say("The passphrase is changed.")
			}
			return err
		}),
	}
}
