//go:build !nogui

package window

import (
	"slices"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/words"
)

// setupStep is one page of a route.
type setupStep struct {
	// texts has one instruction, or all those of a file that does not say what goes beside each.
	texts []string
	// actions holds auth's Action constants, actionPurposes, and the keys of other fields.
	actions []string
}

// actionPurposes is the window's own action. No variable can have its name.
const actionPurposes = "field:purposes"

func newStep(text string, actions ...string) setupStep { return setupStep{[]string{text}, actions} }

// fieldOf returns the key of the field that an action shows, or nothing for an action that is a button.
func fieldOf(action string) string {
	switch action {
	case auth.ActionConsole, auth.ActionRedirect:
		return ""
	case auth.ActionClientID:
		return control.FieldClientID
	case auth.ActionSecret:
		return auth.FieldSecret
	case auth.ActionToken:
		return control.FieldToken
	}
	return action
}

// stepWith returns the index of the first step that shows the field, or -1.
func stepWith(steps []setupStep, field string) int {
	return slices.IndexFunc(steps, func(s setupStep) bool {
		return field != "" && slices.ContainsFunc(s.actions, func(action string) bool { return fieldOf(action) == field })
	})
}

func takesSecret(flow auth.Flow) bool { return flow.Kind != auth.FlowPaste && flow.Secret != "none" }

func variableNames(p control.Provider) (names []string) {
	for _, v := range p.Variables {
		names = append(names, v.Name)
	}
	return names
}

// readyStep is the only step of a flow whose application is at hand. It asks for the variables, if there are any.
func readyStep(p control.Provider, flow auth.Flow) setupStep {
	variables, name := variableNames(p), words.With{"Provider": p.Name}
	for i, text := range flow.Steps {
		if len(variables) > 0 && slices.Equal(flow.Actions(i), variables) {
			return newStep(words.Given(text), variables...)
		}
	}
	if len(variables) > 0 {
		return newStep(words.T("Check these details, and then sign in to {{.Provider}} in your browser.", name), variables...)
	}
	return newStep(words.T("There is nothing to set up. “Connect” opens {{.Provider}} in your browser.", name))
}

// guidedSteps returns the steps of a flow for the person's own application or token.
// Whatever the provider's file leaves out, every field that the flow needs is on one of them.
func guidedSteps(p control.Provider, flow auth.Flow) (steps []setupStep) {
	var texts []string
	for i, text := range flow.Steps {
		texts = append(texts, words.Given(text))
		steps = append(steps, newStep(texts[i], flow.Actions(i)...))
	}
	usual := usualSteps(p, flow)
	ask := usual[len(usual)-1]
	switch {
	case len(flow.Steps) > 0 && len(flow.StepActions) == 0:
		// Such steps may speak of any field as being below them.
		steps = []setupStep{{texts: texts}}
		for _, step := range usual {
			steps[0].actions = append(steps[0].actions, step.actions...)
		}
	case stepWith(steps, fieldOf(ask.actions[0])) < 0:
		steps = append(steps, usual...)
	case flow.Secret == "required" && takesSecret(flow) && stepWith(steps, auth.FieldSecret) < 0:
		withID := &steps[stepWith(steps, control.FieldClientID)]
		withID.actions = append(withID.actions, auth.ActionSecret)
	}
	unasked := slices.DeleteFunc(variableNames(p), func(name string) bool { return stepWith(steps, name) >= 0 })
	if len(unasked) > 0 { // They come first, since the console's address may hold them.
		first := newStep(words.T("First, Tokentray needs these details about {{.Provider}}.", words.With{"Provider": p.Name}), unasked...)
		steps = slices.Insert(steps, 0, first)
	}
	return steps
}

// usualSteps fit any provider. The last one asks for the client id or the token.
func usualSteps(p control.Provider, flow auth.Flow) []setupStep {
	name := words.With{"Provider": p.Name}
	var console []string
	if flow.ConsoleURL != "" {
		console = []string{auth.ActionConsole}
	}
	register := newStep(words.T("Register an app in the developer settings of {{.Provider}}.", name), console...)
	switch flow.Kind {
	case auth.FlowPaste:
		paste := newStep(words.T("Copy your token from {{.Provider}}, and paste it here.", name), auth.ActionToken)
		if console == nil {
			return []setupStep{paste}
		}
		return []setupStep{newStep(words.T("Create a token at {{.Provider}}.", name), console...), paste}
	case auth.FlowBrowser:
		text := words.T("Register an app in the developer settings of {{.Provider}}, and give it this redirect URL.", name)
		register = newStep(text, append(console, auth.ActionRedirect)...)
	}
	if !takesSecret(flow) {
		return []setupStep{register, newStep(words.T("Copy the app's client ID, and paste it here."), auth.ActionClientID)}
	}
	text := words.T("Copy the app's client ID, and its secret if it has one, and paste them here.")
	return []setupStep{register, newStep(text, auth.ActionClientID, auth.ActionSecret)}
}
