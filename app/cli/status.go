package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

// shownStatus is “status --json”. Scripts depend on its fields.
type shownStatus struct {
	Ready    bool           `json:"ready"`
	Problems []shownProblem `json:"problems"`
}

type shownProblem struct {
	// Account is a name, or empty for a problem of no one account. Feed is an id.
	Account string `json:"account"`
	Feed    string `json:"feed,omitempty"`
	Text    string `json:"text"`
}

func statusOf(snapshot control.Snapshot) shownStatus {
	names := map[string]string{}
	for _, a := range snapshot.Accounts {
		names[a.ID] = a.Name
	}
	shown := shownStatus{Ready: snapshot.Verdict.Ready, Problems: []shownProblem{}}
	for _, problem := range snapshot.Verdict.Problems {
		row := shownProblem{Account: names[problem.AccountID], Feed: problem.FeedID, Text: problem.Text.String()}
		shown.Problems = append(shown.Problems, row)
	}
	return shown
}

func (p *program) statusCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "status", Short: "Say whether all accounts and feeds work now; exit with 1 if not", Args: takes(),
		Example: "  tokentray status\n  tokentray status --json",
		RunE: p.run(func([]string) error {
			snapshot, err := call(p, control.Readiness, control.None{})
			if err == nil && !asJSON {
				snapshot, err = call(p, control.Status, control.None{}) // As the window has it.
			}
			if err != nil {
				return err
			}
			shown := statusOf(snapshot)
			if asJSON {
				err = jsonOutput().Encode(shown)
			} else {
				printStatus(shown)
			}
			if err == nil && !shown.Ready {
				return exitStatus(exitFailed)
			}
			return err
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printStatus(shown shownStatus) {
	if shown.Ready {
		fmt.Println("Ready")
		return
	}
	fmt.Println("Not ready")
	for _, problem := range shown.Problems {
		fmt.Println(problem.Text)
	}
}
