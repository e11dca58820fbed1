//go:build !nogui

package window

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/internal/words"
)

// setupForm walks a person through one provider. Its inputs outlive each layout of the page, so nothing typed is lost.
type setupForm struct {
	*ui
	page     *page
	provider control.Provider
	// reconnect is the id of the account to sign in again, if it is not a new one.
	reconnect string
	flow      auth.Flow
	// ownApp is set when the person gives their own client id.
	ownApp bool

	sections    *fyne.Container
	routes      object
	fields      map[string]*field
	values      map[string]func() string
	scopes      []*check
	otherScopes *field
	fault       *field
	pasteAnyway object
	connect     *button
}

// setUp opens the provider's form, or goes straight to the browser if there is nothing to decide.
func (u *ui) setUp(provider control.Provider) {
	f := u.forms[provider.ID]
	if f == nil {
		f = u.newSetupForm(provider, "", "")
		u.forms[provider.ID] = f
	}
	if slices.Contains(u.frame.pages, f.page) { // A double click.
		return
	}
	u.push(f.page)
	if provider.ID == demoProvider {
		f.submit(false)
	}
}

func (u *ui) reconnect(a control.Account) {
	ask(u, control.DescribeAccount, a.ID, func(provider control.Provider, err error) {
		if u.report("", err); err != nil {
			return
		}
		f := u.newSetupForm(provider, a.ID, a.Flow)
		u.push(f.page)
		if a.Flow != auth.FlowPaste {
			f.submit(false)
		}
	})
}

func (u *ui) newSetupForm(provider control.Provider, reconnect, flow string) *setupForm {
	f := &setupForm{ui: u, provider: provider, reconnect: reconnect, sections: spaced(10), fault: &field{fault: faultLabel()}}
	f.flow = provider.Flows[max(0, slices.IndexFunc(provider.Flows, func(other auth.Flow) bool { return other.Kind == flow }))]
	f.ownApp = !provider.Ready || provider.ClientID != ""
	f.connect = u.button(words.T("Connect"), nil, func() { f.submit(false) }).primary()
	f.pasteAnyway = buttons(u.button(words.T("Go on, and paste the address"), nil, func() { f.submit(true) }))
	f.pasteAnyway.Hide()
	f.page = (&page{title: words.T("Connect {{.Provider}}", words.With{"Provider": provider.Name}), footer: spaced(0, f.fault.fault, f.connect)}).scrolling(f.sections)
	f.routes = f.routeSection()
	f.makeInputs()
	f.arrange()
	return f
}

func (f *setupForm) makeInputs() {
	p := f.provider
	redirect, secret := f.entry(p.RedirectURI, ""), f.secretEntry("")
	if p.HasSecret {
		secret.PlaceHolder = words.T("Remembered. Type only to change it.")
	}
	redirectHelp := ""
	if strings.Contains(p.RedirectURI+"/", ":0/") {
		redirectHelp = words.T("Port 0 means any free port. If the provider asks for the address, leave out “:0”.")
	}
	f.fields = map[string]*field{
		control.FieldRedirect: newField(words.T("Redirect address"), redirectHelp, redirect, f.button(words.T("Copy"), theme.ContentCopyIcon(), func() { f.copyText(redirect.Text) })),
		control.FieldClientID: newField(words.T("Client id"), "", f.entry(p.ClientID, "")),
		control.FieldSecret:   newField(words.T("Client secret"), "", secret),
		control.FieldToken:    newField(words.T("Token"), "", f.secretEntry("")),
		control.FieldName:     newField(words.T("Name in Tokentray"), words.T("Without one, it takes your name at the provider."), f.entry("", words.T("Optional"))),
	}
	f.values = map[string]func() string{}
	for _, v := range p.Variables {
		f.fields[v.Name], f.values[v.Name] = f.variableInput(v, cmp.Or(p.Values[v.Name], v.Default))
	}
	for _, input := range f.fields {
		if input.entry != nil {
			input.entry.OnSubmitted = func(string) { f.connect.Tapped(nil) }
		}
	}
	others := slices.Clone(p.Scopes)
	for _, scope := range p.ScopeChoices {
		f.scopes = append(f.scopes, f.check(words.Given(scope.Description), slices.Contains(p.Scopes, scope.Name), nil))
		others = slices.DeleteFunc(others, func(name string) bool { return name == scope.Name })
	}
	label := words.T("Other scopes")
	if len(f.scopes) == 0 {
		label = words.T("Scopes")
	}
	f.otherScopes = newField(label, "", f.entry(strings.Join(others, " "), words.T("Optional, separated by spaces")))
}

func (f *setupForm) variableInput(v auth.Variable, value string) (*field, func() string) {
	label, help := words.Given(v.Label), words.Given(v.Help)
	if len(v.Choices) == 0 {
		input := f.entry(value, "")
		return newField(label, help, input), func() string { return input.Text }
	}
	var labels []string
	selected := 0
	for i, c := range v.Choices {
		if labels = append(labels, words.Given(c.Label)); strings.EqualFold(c.Value, value) {
			selected = i
		}
	}
	input := f.choice(nil)
	input.show(labels, selected)
	return labelled(label, help, input), func() string { return v.Choices[input.SelectedIndex()].Value }
}

// arrange lays out what the chosen flow needs.
func (f *setupForm) arrange() {
	pasting := f.flow.Kind == auth.FlowPaste
	f.sections.Objects = []object{f.routes}
	if (f.ownApp || pasting) && len(f.flow.Steps) > 0 {
		f.sections.Add(f.stepsSection())
	}
	var inputs []object
	add := func(key string, wanted bool) {
		if wanted {
			inputs = append(inputs, f.fields[key].box)
		}
	}
	add(control.FieldRedirect, f.ownApp && f.flow.Kind == auth.FlowBrowser)
	inputs = append(inputs, f.pasteAnyway)
	for _, v := range f.provider.Variables {
		add(v.Name, true)
	}
	add(control.FieldClientID, f.ownApp && !pasting)
	add(control.FieldSecret, f.ownApp && !pasting && f.flow.Secret != "none")
	add(control.FieldToken, pasting)
	add(control.FieldName, f.reconnect == "")
	if !f.ownApp && !pasting && f.provider.ID != demoProvider {
		inputs = append(inputs, inset(4, 0, buttons(f.button(words.T("Use my own application"), nil, f.useOwnApp))))
	}
	if len(inputs) > 1 {
		f.sections.Add(section("", inputs...))
	}
	if !pasting && f.provider.ID != demoProvider && (len(f.scopes) > 0 || f.provider.Description == "" || len(f.provider.Scopes) > 0) {
		ticks := spaced(-4)
		for _, c := range f.scopes {
			ticks.Add(c)
		}
		f.sections.Add(section(words.T("What the token may do"), ticks, f.otherScopes.box))
	}
}

func (f *setupForm) rearrange() {
	f.arrange()
	f.relayout()
}

func (f *setupForm) useOwnApp() {
	f.ownApp = true
	f.rearrange()
	f.window.Canvas().Focus(f.fields[control.FieldClientID].entry)
}

func (f *setupForm) routeSection() object {
	names := map[string]string{
		auth.FlowBrowser: words.T("Sign in with the browser"),
		auth.FlowDevice:  words.T("Sign in with a code"),
		auth.FlowPaste:   words.T("Paste a token"),
	}
	if len(f.provider.Flows) == 1 {
		return section(names[f.flow.Kind], inset(-6, 0, hint(cmp.Or(words.Given(f.flow.Needs), words.T("Enter what the provider gave you for your application.")))))
	}
	routes, keys := spaced(-2), map[string]*button{}
	tick := func() {
		for kind, key := range keys {
			if key.Icon = theme.RadioButtonIcon(); kind == f.flow.Kind {
				key.Icon = theme.NewPrimaryThemedResource(theme.RadioButtonCheckedIcon())
			}
		}
	}
	defer tick()
	for _, flow := range f.provider.Flows {
		keys[flow.Kind] = f.button(names[flow.Kind], nil, func() {
			f.flow = flow
			tick()
			f.rearrange()
		}).quiet()
		routes.Add(container.NewHBox(keys[flow.Kind]))
		if flow.Needs != "" {
			routes.Add(container.New(layout.NewCustomPaddedLayout(-5, 0, 22, 0), hint(words.Given(flow.Needs))))
		}
	}
	return section(words.T("How to connect"), routes)
}

func (f *setupForm) stepsSection() object {
	var steps []string
	for _, step := range f.flow.Steps {
		steps = append(steps, words.Given(step))
	}
	content := []object{numbered(steps)}
	if console := f.flow.ConsoleURL; console != "" {
		open := words.T("Open the {{.Provider}} console", words.With{"Provider": strings.Fields(f.provider.Name)[0]})
		content = append(content, buttons(f.button(open, theme.ComputerIcon(), func() { f.openBrowser(console) })))
	}
	return section(words.T("Set it up, once"), content...)
}
