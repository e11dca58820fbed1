package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/store/folder"
)

// listProviders needs no keeper: presets and provider files are not secret.
func listProviders(home string) control.ProviderList {
	return (&catalog.Catalog{Home: home}).List()
}

// describeHere describes a preset or a file without the keeper. A fault is left for the sign-in to report.
func (p *program) describeHere(ref control.ProviderRef) control.Provider {
	if ref.File == nil && strings.ContainsAny(ref.Name, ".:/") { // An issuer's metadata has no notice and no guide.
		return control.Provider{}
	}
	providers := &catalog.Catalog{Home: p.client.Home}
	entry, err := providers.Find(p.ctx, ref)
	if err != nil {
		return control.Provider{}
	}
	return entry.Describe(providers)
}

// listedProvider is a row of “providers --json”. Scripts depend on its fields.
type listedProvider struct {
	ID          string   `json:"id"`
	Name        string   `json:"name"`
	Flows       []string `json:"flows"`
	RedirectURI string   `json:"redirect_uri"`
	GuideURL    string   `json:"guide_url,omitempty"`
	Checked     string   `json:"checked,omitempty"`
	Notice      string   `json:"notice,omitempty"`
	Ends        string   `json:"ends,omitempty"`
}

func (p *program) providersCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use: "providers", Short: "List the providers", Args: takes(),
		Example: "  tokentray providers\n  tokentray providers --json",
		RunE:    p.run(func([]string) error { return printProviders(listProviders(p.client.Home), asJSON) }),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printProviders(list control.ProviderList, asJSON bool) error {
	sayProblems(list.Problems)
	var rows []listedProvider
	table := [][]string{{"ID", "NAME", "FLOWS", "REDIRECT URL"}}
	for _, provider := range list.Providers {
		var flows []string
		for _, flow := range provider.Flows {
			flows = append(flows, flow.Kind)
		}
		rows = append(rows, listedProvider{
			provider.ID, provider.Name, flows, provider.RedirectURI,
			provider.GuideURL, provider.Checked, provider.Notice.String(), provider.Ends,
		})
		table = append(table, []string{provider.ID, provider.Name, strings.Join(flows, ", "), provider.RedirectURI})
	}
	if asJSON {
		return printJSON(rows)
	}
	return printTable(table)
}

func completeProvider(*cobra.Command, []string, string) (ids []cobra.Completion, _ cobra.ShellCompDirective) {
	home, _ := folder.Home() // The presets are listed all the same.
	for _, provider := range listProviders(home).Providers {
		ids = append(ids, cobra.CompletionWithDesc(provider.ID, provider.Name))
	}
	return ids, cobra.ShellCompDirectiveDefault
}
