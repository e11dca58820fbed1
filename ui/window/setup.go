//go:build !nogui

package window

// Connecting an account: setup.go chooses a flow, setup_plan.go turns it into steps, setup_route.go moves among them,
// setup_step.go shows one, setup_submit.go starts the sign-in, and waiting.go waits for it.
// What is typed is in setup_inputs.go and setup_scopes.go.

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// setupForm leads a person through one provider. Its pages come and go, and its inputs stay, so nothing typed is lost.
type setupForm struct {
	*setupInputs
	ui       *ui
	provider control.Provider
	// appInputs are for an application's token, whose scopes are not a person's.
	appInputs *setupInputs
	// reconnect is the id of the account to sign in again, if it is not a new one.
	reconnect string
	// chooseAccount has the provider ask who signs in.
	chooseAccount bool
	// origin is the path of the provider file that the person chose, if they chose one.
	origin string
	// then is the step that follows the sign-in, if it was made for a goal. The snapshot may lack the account yet.
	then func(control.Account)
	// first is the lowest of the form's pages, and routes the one on which a flow is chosen.
	first, routes *kit.Page
}

func newSetupForm(u *ui, provider control.Provider, reconnect string) *setupForm {
	f := &setupForm{setupInputs: newSetupInputs(u, provider), ui: u, provider: provider, reconnect: reconnect}
	if reconnect == "" && len(provider.Purposes) > 0 {
		f.scopes.add(provider.Purposes[0].Scopes)
	}
	return f
}

func (f *setupForm) inputsOf(flow auth.Flow) *setupInputs {
	if flow.Kind != auth.FlowApp {
		return f.setupInputs
	}
	if f.appInputs == nil {
		p := f.provider
		if flow.Scopes != nil {
			p.Scopes, p.ScopeChoices, p.Purposes = flow.Scopes, nil, nil
		}
		f.appInputs = newSetupInputs(f.ui, p)
	}
	return f.appInputs
}

// setupFormOf returns the form that the person began for this provider, or a new one.
func setupFormOf(u *ui, provider control.Provider) *setupForm {
	if f := u.setupForms[provider.ID]; f == nil || !reflect.DeepEqual(f.provider, provider) {
		u.setupForms[provider.ID] = newSetupForm(u, provider, "")
	}
	f := u.setupForms[provider.ID]
	f.then = nil // The goal that it was begun for may have been given up.
	return f
}

func openSetup(u *ui, provider control.Provider) { setupFormOf(u, provider).open() }

func reconnect(u *ui, a control.Account) { reconnectWith(u, a, "") }

// reconnectWith signs in again by that kind of flow, or by the account's own if it is empty, and asks for the scopes too.
func reconnectWith(u *ui, a control.Account, kind string, scopes ...string) {
	reconnectThen(u, a, nil, kind, scopes...)
}

// reconnectThen is reconnectWith, with the step that follows the sign-in.
func reconnectThen(u *ui, a control.Account, then func(control.Account), kind string, scopes ...string) {
	prepareReconnect(u, a, kind, func(f *setupForm, flow auth.Flow) {
		f.then = then
		f.inputsOf(flow).scopes.add(scopes)
		f.afterNotice(func() { f.follow(flow) })
		if flow.Kind == auth.FlowPaste && len(scopes) > 0 {
			needed := words.With{"Scopes": strings.Join(scopes, " ")}
			u.Toasts.Show(words.T("The token that you paste also needs these permissions: {{.Scopes}}", needed), kit.Warning)
		}
	})
}

func prepareReconnect(u *ui, a control.Account, kind string, start func(*setupForm, auth.Flow)) {
	fetch(u, control.DescribeAccount, a.ID, func(provider control.Provider) {
		chosen := slices.IndexFunc(provider.Flows, func(flow auth.Flow) bool { return flow.Kind == cmp.Or(kind, a.Flow) })
		start(newSetupForm(u, provider, a.ID), provider.Flows[max(0, chosen)])
	})
}

func (f *setupForm) open() {
	if !f.ui.Pages.IsOpen(f.first) { // A double click asks twice.
		f.afterNotice(f.begin)
	}
}

// afterNotice goes on at once, unless the provider has announced something.
func (f *setupForm) afterNotice(goOn func()) {
	if f.provider.Notice == nil {
		goOn()
		return
	}
	p := f.newPage()
	next := f.ui.Controls.Button(words.T("Continue"), nil, func() {
		f.ui.Pages.Leave(p)
		goOn()
	}).Primary()
	p.Footer, p.Focus = next, next
	f.push(p.Scrolling(kit.Instruction(words.T("Before you start")), kit.Notice(words.Say(f.provider.Notice), kit.Warning)))
}

// begin asks for the route only if there is a choice, and no application that settles it.
func (f *setupForm) begin() {
	switch usual, settled := f.usualFlow(); {
	case settled:
		f.follow(usual)
	case len(f.provider.Flows) == 1:
		f.follow(f.provider.Flows[0])
	default:
		f.chooseRoute()
	}
}

// hasApplication reports whether the flow can do without the steps that register one.
// One that opens no browser always has its steps, or it would connect unasked.
func (f *setupForm) hasApplication(flow auth.Flow) bool {
	return flow.Kind != auth.FlowPaste && flow.Kind != auth.FlowApp && (f.provider.Ready || f.provider.ClientID != "")
}

// usualFlow returns the flow that suits the application at hand: that of its last account, or one that sends its secret.
func (f *setupForm) usualFlow() (flow auth.Flow, found bool) {
	flows := slices.DeleteFunc(slices.Clone(f.provider.Flows), func(flow auth.Flow) bool { return !f.hasApplication(flow) })
	if len(flows) == 0 {
		return auth.Flow{}, false
	}
	for _, a := range slices.Backward(f.ui.snapshot.Accounts) {
		i := slices.IndexFunc(flows, func(flow auth.Flow) bool { return a.Provider == f.provider.ID && flow.Kind == a.Flow })
		if i >= 0 {
			return flows[i], true
		}
	}
	withSecret := slices.IndexFunc(flows, func(flow auth.Flow) bool { return f.provider.HasSecret && takesSecret(flow) })
	return flows[max(0, withSecret)], true
}

// quickestFlow is the usual one if an application is at hand, or else a personal token that lasts, or else the first.
func (f *setupForm) quickestFlow() auth.Flow {
	if usual, found := f.usualFlow(); found {
		return usual
	}
	return f.provider.Flows[max(0, slices.IndexFunc(f.provider.Flows, auth.Flow.IsShortcut))]
}

// follow opens the flow's first step, and goes on to the browser if there is nothing to ask.
func (f *setupForm) follow(flow auth.Flow) {
	r := newRoute(f, flow, !f.hasApplication(flow))
	r.show(0)
	// With a supplied app, no earlier step has said that heart rate may need a paid plan.
	warnsOfPlan := f.provider.ID == heartRateProvider && f.provider.Ready && f.reconnect == ""
	if !r.guided && f.hasAllValues() && !r.asksPurpose() && !warnsOfPlan {
		r.submit(false)
	}
}

func (f *setupForm) newPage() *kit.Page {
	return &kit.Page{Title: words.T("Connect {{.Provider}}", words.With{"Provider": f.provider.Name})}
}

func (f *setupForm) push(p *kit.Page) {
	if !f.ui.Pages.IsOpen(f.first) {
		f.first = p
	}
	f.ui.Pages.Push(p)
}

// chooseRoute puts the list of flows in place of the form's pages.
func (f *setupForm) chooseRoute() {
	f.ui.Pages.Leave(f.first)
	f.routes = f.newPage()
	sections := []object{kit.Instruction(words.T("How would you like to connect?"))}
	for i, flow := range f.provider.Flows {
		card, button := f.ui.Controls.Option(flowName(flow.Kind), f.costOf(flow), func() { f.follow(flow) })
		sections = append(sections, card)
		if i == 0 {
			f.routes.Focus = button
		}
	}
	quickest := words.With{"Way": flowName(f.quickestFlow().Kind)}
	advice := kit.Hint(words.T("Not sure? Choose “{{.Way}}”. You can always come back.", quickest))
	f.push(f.routes.Scrolling(append(sections, advice)...))
}

func flowName(kind string) string {
	switch kind {
	case auth.FlowBrowser:
		return words.T("Sign in with the browser")
	case auth.FlowDevice:
		return words.T("Sign in with a code")
	case auth.FlowApp:
		return words.T("Use an app token")
	}
	return words.T("Use a personal token")
}

func (f *setupForm) costOf(flow auth.Flow) string {
	lacksSecret := flow.Secret == "required" && f.provider.ClientID != "" && !f.provider.HasSecret
	switch {
	case flow.Kind == auth.FlowPaste:
		return cmp.Or(words.Given(flow.Cost), words.T("Paste an existing token"))
	case !f.hasApplication(flow):
		return cmp.Or(words.Given(flow.Cost), words.T("Register an app"))
	case lacksSecret:
		return words.T("Paste your app's secret")
	}
	return words.T("No setup")
}
