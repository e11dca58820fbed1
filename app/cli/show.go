package cli

import (
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
)

// shown is what “show --json” prints. Scripts depend on its fields.
type shown struct {
	listed
	ClientID string `json:"client_id"`
	UserID   string `json:"user_id"`
	Login    string `json:"login"`
}

func (p *program) showCommand() *cobra.Command {
	var asJSON bool
	command := p.onAccount("show", "Show an account's details and history, without its token",
		"  tokentray show pulse\n  tokentray show pulse --json", func(name string) error {
			a, err := call(p, control.Details, name)
			if err != nil {
				return err
			}
			if asJSON {
				return jsonOutput().Encode(shown{listedOf(a.Account), a.ClientID, a.UserID, a.Login})
			}
			return printDetails(a, p.isStreaming())
		})
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printDetails(a control.AccountDetails, streaming bool) error {
	private := func(value string) string {
		if streaming && value != "" {
			return "hidden in streaming mode"
		}
		return value
	}
	permissions := strings.Join(a.Scopes, " ")
	if len(a.UnconfirmedScopes) > 0 {
		permissions = "not stated by the provider (asked for: " + strings.Join(a.UnconfirmedScopes, " ") + ")"
	}
	rows := [][]string{
		{"Name", nameOf(a.Account, streaming)}, {"Provider", a.ProviderName},
		{"Identity", private(a.Identity)}, {"Email", private(a.Email)},
		{"Login name", private(a.Login)}, {"User ID", private(a.UserID)}, {"Client ID", private(a.ClientID)},
		{"State", string(a.State)}, {"Problem", a.Problem.String()}, {"Notice", a.Notice.String()},
		{"Permissions", permissions}, {"Not granted", strings.Join(a.MissingScopes, " ")},
		{"Expires", moment(a.ExpiresAt, "unknown")}, {"Next refresh", moment(a.NextRefresh, "none")},
		{"Sign-in expires unless refreshed", moment(a.LapsesAt, "")}, {"Reconnect by", moment(a.EndsAt, "")},
	}
	for _, label := range slices.Sorted(maps.Keys(a.Fields)) {
		rows = append(rows, []string{label, private(a.Fields[label])})
	}
	for _, entry := range a.History {
		rows = append(rows, []string{moment(entry.At, ""), entry.Text.String()})
	}
	return printTable(slices.DeleteFunc(rows, func(row []string) bool { return row[1] == "" }))
}
