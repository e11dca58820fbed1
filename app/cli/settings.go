package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tokentray/app/control"
	"tokentray/app/store/settings"
)

func (p *program) settingsCommand() *cobra.Command {
	return &cobra.Command{
		Use: "settings [KEY=VALUE]...", Short: "Show the settings, or change some",
		Example: "  tokentray settings\n  tokentray settings streaming=on clear-seconds=20\n  tokentray settings language=de",
		RunE: p.run(func(args []string) error {
			snapshot, err := call(p, control.List, control.None{})
			if err != nil {
				return err
			}
			sayProblems(snapshot.Verdict.Faults())
			var changes []settings.Setting
			for _, pair := range args {
				name, value, _ := strings.Cut(strings.ToLower(pair), "=")
				change := settings.Setting{Name: name, Value: value}
				if _, err := snapshot.Settings.With(change); err != nil {
					return p.misuse("%q is not a valid setting. Run “tokentray settings” to see them.", pair)
				}
				changes = append(changes, change)
			}
			if changes != nil {
				return do(p, control.ChangeSettings, changes)
			}
			for _, s := range snapshot.Settings.List() {
				fmt.Printf("%s=%s\n", s.Name, s.Value)
			}
			return nil
		}),
	}
}

// mentionLogin follows the adding of an account or a feed.
func (p *program) mentionLogin() {
	if isNews, _ := call(p, control.TakeLoginHint, control.None{}); isNews { // The command has worked all the same.
		say("This works only while Tokentray runs. To start it at login, run: tokentray settings start-at-login=on")
	}
}
