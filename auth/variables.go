package auth

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// Variable is a value that the person supplies, written {name} in the provider's addresses and parameters.
// Its kind bounds what it can do to an address: only a "url" or "server" variable can name a host of its own.
type Variable struct {
	Name     string   `toml:"name" json:"name"`
	Label    string   `toml:"label,omitempty" json:"label"`
	Help     string   `toml:"help,omitempty" json:"help,omitempty"`
	Kind     string   `toml:"kind,omitempty" json:"kind"`
	Default  string   `toml:"default,omitempty" json:"default,omitempty"`
	Suffixes []string `toml:"suffixes,omitempty" json:"suffixes,omitempty"`
	Choices  []choice `toml:"choices,omitempty" json:"choices,omitempty"`
}

type choice struct {
	Value string `toml:"value" json:"value"`
	Label string `toml:"label" json:"label"`
	// Text is what takes the variable's place.
	Text string `toml:"text" json:"text,omitempty"`
}

// Resolve returns a copy of the provider with its variables filled in.
func (p *Provider) Resolve(values map[string]string) (*Provider, error) {
	names := p.variableNames()
	for name := range values {
		if slices.Contains(names, name) {
			continue
		}
		about := phrase.With{"Provider": p.Name, "Name": phrase.Printable(name), "Settings": strings.Join(names, ", ")}
		if len(names) == 0 {
			return nil, phrase.Failure("{{.Provider}} has no settings. Leave “{{.Name}}” out.", about)
		}
		return nil, phrase.Failure("{{.Provider}} has no setting called “{{.Name}}”. Its settings are: {{.Settings}}.", about)
	}
	var inAddress, inParam []string
	for _, v := range p.Variables {
		text, fault := v.read(values[v.Name])
		if fault == nil && !isToken(text) && text != "" && p.usesInHeader(v) {
			fault = phrase.Failure("This value can contain only plain ASCII characters.")
		}
		if fault != nil {
			fault.Field = v.Name
			return nil, fault
		}
		inParam = append(inParam, v.placeholder(), text)
		inAddress = append(inAddress, v.placeholder(), v.inAddress(text))
	}
	resolved := *p
	for _, a := range resolved.addresses() {
		*a.value = strings.NewReplacer(inAddress...).Replace(*a.value)
	}
	for _, table := range []*map[string]string{
		&resolved.AuthorizeParams, &resolved.ChooserParams, &resolved.TokenParams, &resolved.TokenHeaders, &resolved.RevokeHeaders,
	} {
		*table = replaceValues(*table, strings.NewReplacer(inParam...))
	}
	resolved.Body = strings.NewReplacer(inParam...).Replace(p.Body)
	resolved.Flows = slices.Clone(p.Flows)
	for i, flow := range p.Flows {
		resolved.Flows[i].ConsoleURL = flow.Console(p.Variables, values)
	}
	return &resolved, nil
}

func (p *Provider) variableNames() (names []string) {
	for _, v := range p.Variables {
		names = append(names, v.Name)
	}
	return names
}

func (p *Provider) usesInHeader(v Variable) bool {
	for _, headers := range []map[string]string{p.TokenHeaders, p.RevokeHeaders} {
		for _, value := range headers {
			if strings.Contains(value, v.placeholder()) {
				return true
			}
		}
	}
	return false
}

func (v Variable) placeholder() string { return "{" + v.Name + "}" }

// inAddress escapes free text. The other kinds are checked to be parts of an address.
func (v Variable) inAddress(text string) string {
	if v.Kind == "text" {
		return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
	}
	return text
}

// read returns the text that takes the variable's place. A fault does not name the variable: its Field does.
func (v Variable) read(typed string) (string, *phrase.Error) {
	typed = cmp.Or(Clean(typed), v.Default)
	if typed == "" {
		return "", phrase.Failure("Enter a value.").And(phrase.Given(v.Help))
	}
	switch v.Kind {
	case "choice":
		var values []string
		for _, c := range v.Choices {
			if strings.EqualFold(typed, c.Value) || strings.EqualFold(typed, c.Label) {
				return c.Text, nil
			}
			values = append(values, c.Value)
		}
		return "", phrase.Failure("“{{.Value}}” is not one of the choices. Use one of: {{.Choices}}.",
			phrase.With{"Value": phrase.Printable(typed), "Choices": strings.Join(values, ", ")})
	case "url":
		address := cleanAddress(typed)
		if _, err := parseEndpoint(address); err != nil {
			return "", phrase.Failure("That address is not valid.").Because(err)
		}
		return address, nil
	case "host":
		return v.readHost(typed)
	case "server":
		return readServer(typed)
	}
	if strings.Trim(typed, ".") == "" {
		return "", phrase.Failure("“{{.Value}}” is not valid.", phrase.With{"Value": phrase.Printable(typed)}).And(phrase.Given(v.Help))
	}
	return typed, nil
}

// readHost accepts one name under one of the suffixes, typed alone or as a whole address.
func (v Variable) readHost(typed string) (string, *phrase.Error) {
	typed = strings.ToLower(typed)
	if isWord(typed, "-") {
		return typed + v.Suffixes[0], nil
	}
	if u, err := url.Parse(cleanAddress(typed)); err == nil && u.User == nil && u.Port() == "" {
		for _, suffix := range v.Suffixes {
			if name, found := strings.CutSuffix(u.Hostname(), suffix); found && isWord(name, "-") {
				return name + suffix, nil
			}
		}
	}
	return "", phrase.Failure("“{{.Value}}” is not valid. Type the name that comes before {{.Suffix}}, or paste that full address.",
		phrase.With{"Value": phrase.Printable(typed), "Suffix": v.Suffixes[0]})
}

// readServer accepts any host: typed alone, in a link, or in a handle such as @name@example.social.
func readServer(typed string) (string, *phrase.Error) {
	address := typed
	if !strings.Contains(typed, "/") {
		address = typed[strings.LastIndex(typed, "@")+1:]
	}
	u, err := parseEndpoint(cleanAddress(address))
	if err != nil || !isWord(u.Host, ".-:") || !strings.Contains(u.Host, ".") {
		return "", phrase.Failure("“{{.Value}}” is not valid. Type the server's name, such as example.social, or paste a link to it.",
			phrase.With{"Value": phrase.Printable(typed)})
	}
	return strings.ToLower(u.Host), nil
}

func (p *Provider) checkVariables() *phrase.Error { return checkEach(p.Variables, completeVariable) }

func completeVariable(v *Variable) *phrase.Error {
	v.Label = cmp.Or(v.Label, v.Name)
	if fault := oneOf("variables.kind", &v.Kind, "text", "choice", "host", "server", "url"); fault != nil {
		return fault
	}
	undotted := slices.ContainsFunc(v.Suffixes, func(s string) bool { return !strings.HasPrefix(s, ".") })
	switch {
	case !isWord(v.Name, "_"):
		return keyFault("variables.name", "{{.Key}} must be made of letters, digits and _.")
	case v.Kind == "host" && (len(v.Suffixes) == 0 || undotted):
		return keyFault("variables.suffixes", `{{.Key}} must list the endings that {{.Variable}} may have, such as [".example.com"].`,
			phrase.With{"Variable": v.Name})
	case v.Kind == "choice" && len(v.Choices) == 0:
		return keyFault("variables.choices", "{{.Key}} must list the choices for {{.Variable}}.", phrase.With{"Variable": v.Name})
	}
	return nil
}

const undeclaredVariable phrase.Pattern = "{{.Key}} uses a {variable} that is not declared. Add it under [[variables]]."

// sampleAddress fills an address with harmless values so that its form can be checked.
func (p *Provider) sampleAddress(a address) (string, *phrase.Error) {
	const freeText = "free--text"
	sample := strings.ReplaceAll(*a.value, "{client_id}", freeText)
	for _, v := range p.Variables {
		text := freeText
		switch v.Kind {
		case "url":
			text = "https://sample.example"
		case "host", "server":
			text = "sample.example"
		case "choice":
			text = v.Choices[0].Text
		}
		sample = strings.ReplaceAll(sample, v.placeholder(), text)
	}
	if strings.Contains(sample, "{") {
		return "", keyFault(a.key, undeclaredVariable)
	}
	if u, err := url.Parse(sample); err == nil && strings.Contains(u.Host, freeText) {
		return "", keyFault(a.key, `{{.Key}} has free text in its host. Give that variable kind = "host" or "choice".`)
	}
	return sample, nil
}
