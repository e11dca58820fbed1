package auth

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"
)

// Variable is a value that the person supplies, written {name} in the provider's addresses and parameters.
// Its kind bounds what it can do to an address: only a "url" variable can name a host of its own.
type Variable struct {
	Name     string   `toml:"name" json:"name"`
	Label    string   `toml:"label,omitempty" json:"label"`
	Help     string   `toml:"help,omitempty" json:"help,omitempty"`
	Kind     string   `toml:"kind,omitempty" json:"kind"`
	Default  string   `toml:"default,omitempty" json:"default,omitempty"`
	Suffixes []string `toml:"suffixes,omitempty" json:"-"`
	Choices  []choice `toml:"choices,omitempty" json:"choices,omitempty"`
}

type choice struct {
	Value string `toml:"value" json:"value"`
	Label string `toml:"label" json:"label"`
	// Text is what takes the variable's place.
	Text string `toml:"text" json:"-"`
}

// Resolve returns a copy of the provider with its variables filled in.
func (p *Provider) Resolve(values map[string]string) (*Provider, error) {
	var names []string
	for _, v := range p.Variables {
		names = append(names, v.Name)
	}
	for name := range values {
		if !slices.Contains(names, name) {
			return nil, errorf(badInput, "%s has no setting called %q. Its settings are: %s.", p.Name, name, cmp.Or(strings.Join(names, ", "), "none"))
		}
	}
	var inAddress, inParam []string
	for _, v := range p.Variables {
		text, fault := v.read(cmp.Or(Clean(values[v.Name]), v.Default))
		if fault != nil {
			fault.Field = v.Name
			return nil, fault
		}
		inParam = append(inParam, "{"+v.Name+"}", text)
		if v.Kind == "text" {
			text = strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
		}
		inAddress = append(inAddress, "{"+v.Name+"}", text)
	}
	resolved := *p
	for _, a := range resolved.addresses() {
		*a.value = strings.NewReplacer(inAddress...).Replace(*a.value)
	}
	resolved.AuthorizeParams = maps.Clone(p.AuthorizeParams)
	for key, value := range p.AuthorizeParams {
		resolved.AuthorizeParams[key] = strings.NewReplacer(inParam...).Replace(value)
	}
	return &resolved, nil
}

// read returns the text that takes the variable's place.
func (v Variable) read(typed string) (string, *Error) {
	if typed == "" {
		return "", errorf(badInput, "%s is needed. %s", v.Label, v.Help)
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
		return "", errorf(badInput, "%s cannot be %q. Use one of: %s.", v.Label, typed, strings.Join(values, ", "))
	case "url":
		address := cleanAddress(typed)
		if _, err := parseEndpoint(address); err != nil {
			return "", errorf(badInput, "%s cannot be used. %v", v.Label, err)
		}
		return address, nil
	case "host":
		return v.readHost(typed)
	}
	if strings.Trim(typed, ".") == "" {
		return "", errorf(badInput, "%s cannot be %q. %s", v.Label, typed, v.Help)
	}
	return typed, nil
}

// readHost accepts one name under one of the suffixes, typed alone or as a whole address.
func (v Variable) readHost(typed string) (string, *Error) {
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
	return "", errorf(badInput, "%s cannot be %q. Type the name that comes before %s, or paste that whole address.", v.Label, typed, v.Suffixes[0])
}

func (p *Provider) checkVariables() *Error {
	for i := range p.Variables {
		v := &p.Variables[i]
		v.Label = cmp.Or(v.Label, v.Name)
		if fault := oneOf("variables.kind", &v.Kind, "text", "choice", "host", "url"); fault != nil {
			return fault
		}
		undotted := slices.ContainsFunc(v.Suffixes, func(s string) bool { return !strings.HasPrefix(s, ".") })
		switch {
		case !isWord(v.Name, "_"):
			return keyFault("variables.name", "must be made of letters, digits and _.")
		case v.Kind == "host" && (len(v.Suffixes) == 0 || undotted):
			return keyFault("variables.suffixes", `must list the endings that %s may have, such as [".example.com"].`, v.Name)
		case v.Kind == "choice" && len(v.Choices) == 0:
			return keyFault("variables.choices", "must list the choices for %s.", v.Name)
		}
	}
	return nil
}

// sampleAddress fills an address with harmless values so that its form can be checked.
func (p *Provider) sampleAddress(a address) (string, *Error) {
	const freeText = "free--text"
	sample := strings.ReplaceAll(*a.value, "{client_id}", freeText)
	for _, v := range p.Variables {
		text := freeText
		switch v.Kind {
		case "url":
			text = "https://sample.example"
		case "host":
			text = "sample.example"
		case "choice":
			text = v.Choices[0].Text
		}
		sample = strings.ReplaceAll(sample, "{"+v.Name+"}", text)
	}
	if strings.Contains(sample, "{") {
		return "", keyFault(a.key, "uses a {variable} that is not declared. Add it under [[variables]].")
	}
	if u, err := url.Parse(sample); err == nil && strings.Contains(u.Host, freeText) {
		return "", keyFault(a.key, `has free text in its host. Give that variable kind = "host" or "choice".`)
	}
	return sample, nil
}
