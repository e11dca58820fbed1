package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/feed"
	"tokentray/app/system/host"
	"tokentray/auth/phrase"
)

func (p *program) feedCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "feed", Short: "Send a token or the heart rate to another program, and keep it up to date",
		Example: "  tokentray feed add pulse --overlay\n  tokentray feed list",
		RunE: func(*cobra.Command, []string) error {
			return errorf("“tokentray feed” needs add, keys, list, edit, remove or restore.")
		},
	}
	command.AddCommand(
		p.feedAddCommand(), p.feedKeysCommand(), p.feedListCommand(),
		p.feedEditCommand(), p.feedRemoveCommand(), p.feedRestoreCommand(),
	)
	return command
}

// wholePath makes a typed path absolute, because the keeper runs in another folder.
func wholePath(typed string) (string, error) {
	path := host.TypedPath(typed)
	if path == "" {
		return "", nil
	}
	if strings.Contains(path, "://") {
		return "", errorf("That is an address. Give the file's path instead; an overlay's address goes with --query.")
	}
	return filepath.Abs(path)
}

// given returns a flag's value, or nil if the flag was not used.
func given[T any](command *cobra.Command, flag string, value T) *T {
	if !command.Flags().Changed(flag) {
		return nil
	}
	return &value
}

// printFeed prints where the other program finds the feed, or the command that it runs.
func printFeed(f control.Feed) error {
	_, err := fmt.Println(cmp.Or(f.Location(), f.Command.String()))
	return err
}

func withFeedAdvice(err error) error {
	switch phrase.Explain(err).Field {
	case control.FieldReplace:
		return errorf("%v See --key and --replace.", err)
	case control.FieldConfirm:
		return errorf("%v Add --confirm.", err)
	}
	return err
}

func (p *program) feedKeysCommand() *cobra.Command {
	return &cobra.Command{
		Use: "keys PATH", Short: "List the keys of a settings file that could be for a token, the suggested ones first",
		Example: "  tokentray feed keys config.js", Args: takes("a settings file"),
		RunE: func(_ *cobra.Command, args []string) error {
			p.started = true
			keys, err := feed.Keys(host.TypedPath(args[0]))
			if err != nil {
				return err
			}
			if len(keys) == 0 {
				say("No suitable key was found in that file. Add one with an empty value.")
			}
			for _, key := range keys {
				fmt.Println(key.Path)
			}
			return nil
		},
	}
}

// listedFeed is a row of “feed list --json”. Scripts depend on its fields.
type listedFeed struct {
	ID          string            `json:"id"`
	Account     string            `json:"account"`
	Kind        control.FeedKind  `json:"kind"`
	State       control.FeedState `json:"state"`
	Path        string            `json:"path,omitempty"`
	Key         string            `json:"key,omitempty"`
	ClientIDKey string            `json:"client_id_key,omitempty"`
	Prefix      string            `json:"prefix,omitempty"`
	Address     string            `json:"address,omitempty"`
	Loader      string            `json:"loader,omitempty"`
	InOBS       bool              `json:"in_obs,omitempty"`
	Command     []string          `json:"command,omitempty"`
	Folder      string            `json:"folder,omitempty"`
	Output      string            `json:"output,omitempty"`
	LastUsed    *time.Time        `json:"last_used"`
	Problem     string            `json:"problem,omitempty"`
	Warnings    []string          `json:"warnings,omitempty"`
}

func feedRow(f control.Feed) listedFeed {
	row := listedFeed{
		ID: f.ID, Account: f.Account, Kind: f.Kind, State: f.State, Path: f.Path, Key: f.Key, Prefix: f.ChosenPrefix(),
		Address: f.Address, Loader: f.Loader, InOBS: f.InOBS,
		Command: f.Command.Args, Folder: f.Command.Folder, Output: f.Output, Problem: f.Problem.String(), ClientIDKey: f.ClientIDKey,
	}
	for _, warning := range f.Warnings {
		row.Warnings = append(row.Warnings, withCure(warning, f.Account))
	}
	if !f.LastUsed.IsZero() {
		row.LastUsed = new(f.LastUsed.UTC().Truncate(time.Second))
	}
	confirm := " Run: tokentray feed edit " + f.ID + " --confirm"
	switch {
	case f.Mend.NeedsConfirm() && f.Kind == control.FeedPage:
		row.Problem += confirm + " [--page FILE]"
	case f.Mend == control.MendRemove:
		row.Problem += " Run: tokentray feed remove " + f.ID
	case f.Mend == control.MendReplace:
		row.Problem += confirm + " --replace"
	case f.Mend.NeedsConfirm() && f.Path != "":
		row.Problem += confirm + " [--file PATH]"
	case f.Mend.NeedsConfirm():
		row.Problem += confirm
	}
	return row
}

func (p *program) feedListCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "list", Short: "List the feeds; only the JSON has their feed keys",
		Example: "  tokentray feed list\n  tokentray feed list --json", Args: takes(),
	}
	command.RunE = p.run(func([]string) error {
		feeds, err := call(p, control.Feeds, control.None{})
		if err != nil {
			return err
		}
		if !asJSON {
			feeds = p.feedsForScreen(feeds)
		}
		var rows []listedFeed
		table := [][]string{{"ID", "ACCOUNT", "KIND", "WHERE", "STATE", "LAST USED", "PROBLEM"}}
		for _, f := range feeds {
			row := feedRow(f)
			rows = append(rows, row)
			where, _, _ := strings.Cut(f.Address, "?")
			where = cmp.Or(f.Path, where, f.Command.String()) + " " + f.Key
			used, problem := moment(f.LastUsed, "never"), cmp.Or(row.Problem, strings.Join(row.Warnings, " "))
			table = append(table, []string{f.ID, f.Account, string(f.Kind), where, string(f.State), used, problem})
		}
		if asJSON {
			return printJSON(rows)
		}
		if err := printTable(table); err != nil {
			return err
		}
		for _, row := range rows {
			// The table's cell has no room for warnings beside a problem, nor for long ones.
			if all := strings.Join(row.Warnings, " "); all != "" && (row.Problem != "" || phrase.Printable(all) != all) {
				say("\nWarning for %s: %s", row.ID, all)
			}
		}
		sayAboutCommands(feeds)
		return nil
	})
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}
