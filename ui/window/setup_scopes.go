//go:build !nogui

package window

import (
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// scopeInputs has a tick box for each scope that the provider describes, and a field for the others.
// A purpose's box ticks its scopes, and is ticked whenever they all are.
type scopeInputs struct {
	provider         control.Provider
	checks, purposes []*kit.Check
	others           *kit.Field
	// changed, if set, hears of each change.
	changed func()
}

func newScopeInputs(c kit.Controls, p control.Provider) *scopeInputs {
	in := &scopeInputs{provider: p}
	for _, scope := range p.ScopeChoices {
		in.checks = append(in.checks, c.Check(words.Given(scope.Description), false, func(bool) { in.update() }))
	}
	for i, purpose := range p.Purposes {
		in.purposes = append(in.purposes, c.Check(words.Given(purpose.Description), false, func(on bool) { in.setPurpose(i, on) }))
	}
	label := words.T("Other permissions (scopes)")
	if len(in.checks) == 0 {
		label = words.T("Permissions")
	}
	in.others = c.Field(label, "", c.Entry("", words.T("Optional: paste the list that your program asks for")))
	in.others.Entry.OnChanged = func(string) { in.update() }
	in.add(p.Scopes)
	return in
}

// checkOf returns nil for a scope that has no box.
func (in *scopeInputs) checkOf(scope string) *kit.Check {
	if i := slices.IndexFunc(in.provider.ScopeChoices, func(c auth.ScopeChoice) bool { return c.Name == scope }); i >= 0 {
		return in.checks[i]
	}
	return nil
}

func (in *scopeInputs) add(scopes []string) {
	for _, scope := range scopes {
		if check := in.checkOf(scope); check != nil {
			check.Display(true)
		} else {
			in.others.Entry.Text = strings.TrimSpace(in.others.Entry.Text + " " + scope)
		}
	}
	in.update()
}

// setPurpose ticks a purpose's scopes, or unticks them with those of each purpose that includes it.
// What the other ticked purposes need stays.
func (in *scopeInputs) setPurpose(index int, on bool) {
	own := in.provider.Purposes[index].Scopes
	var wanted []string
	for i, purpose := range in.provider.Purposes {
		includes := !slices.ContainsFunc(own, func(scope string) bool { return !slices.Contains(purpose.Scopes, scope) })
		switch ticked := in.purposes[i].Checked; {
		case ticked && (on || !includes):
			wanted = append(wanted, purpose.Scopes...)
		case ticked || i == index:
			for _, scope := range purpose.Scopes {
				in.checkOf(scope).Display(false)
			}
		}
	}
	in.add(wanted)
}

func (in *scopeInputs) update() {
	for i, purpose := range in.provider.Purposes {
		in.purposes[i].Display(!slices.ContainsFunc(purpose.Scopes, func(scope string) bool { return !in.checkOf(scope).Checked }))
	}
	if in.changed != nil {
		in.changed()
	}
}

// chosen returns the scopes as a request takes them, and as a person reads them.
func (in *scopeInputs) chosen() (names, described []string) {
	for i, check := range in.checks {
		if check.Checked {
			names, described = append(names, in.provider.ScopeChoices[i].Name), append(described, check.Text())
		}
	}
	others, _ := auth.ReadScopes(in.others.Entry.Text, in.provider.Scopes) // Connecting shows the fault.
	others = slices.DeleteFunc(others, func(scope string) bool { return slices.Contains(names, scope) })
	return append(names, in.others.Entry.Text), append(described, others...)
}
