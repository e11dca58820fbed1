package auth

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"tokentray/auth/phrase"
)

// The kinds of [Flow].
const (
	FlowBrowser = "browser"
	FlowDevice  = "device"
	FlowPaste   = "paste"
	// FlowApp is the client credentials grant, whose token is the application's and no person's.
	FlowApp = "app"
)

// What can go beside a step, besides a [Variable], which goes by its name.
const (
	ActionConsole  = "console"
	ActionRedirect = "redirect"
	ActionClientID = "client_id"
	ActionSecret   = "secret"
	ActionToken    = "token"
)

// Flow is one way to sign in, with the words that walk a person through it.
type Flow struct {
	Kind string `toml:"kind" json:"kind"`
	// Cost says in one line what this way asks of the person. Needs holds the caveats.
	Cost  string   `toml:"cost,omitempty" json:"cost,omitempty"`
	Needs string   `toml:"needs,omitempty" json:"needs,omitempty"`
	Steps []string `toml:"steps,omitempty" json:"steps,omitempty"`
	// StepActions is empty, or has an entry for each step. See [Flow.Actions].
	StepActions []string `toml:"step_actions,omitempty" json:"step_actions,omitempty"`
	// ConsoleURL may hold variables. See [Flow.Console].
	ConsoleURL string `toml:"console_url,omitempty" json:"console_url,omitempty"`
	// Secret is "required", "optional" or "none".
	Secret string `toml:"secret,omitempty" json:"secret,omitempty"`
	// Scopes takes the place of the provider's, unless it is nil. Only FlowApp has it.
	Scopes []string `toml:"scopes,omitzero" json:"scopes,omitzero"`
	// Header, SkipValidate and SkipRevoke are for tokens of another sort than the provider's usual ones.
	// See [Provider.ForFlow].
	Header       string `toml:"header,omitempty" json:"-"`
	SkipValidate bool   `toml:"skip_validate,omitempty" json:"-"`
	SkipRevoke   bool   `toml:"skip_revoke,omitempty" json:"-"`
	// RefreshTokenLifetime takes the place of the provider's.
	RefreshTokenLifetime Span `toml:"refresh_token_lifetime,omitzero" json:"-"`
	// TokenStays is set if this way gives a token that is never replaced, though others do not.
	TokenStays bool `toml:"token_stays,omitempty" json:"-"`
	// TokenEnds is set if a pasted token expires, so that this way is never advised.
	TokenEnds bool `toml:"token_ends,omitempty" json:"token_ends,omitempty"`
}

// IsShortcut reports whether the flow is the one to advise to someone who has no app: a personal token that lasts.
func (f Flow) IsShortcut() bool { return f.Kind == FlowPaste && !f.TokenEnds }

// SteadyFlow returns the kind of flow whose token is never replaced, or "".
func (p *Provider) SteadyFlow() string {
	if i := slices.IndexFunc(p.Flows, func(f Flow) bool { return f.TokenStays }); i >= 0 {
		return p.Flows[i].Kind
	}
	return ""
}

// WantsClientID reports whether the provider's API takes a token only together with its client id.
func (p *Provider) WantsClientID() bool {
	return strings.Contains(strings.Join(p.Identity.Headers, " "), "{client_id}")
}

// Actions returns what goes beside a step, which is counted from 0.
func (f Flow) Actions(step int) []string {
	if step < 0 || step >= len(f.StepActions) {
		return nil
	}
	return strings.Fields(f.StepActions[step])
}

// Console returns the address of the flow's console, for the values given so far and else the defaults.
// It is empty when there is no console, or while a variable in its address has no usable value.
func (f Flow) Console(variables []Variable, values map[string]string) string {
	var pairs []string
	for _, v := range variables {
		if text, fault := v.read(values[v.Name]); fault == nil {
			pairs = append(pairs, v.placeholder(), v.inAddress(text))
		}
	}
	address := strings.NewReplacer(pairs...).Replace(f.ConsoleURL)
	if _, err := parseEndpoint(address); err != nil || strings.Contains(address, "{") {
		return ""
	}
	return address
}

// Flow returns the flow of that kind, or the provider's first for an empty kind.
func (p *Provider) Flow(kind string) (Flow, bool) {
	i := slices.IndexFunc(p.Flows, func(f Flow) bool { return kind == "" || f.Kind == kind })
	if i < 0 {
		return Flow{}, false
	}
	return p.Flows[i], true
}

// ForFlow returns the provider as it treats the tokens that come by that kind of flow.
func (p *Provider) ForFlow(kind string) *Provider {
	flow, _ := p.Flow(kind)
	if kind != FlowApp && flow.Header == "" && flow.RefreshTokenLifetime == 0 && !flow.SkipValidate && !flow.SkipRevoke {
		return p
	}
	adapted := *p
	adapted.whole = cmp.Or(p.whole, p)
	adapted.Header = cmp.Or(flow.Header, p.Header)
	adapted.RefreshTokenLifetime = cmp.Or(flow.RefreshTokenLifetime, p.RefreshTokenLifetime)
	if flow.SkipValidate {
		adapted.Validate = validation{}
	}
	if flow.SkipRevoke {
		adapted.RevokeURL = ""
	}
	if flow.Scopes != nil {
		adapted.Scopes = flow.Scopes
	}
	if kind == FlowApp {
		adapted.dropPerson()
	}
	return &adapted
}

func (p *Provider) offers(kind string) bool {
	switch kind {
	case FlowBrowser:
		return p.AuthorizeURL != ""
	case FlowDevice:
		return p.DeviceURL != ""
	}
	return kind == FlowPaste || kind == FlowApp
}

// usualFlows are those of a file that lists none.
func (p *Provider) usualFlows() (flows []Flow) {
	for _, kind := range []string{FlowBrowser, FlowDevice, FlowPaste} {
		if p.offers(kind) {
			flows = append(flows, Flow{Kind: kind})
		}
	}
	return flows
}

func (p *Provider) completeFlows() *phrase.Error {
	if len(p.Flows) == 0 {
		p.Flows = p.usualFlows()
	}
	return checkEach(p.Flows, p.completeFlow)
}

func (p *Provider) completeFlow(flow *Flow) *phrase.Error {
	flow.Cost, flow.Header = phrase.Printable(flow.Cost), strings.TrimSpace(flow.Header)
	flow.ConsoleURL = cmp.Or(Clean(flow.ConsoleURL), p.ConsoleURL)
	if fault := oneOf("flows.kind", &flow.Kind, FlowBrowser, FlowDevice, FlowPaste, FlowApp); fault != nil {
		return fault
	}
	secrets := []string{"optional", "required", "none"}
	if flow.Kind == FlowApp {
		secrets = []string{"required"}
	}
	if len(flow.Scopes) > 0 {
		flow.Scopes = SplitScopes(strings.Join(flow.Scopes, " "))
	}
	fault := cmp.Or(
		oneOf("flows.secret", &flow.Secret, secrets...),
		checkHeader("flows.header", cmp.Or(flow.Header, p.Header)),
		checkSpan("flows.refresh_token_lifetime", flow.RefreshTokenLifetime),
		p.completeActions(flow),
	)
	switch {
	case fault != nil:
		return fault
	case !p.offers(flow.Kind):
		return keyFault("flows.kind", "{{.Key}} is “{{.Flow}}”, but the address for that flow is missing. Add authorize_url or device_url.",
			phrase.With{"Flow": flow.Kind})
	case flow.Scopes != nil && flow.Kind != FlowApp:
		return keyFault("flows.scopes", `{{.Key}} goes only with kind = "app". Move it to the top of the file.`)
	case flow.SkipValidate && flow.Kind != FlowApp && p.Identity.URL == "":
		return keyFault("flows.skip_validate", "{{.Key}} leaves nowhere to check a token. Add a url under [identity].")
	case strings.Contains(flow.ConsoleURL, "{"):
		return p.checkAddress(address{"flows.console_url", &flow.ConsoleURL})
	}
	return nil
}

func (p *Provider) completeActions(flow *Flow) *phrase.Error {
	const key = "flows.step_actions"
	if len(flow.StepActions) > 0 && len(flow.StepActions) != len(flow.Steps) {
		return keyFault(key, `{{.Key}} must have as many entries as steps has: {{.Steps}}. Write "" for a step with nothing beside it.`,
			phrase.With{"Steps": strconv.Itoa(len(flow.Steps))})
	}
	known := append([]string{ActionConsole, ActionRedirect, ActionClientID, ActionSecret, ActionToken}, p.variableNames()...)
	for step := range flow.StepActions {
		actions := flow.Actions(step)
		for i := range actions {
			if fault := oneOf(key, &actions[i], known...); fault != nil {
				return fault
			}
		}
		if slices.Contains(actions, ActionConsole) && flow.ConsoleURL == "" {
			return keyFault(key, "{{.Key}} names the console, but its address is missing. Add console_url.")
		}
		flow.StepActions[step] = strings.Join(actions, " ")
	}
	return nil
}
