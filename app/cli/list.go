package cli

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// listed is a row of “list --json”. Scripts depend on its fields.
type listed struct {
	Name          string               `json:"name"`
	Provider      string               `json:"provider"`
	Identity      string               `json:"identity"`
	State         control.AccountState `json:"state"`
	ExpiresAt     *time.Time           `json:"expires_at"`
	Scopes        []string             `json:"scopes"`
	MissingScopes []string             `json:"missing_scopes,omitempty"`
	EndsAt        time.Time            `json:"ends_at,omitzero"`
}

func listedOf(a control.Account) listed {
	row := listed{
		Name: a.Name, Provider: a.Provider, Identity: a.Identity, State: a.State,
		Scopes: append([]string{}, a.Scopes...), MissingScopes: a.MissingScopes,
		EndsAt: a.EndsAt.UTC().Truncate(time.Second),
	}
	if !a.ExpiresAt.IsZero() {
		row.ExpiresAt = new(a.ExpiresAt.UTC().Truncate(time.Second))
	}
	return row
}

func (p *program) listCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "list", Short: "List the accounts", Example: "  tokentray list\n  tokentray list --json", Args: takes(),
		RunE: p.run(func([]string) error {
			snapshot, err := call(p, control.List, control.None{})
			if err != nil {
				return err
			}
			var rows []listed
			warnings := append(snapshot.Verdict.Faults(), p.stoppedFeeds(snapshot)...)
			table := [][]string{{"NAME", "PROVIDER", "IDENTITY", "STATE", "EXPIRES"}}
			for _, a := range snapshot.Accounts {
				rows = append(rows, listedOf(a))
				name, identity := nameOf(a, snapshot.Streaming), a.Shown(snapshot.Streaming).Identity
				table = append(table, []string{name, a.Provider, cmp.Or(identity, "-"), string(a.State), expiry(a)})
				if a.Problem != nil {
					warnings = append(warnings, phrase.Given(name+":").And(a.Problem))
				}
			}
			defer sayProblems(warnings)
			switch {
			case asJSON:
				return printJSON(rows)
			case len(rows) == 0:
				say("No accounts yet. Try “tokentray connect demo”.")
				return nil
			}
			return printTable(table)
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

// stoppedFeeds has a sentence for each, with no folder or login in it while streaming mode is on.
func (p *program) stoppedFeeds(snapshot control.Snapshot) (texts []phrase.Text) {
	if snapshot.Streaming && !snapshot.Verdict.Ready {
		snapshot, _ = call(p, control.Status, control.None{}) // If that fails, the list comes without these warnings.
	}
	for _, problem := range snapshot.Verdict.Problems {
		if problem.FeedID != "" && problem.Stopped {
			texts = append(texts, problem.Text)
		}
	}
	return texts
}

func expiry(a control.Account) string {
	switch {
	case a.ExpiresAt.IsZero():
		return "unknown"
	case a.Expired(time.Now()):
		return "expired"
	}
	return "in " + span(time.Until(a.ExpiresAt))
}
