package cli

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/store/disk"
)

const passphraseSource = "\nThe file's passphrase is asked for. A script gives it with --passphrase-stdin, or in TOKENTRAY_PASSPHRASE."

// passphraseFlags say where an exported file's passphrase comes from.
type passphraseFlags struct{ stdin, env bool }

func (f *passphraseFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.stdin, "passphrase-stdin", false, "read the backup's passphrase from standard input")
	command.Flags().BoolVar(&f.env, "passphrase-env", false, "take it from TOKENTRAY_PASSPHRASE, without asking")
	command.MarkFlagsMutuallyExclusive("passphrase-stdin", "passphrase-env")
}

// filePassphrase reads a script's standard input only when told to: it may be the script itself, or a loop's next item.
func (p *program) filePassphrase(flags passphraseFlags, ask func(string) (string, error), label string) (string, error) {
	switch {
	case flags.stdin:
		given, err := ask(label)
		if err == nil && given == "" {
			err = errorf("No passphrase came on standard input. Pipe it in, or use --passphrase-env.")
		}
		return given, err
	case isTerminal() && !flags.env:
		return ask(label)
	case p.passphrase == "":
		return "", errorf("TOKENTRAY_PASSPHRASE is not set. Set it, or use --passphrase-stdin.")
	case !flags.env:
		say("The backup's passphrase is the one in TOKENTRAY_PASSPHRASE.")
	}
	return p.passphrase, nil
}

type exportFlags struct {
	force, move bool
	passphrase  passphraseFlags
}

func (p *program) exportCommand() *cobra.Command {
	var flags exportFlags
	command := &cobra.Command{
		Use: "export FILE", Short: "Make a backup, or move to another computer, with one encrypted file", Args: takes("a file's name"),
		Long:    "Write the accounts, feeds, settings and your provider files to one encrypted file." + passphraseSource,
		Example: "  tokentray export backup.age\n  tokentray export moving.age --move\n  tokentray export backup.age --passphrase-stdin < passphrase.txt",
		RunE:    p.run(func(args []string) error { return p.export(args[0], flags) }),
	}
	command.Flags().BoolVar(&flags.force, "force", false, "replace the file if it exists")
	command.Flags().BoolVar(&flags.move, "move", false, "hand the accounts over: this computer stops using them once the file is written")
	flags.passphrase.register(command)
	return command
}

func (p *program) export(path string, flags exportFlags) error {
	info, err := os.Stat(path)
	isStream := err == nil && !disk.IsFile(info)
	switch {
	case err == nil && info.IsDir():
		return errorf("That is a folder. Add a name for the file.")
	case isStream && flags.move:
		return errorf("A move needs a file, because a pipe or a device cannot say that it has kept your accounts. Name a file.")
	case err == nil && !isStream && info.Size() > 0 && !flags.force:
		return errorf("That file exists. Choose another name, or add --force to replace it.")
	}
	if !isStream {
		path = disk.WithoutLinks(path)
	}
	passphrase, err := p.filePassphrase(flags.passphrase, p.askNewSecret, "Passphrase for the backup")
	switch {
	case err != nil:
		return err
	case flags.move:
		return p.move(path, passphrase)
	case isStream:
		return p.backUp(path, passphrase, os.WriteFile)
	}
	return p.backUp(path, passphrase, disk.Write)
}

func (p *program) backUp(path, passphrase string, write func(string, []byte, fs.FileMode) error) error {
	exported, err := call(p, control.Export, passphrase)
	if err != nil {
		return err
	}
	if err := write(path, exported.File, 0o600); err != nil {
		return errorf("Could not write to the file. %s", disk.Advice(err))
	}
	sayProblems(exported.LeftOut)
	say("Exported as a backup. To move to another computer, add --move.")
	return nil
}

func (p *program) move(path, passphrase string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	leftOut, err := call(p, control.Move, control.MoveRequest{Path: path, Passphrase: passphrase})
	if err != nil {
		return err
	}
	sayProblems(leftOut)
	say("Moved. This computer has stopped using the accounts. Import the file on the new one.")
	return nil
}

func (p *program) importCommand() *cobra.Command {
	var source passphraseFlags
	command := &cobra.Command{
		Use: "import FILE", Short: "Add the accounts, feeds and settings from a backup or a move", Args: takes("a file's name"),
		Long:    "Add the accounts, feeds and settings from a backup or a move. A sign-in that is newer here is kept." + passphraseSource,
		Example: "  tokentray import accounts.age",
		RunE:    p.run(func(args []string) error { return p.importFile(args[0], source) }),
	}
	source.register(command)
	return command
}

func (p *program) importFile(path string, source passphraseFlags) error {
	sealed, err := disk.ReadUpTo(path, control.MaxImportSize)
	if err != nil {
		return errorf("Could not read the file. %s", disk.Advice(err))
	}
	passphrase, err := p.filePassphrase(source, p.askSecret, "The backup's passphrase")
	if err != nil {
		return err
	}
	request := control.ImportRequest{Name: filepath.Base(path), File: sealed, Passphrase: passphrase}
	report, err := call(p, control.Import, request)
	if err != nil {
		return err
	}
	for _, line := range report {
		say("%s", line)
	}
	return nil
}
