package cli

import (
	"os"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/system/child"
)

// takesNameAndProgram lets “feed add” have more words after --, if they are a command feed's.
func takesNameAndProgram(command *cobra.Command, args []string) error {
	if isCommand, _ := command.Flags().GetBool("command"); !isCommand {
		return takes("an account's name")(command, args)
	}
	if command.ArgsLenAtDash() != 1 || len(args) < 2 {
		return errorf("--command needs an account's name, then -- and a program.")
	}
	return nil
}

// commandHere has the words mean what they do in this terminal: the keeper has another folder, and may have another PATH.
func commandHere(words []string) (control.Command, error) {
	folder, err := os.Getwd()
	if err != nil {
		return control.Command{}, err
	}
	args, err := child.Program{Args: words}.Resolve()
	return control.Command{Args: args, Folder: folder}, err
}

// agreesToRun shows the whole command of a feed that is about to be confirmed. For a script, --confirm is the yes.
func (p *program) agreesToRun(f control.Feed) bool {
	say("With each new token, this feed runs:\n  %s\nin the folder %s", f.Command, control.Command{Args: []string{f.Command.Folder}})
	return !isTerminal() || p.confirm("Run it now, and from now on?")
}

// sayAboutCommands gives what a table's cell is too small for: a whole command that awaits consent, and a failure's output.
func sayAboutCommands(feeds []control.Feed) {
	for _, f := range feeds {
		if f.Program != "" && f.Mend == control.MendImported {
			say("\nOnce confirmed, %s runs:\n  %s", f.ID, f.Command)
		}
		if f.Output != "" {
			say("\nThe last output of %s:\n%s", f.ID, f.Output)
		}
	}
}
