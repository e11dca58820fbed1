//go:build !nogui

package window

import (
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestEveryFieldThatAFlowNeedsIsOnAStepWhateverItsFileLeavesOut(t *testing.T) {
	const console = "https://console.example"
	two := []string{"One.", "Two."}
	for name, c := range map[string]struct {
		flow     auth.Flow
		variable string
		want     string
	}{
		"no steps":              {auth.Flow{Kind: "browser"}, "", "redirect | client_id secret"},
		"only a console":        {auth.Flow{Kind: "device", Secret: "none", ConsoleURL: console}, "", "console | client_id"},
		"a token":               {auth.Flow{Kind: "paste"}, "", "token"},
		"a token and a console": {auth.Flow{Kind: "paste", ConsoleURL: console}, "", "console | token"},
		"a variable":            {auth.Flow{Kind: "paste"}, "team", "team | token"},
		"no actions":            {auth.Flow{Kind: "browser", ConsoleURL: console, Steps: two}, "", "console redirect client_id secret"},
		"no client id":          {auth.Flow{Kind: "browser", Steps: two, StepActions: []string{"team", ""}}, "team", "team |  | redirect | client_id secret"},
		"no required secret":    {auth.Flow{Kind: "browser", Secret: "required", Steps: two, StepActions: []string{"client_id", "redirect"}}, "", "client_id secret | redirect"},
		"no optional secret":    {auth.Flow{Kind: "browser", Secret: "optional", Steps: two, StepActions: []string{"client_id", "redirect"}}, "", "client_id | redirect"},
	} {
		provider := control.Provider{Name: "Acme"}
		if c.variable != "" {
			provider.Variables = []auth.Variable{{Name: c.variable}}
		}
		var actions []string
		for _, step := range guidedSteps(provider, c.flow) {
			actions = append(actions, strings.Join(step.actions, " "))
		}
		if got := strings.Join(actions, " | "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
