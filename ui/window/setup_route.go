//go:build !nogui

package window

import (
	"slices"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// route is one flow of a form, as steps. Each is a page on top of the one before, so Back and Escape go back a step.
type route struct {
	*setupForm
	// setupInputs are those of the form's that go with the flow.
	*setupInputs
	flow auth.Flow
	// guided is set when the person brings the application or the token, and not when Tokentray has an application.
	guided bool
	steps  []setupStep
	// screens holds those of the steps that have been opened.
	screens []*stepScreen
	// reason says on the first step why the steps are needed after all.
	reason string
}

func newRoute(f *setupForm, flow auth.Flow, guided bool) *route {
	r := &route{setupForm: f, setupInputs: f.inputsOf(flow), flow: flow, guided: guided}
	r.steps = []setupStep{readyStep(f.provider, flow)}
	if guided {
		r.steps = guidedSteps(f.provider, flow)
	}
	if r.asksPurpose() {
		if !guided && len(f.provider.Variables) == 0 {
			r.steps = nil // It only said that there is nothing to ask.
		}
		r.steps = append(r.steps, newStep(words.T("What is the token for?"), actionPurposes, control.FieldScopes))
	}
	if r.lacksAppScopes() {
		text := words.T("If the app's page lists permissions (scopes), copy them, and paste them here.")
		r.steps = append(r.steps, newStep(text, control.FieldScopes))
	}
	r.screens = make([]*stepScreen, len(r.steps))
	return r
}

// show goes back or on to a step.
func (r *route) show(step int) {
	for i := range step + 1 {
		if r.screens[i] == nil || !r.ui.Pages.IsOpen(r.screens[i].page) {
			r.screens[i] = newStepScreen(r, i)
			r.push(r.screens[i].page)
		}
	}
	r.ui.Pages.BackTo(r.screens[step].page)
}

// last is the screen that has the Connect button. It is nil until the person gets there.
func (r *route) last() *stepScreen { return r.screens[len(r.screens)-1] }

// hasScopes takes a provider without a description for one that was typed in or discovered, whose scopes are unknown.
func (r *route) hasScopes() bool {
	p := r.provider
	mayHave := len(p.ScopeChoices) > 0 || len(p.Scopes) > 0 || p.Description == "" || r.flow.Kind == auth.FlowApp
	return mayHave && r.flow.Kind != auth.FlowPaste && p.ID != demoProvider
}

// asksPurpose is for a new account. One that is reconnected keeps its scopes.
func (r *route) asksPurpose() bool {
	return len(r.provider.Purposes) > 0 && r.hasScopes() && r.reconnect == "" && r.flow.Kind != auth.FlowApp
}

// lacksAppScopes reports whether only the person can know an application's scopes. A preset with an empty list needs none.
func (r *route) lacksAppScopes() bool {
	p, own := r.provider, r.flow.Scopes
	inheritsNone := own == nil && len(p.Scopes) == 0
	discoveredWithNone := own != nil && len(own) == 0 && p.Description == ""
	return r.flow.Kind == auth.FlowApp && (inheritsNone || discoveredWithNone)
}

// skipsSteps reports whether the route goes past steps that a person might want. The demo has none.
func (r *route) skipsSteps() bool { return !r.guided && r.provider.ID != demoProvider }

// otherWays are the buttons to the steps and to the choice of a route, where those were skipped.
func (r *route) otherWays() (buttons []object) {
	if r.skipsSteps() {
		label := words.T("Use my own app")
		if r.provider.ClientID != "" {
			label = words.T("Show the steps")
		}
		buttons = append(buttons, r.ui.Controls.Button(label, nil, func() {
			r.show(0) // That ends any wait.
			newRoute(r.setupForm, r.flow, true).show(0)
		}))
	}
	if len(r.provider.Flows) > 1 && (r.skipsSteps() || !r.ui.Pages.IsOpen(r.routes)) {
		buttons = append(buttons, r.ui.Controls.Button(words.T("Connect another way"), nil, r.chooseRoute))
	}
	return buttons
}

// detours lead from the wait to all that was skipped by going straight to the browser.
func (r *route) detours() []object {
	if !r.skipsSteps() {
		return nil
	}
	buttons := r.otherWays()
	if r.hasScopes() {
		permissions := r.ui.Controls.Button(words.T("Other permissions"), nil, func() {
			r.show(0)
			r.ui.Pages.Push(r.morePage())
		})
		buttons = slices.Insert(buttons, 0, object(permissions))
	}
	text := words.T("Other options")
	isSibling := func(a control.Account) bool { return a.Provider == r.provider.ID }
	if r.reconnect == "" && slices.ContainsFunc(r.ui.snapshot.Accounts, isSibling) {
		text = words.T("Is the browser signed in to another of your accounts? Copy the link into a private window.")
	}
	return []object{kit.Inset(0, -8, kit.Spaced(-2, kit.Hint(text), kit.Buttons(buttons...)))}
}

// askForSecret puts the secret's field beside the client id, on steps that are written for an application without one.
func (r *route) askForSecret() {
	step := stepWith(r.steps, control.FieldClientID)
	if step < 0 || !takesSecret(r.flow) || stepWith(r.steps, auth.FieldSecret) >= 0 {
		return
	}
	r.steps[step].actions = append(r.steps[step].actions, auth.ActionSecret)
	if screen := r.screens[step]; screen != nil {
		r.ui.Pages.Leave(screen.page)
	}
}

// moreFields returns the keys of the fields that wait under “More”.
func (r *route) moreFields() (keys []string) {
	if r.reconnect == "" {
		keys = append(keys, control.FieldName)
	}
	if r.guided && takesSecret(r.flow) && stepWith(r.steps, auth.FieldSecret) < 0 {
		keys = append(keys, auth.FieldSecret)
	}
	if r.flow.Kind == auth.FlowBrowser {
		keys = append(keys, auth.FieldRedirect)
	}
	return keys
}

// morePage holds what few people need to change.
func (r *route) morePage() *kit.Page {
	done := r.ui.Controls.Button(words.T("Done"), nil, r.ui.Pages.Back).Primary()
	p := &kit.Page{Title: words.T("Options for {{.Provider}}", words.With{"Provider": r.provider.Name}), Footer: done, Personal: true}
	var sections, fields []object
	var controls []fyne.Focusable
	if r.hasScopes() {
		checks := kit.Spaced(-6)
		for _, check := range r.scopes.checks {
			checks.Add(check)
			controls = append(controls, check)
		}
		r.scopes.others.Entry.OnEnter(done.Press)
		controls = append(controls, r.scopes.others.Entry)
		sections = append(sections, kit.Section(words.T("Permissions"), checks, r.scopes.others.Box))
	}
	for _, key := range r.moreFields() {
		r.fields[key].Entry.OnEnter(done.Press)
		fields, controls = append(fields, r.fields[key].Box), append(controls, r.fields[key].Entry)
	}
	if len(fields) > 0 {
		sections = append(sections, kit.Section("", fields...))
	}
	p.Focus = append(controls, done)[0]
	return p.Scrolling(sections...)
}
