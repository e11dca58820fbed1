package app

import (
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"tokentray/app/control"
	"tokentray/assets"
	"tokentray/auth"
)

// What fits the default window beside a step's field, and on a route's one line.
const (
	longestStep = 140
	longestCost = 60
	mostSteps   = 5
)

func TestEveryPresetWalksAPersonThroughEachFlow(t *testing.T) {
	t.Parallel()
	for _, provider := range presets(t) {
		if provider.Group == auth.GroupOther || provider.Description == "" {
			t.Errorf("%s has no group or no description", provider.ID)
		}
		for _, flow := range provider.Flows {
			for _, fault := range faultsOfSteps(provider, flow) {
				t.Errorf("%s, %s: %s", provider.ID, flow.Kind, fault)
			}
		}
	}
}

func faultsOfSteps(provider control.Provider, flow auth.Flow) (faults []string) {
	if flow.Cost == "" || utf8.RuneCountInString(flow.Cost) > longestCost {
		faults = append(faults, "the cost is missing or too long")
	}
	if len(flow.Steps) > mostSteps || len(flow.StepActions) != len(flow.Steps) {
		faults = append(faults, "there are too many steps, or no step_actions")
	}
	for _, step := range flow.Steps {
		if utf8.RuneCountInString(step) > longestStep || strings.Contains(step, "below") {
			faults = append(faults, "this step is too long, or points below itself: "+step)
		}
	}
	offered := strings.Fields(strings.Join(flow.StepActions, " "))
	for _, action := range neededActions(provider, flow) {
		if !slices.Contains(offered, action) {
			faults = append(faults, "no step has "+action)
		}
	}
	return faults
}

// neededActions lists what a person cannot connect without.
func neededActions(provider control.Provider, flow auth.Flow) (needed []string) {
	switch {
	case flow.Kind == auth.FlowPaste:
		needed = []string{auth.ActionToken}
	case provider.Ready && len(flow.Steps) == 0:
		return nil
	case provider.Ready && !strings.Contains(strings.Join(flow.StepActions, " "), auth.ActionClientID):
	case flow.Secret == "required":
		needed = []string{auth.ActionClientID, auth.ActionSecret}
	default:
		needed = []string{auth.ActionClientID}
	}
	for _, v := range provider.Variables {
		if v.Default == "" {
			needed = append(needed, v.Name)
		}
	}
	return needed
}

func TestEveryPresetOpensWithItsPagesAndIsInTheManual(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../docs/providers.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, provider := range presets(t) {
		file, _ := assets.Files.ReadFile("providers/" + provider.ID + ".toml")
		opening, _, _ := strings.Cut(string(file), "\nname =")
		if !strings.HasPrefix(opening, "# Written from") || !strings.Contains(opening, "https://") {
			t.Errorf("%s does not open with the pages that it was written from", provider.ID)
		}
		if !strings.Contains(string(manual), "`"+provider.ID+"`") {
			t.Errorf("%s is not in docs/providers.md", provider.ID)
		}
	}
}

func TestTheManualsExamplesMakeAProviderFile(t *testing.T) {
	t.Parallel()
	var file string
	for _, example := range strings.Split(contentOf("../docs/provider-files.md"), "```toml")[1:] {
		text, _, _ := strings.Cut(example, "```")
		file += text
	}
	if provider, err := auth.ParseProvider([]byte(file)); err != nil || len(provider.Flows) != 1 || len(provider.Variables) != 1 {
		t.Errorf("got %v from\n%s", err, file)
	}
}
