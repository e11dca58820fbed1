package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// restoreFlags say whether to put back what removed feeds had replaced.
type restoreFlags struct{ yes, no bool }

func (f *restoreFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.yes, "restore", false, "exit with 1 if a file cannot be restored; restoring is the default")
	command.Flags().BoolVar(&f.no, "no-restore", false, "leave a file of yours as it is, with the token in it")
	command.MarkFlagsMutuallyExclusive("restore", "no-restore")
}

// removeAndReport runs the removal of a feed or an account, whose id it takes, and says what became of each file.
func (p *program) removeAndReport(id string, flags restoreFlags, remove func() ([]control.Restored, error)) error {
	before, _ := call(p, control.ListReplaced, control.None{}) // The removal says what is wrong.
	files, err := remove()
	if err != nil {
		return err
	}
	for _, file := range files {
		say("%s", file.Text)
		if file.TokenMayStay || file.IsKept && flags.yes {
			err = exitStatus(exitFailed)
		}
	}
	kept, _ := call(p, control.ListReplaced, control.None{}) // The removal is done all the same.
	for _, r := range kept {
		wasRemoved := func(old control.Replaced) bool { return old.GoesWith(id) && old.ID == r.ID }
		isSameFile := func(old control.Replaced) bool { return old.GoesWith(id) && old.Path == r.Path }
		wasReported := func(file control.Restored) bool { return strings.Contains(file.Text.String(), r.ID) }
		switch {
		case flags.no && slices.ContainsFunc(before, wasRemoved):
			say("Tokentray keeps %s. To restore it, run: tokentray feed restore %s", describeReplaced(r), r.ID)
		case !r.InUse && slices.ContainsFunc(before, isSameFile) && !slices.ContainsFunc(files, wasReported):
			say("Tokentray keeps another copy of %s. To see it, run: tokentray feed restore %s --print", describeReplaced(r), r.ID)
		}
	}
	return err
}

func describeReplaced(r control.Replaced) string {
	name := phrase.Printable(control.FileName(r.Path))
	if r.Key == "" {
		return fmt.Sprintf("the previous contents of %s", name)
	}
	return fmt.Sprintf("the old value of %s in %s", phrase.Printable(r.Key), name)
}

func (p *program) restore(id string) error {
	_, err := call(p, control.Restore, control.RestoreRequest{ID: id})
	if err == nil {
		say("The previous contents were restored.")
	}
	return err
}

func (p *program) feedRemoveCommand() *cobra.Command {
	var restore restoreFlags
	var fromOBS bool
	command := &cobra.Command{
		Use: "remove ID", Short: "Remove a feed, and restore its file, or delete it if the feed created it",
		Example: "  tokentray feed remove k3x9qa\n  tokentray feed remove k3x9qa --no-restore", Args: takes("a feed's id"),
	}
	command.RunE = p.run(func(args []string) error {
		id := strings.ToLower(strings.TrimSpace(args[0]))
		if err := p.offerToRemoveSource(id, given(command, "obs", fromOBS)); err != nil {
			return err
		}
		return p.removeAndReport(id, restore, func() ([]control.Restored, error) {
			return call(p, control.RemoveFeed, control.RemoveFeedRequest{ID: id, NoRestore: restore.no})
		})
	})
	restore.register(command)
	command.Flags().BoolVar(&fromOBS, "obs", false, "remove its source from OBS too, without asking; =false leaves it")
	return command
}

func (p *program) feedRestoreCommand() *cobra.Command {
	var request control.RestoreRequest
	command := &cobra.Command{
		Use: "restore [ID]", Short: "Restore what a removed feed replaced in its file; with no ID, list the saved copies",
		Example: "  tokentray feed restore\n  tokentray feed restore k3x9qa\n  tokentray feed restore k3x9qa --print > old.txt",
		Args:    cobra.MaximumNArgs(1),
	}
	command.RunE = p.run(func(args []string) error {
		plain := !request.Reveal && !request.Discard
		switch {
		case len(args) == 0 && plain:
			return p.listReplaced()
		case len(args) == 0:
			return p.misuse("--print and --discard need an ID. Run “tokentray feed restore” to see the IDs.")
		case plain:
			return p.restore(args[0])
		}
		request.ID = args[0]
		content, err := call(p, control.Restore, request)
		if err == nil {
			_, err = os.Stdout.Write(content)
		}
		return err
	})
	command.Flags().BoolVar(&request.Reveal, "print", false, "print the old value, and change nothing")
	command.Flags().BoolVar(&request.Discard, "discard", false, "delete the old value permanently, and leave the file as it is")
	command.MarkFlagsMutuallyExclusive("print", "discard")
	return command
}

func (p *program) listReplaced() error {
	kept, err := call(p, control.ListReplaced, control.None{})
	if err != nil {
		return err
	}
	table, streaming := [][]string{{"ID", "FILE", "KEY", "FEED"}}, p.isStreaming()
	for _, r := range kept {
		state := "none"
		if r.InUse {
			state = "running"
		}
		table = append(table, []string{r.ID, shownPath(r.Path, streaming), r.Key, state})
	}
	return printTable(table)
}
