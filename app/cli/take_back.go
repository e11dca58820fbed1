package cli

import (
	"github.com/spf13/cobra"

	"tokentray/app/control"
)

func (p *program) takeBackCommand() *cobra.Command {
	var force bool
	command := p.onAccount("take-back", "Use an account here again, after a move that was not finished", "  tokentray take-back pulse", func(name string) error {
		if !force {
			say("%s", control.TakeBackWarning)
			if !p.confirm("Take it back?") {
				return errorf("Nothing was changed. If the file has not been imported, add --force.")
			}
		}
		if err := do(p, control.TakeBack, name); err != nil {
			return err
		}
		say("Taken back. Delete the file that it was moved to.")
		return nil
	})
	command.Flags().BoolVar(&force, "force", false, "do not ask whether the other computer has used it")
	return command
}
