package auth

// This file applies and checks the keys by which a provider departs from the standard's parameters and replies.

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// standardParams lists the parameters that Tokentray sends, and so those that can be renamed.
func standardParams() []string {
	return []string{
		"client_id", "client_secret", "code", "code_challenge", "code_challenge_method", "code_verifier", "device_code",
		"grant_type", "redirect_uri", "refresh_token", "response_type", "scope", "state", "token", "token_type_hint",
	}
}

func (p *Provider) paramName(standard string) string { return cmp.Or(p.Rename[standard], standard) }

// spell gives the parameters the provider's names, and adds those of the file's own that are not among them.
func (p *Provider) spell(standard url.Values, own map[string]string) url.Values {
	params := url.Values{}
	for name, value := range own {
		params.Set(name, value)
	}
	for name, values := range standard {
		params[p.paramName(name)] = values
	}
	return params
}

// standardAnswer reads a callback whose code and state may come back under the provider's names.
func (p *Provider) standardAnswer(query url.Values) url.Values {
	answer := url.Values{}
	maps.Copy(answer, query)
	for _, name := range []string{"code", "state"} {
		answer.Set(name, cmp.Or(query.Get(p.paramName(name)), query.Get(name)))
	}
	return answer
}

// withClientID fills in {client_id} in a table's values.
func (c *Client) withClientID(table map[string]string) map[string]string {
	return replaceValues(table, strings.NewReplacer("{client_id}", c.ID))
}

func replaceValues(table map[string]string, replacer *strings.Replacer) map[string]string {
	replaced := maps.Clone(table)
	for name, value := range table {
		replaced[name] = replacer.Replace(value)
	}
	return replaced
}

// tokenPart returns the part of a reply that holds the tokens. Some providers nest them in only some of their replies.
func (p *Provider) tokenPart(r *reply) *reply {
	if p.ReplyPath == "" {
		return r
	}
	part := *r
	part.fields = foldFields(r.doc.Get(p.ReplyPath))
	if part.text("access_token", "refresh_token") == "" {
		return r
	}
	return &part
}

func (p *Provider) checkDialect() *phrase.Error {
	return cmp.Or(
		oneOfOrEmpty("pkce", &p.PKCE, pkceS256, pkcePlain, pkceHex, pkceOff),
		checkPath("reply_path", &p.ReplyPath),
		checkPath("error_path", &p.ErrorPath),
		p.completeRename(),
		checkTable("token_params", p.TokenParams, p.checkTokenParam),
		checkTable("chooser_params", p.ChooserParams, p.checkTokenParam),
		checkTable("token_headers", p.TokenHeaders, p.checkOwnHeader),
		checkTable("revoke_headers", p.RevokeHeaders, p.checkOwnHeader),
	)
}

// checkTable trims a table's values and returns the first fault among its entries.
func checkTable(table string, entries map[string]string, check func(key, name, value string) *phrase.Error) *phrase.Error {
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		entries[name] = strings.TrimSpace(entries[name])
		if fault := check(table+"."+phrase.Printable(name), name, entries[name]); fault != nil {
			return fault
		}
	}
	return nil
}

// checkPath catches the slips that GJSON would take for a path that matches nothing.
func checkPath(key string, path *string) *phrase.Error {
	*path = Clean(*path)
	otherSyntax := strings.HasPrefix(*path, "$.") || strings.HasPrefix(*path, "/")
	if *path != "" && (otherSyntax || slices.Contains(strings.Split(*path, "."), "")) {
		return keyFault(key, `{{.Key}} must be names joined by dots, such as "body" or "result.tokens".`)
	}
	return nil
}

func isParamName(name string) bool { return isWord(name, "_-.:[]") }

func (p *Provider) completeRename() *phrase.Error {
	for _, name := range slices.Collect(maps.Keys(p.Rename)) {
		value := p.Rename[name]
		delete(p.Rename, name)
		p.Rename[strings.ToLower(name)] = value
	}
	return checkTable("rename", p.Rename, func(key, name, value string) *phrase.Error {
		clashes := func(other string) bool { return other != name && p.paramName(other) == value }
		switch {
		case !slices.Contains(standardParams(), name):
			return keyFault(key, "{{.Key}} is not a standard parameter. Use one of: {{.Choices}}.",
				phrase.With{"Choices": strings.Join(standardParams(), ", ")})
		case !isParamName(value):
			return keyFault(key, `{{.Key}} must be a parameter's name, such as "client_key".`)
		case slices.ContainsFunc(standardParams(), clashes):
			return keyFault(key, "{{.Key}} cannot be “{{.Value}}”, which is another parameter's name.", phrase.With{"Value": value})
		}
		return nil
	})
}

func (p *Provider) checkTokenParam(key, name, value string) *phrase.Error {
	ours := []string{"grant_type", "code", "code_verifier", "device_code", "refresh_token", "client_secret"}
	isOurs := func(standard string) bool { return p.paramName(standard) == name }
	switch {
	case !isParamName(name):
		return keyFault(key, "{{.Key}} has a name that cannot be sent. Use letters, digits, - and _.")
	case slices.ContainsFunc(ours, isOurs):
		return keyFault(key, setByTokentray)
	}
	return p.checkPlaceholders(key, value)
}

const setByTokentray phrase.Pattern = "{{.Key}} is set by Tokentray itself. Delete it."

func (p *Provider) checkOwnHeader(key, name, value string) *phrase.Error {
	switch {
	case !isWord(name, "-_"):
		return keyFault(key, "{{.Key}} has a name that cannot be sent. Use letters, digits, - and _.")
	case slices.Contains([]string{"host", "content-length", "transfer-encoding", "connection"}, strings.ToLower(name)):
		return keyFault(key, setByTokentray)
	case !isToken(value):
		return keyFault(key, "{{.Key}} needs a value of one line, in plain ASCII.")
	}
	return p.checkPlaceholders(key, value)
}

// checkPlaceholders refuses a {word} that nothing would fill in. Other braces, as in JSON, are text.
func (p *Provider) checkPlaceholders(key, value string) *phrase.Error {
	for _, part := range strings.Split(value, "{")[1:] {
		name, _, closed := strings.Cut(part, "}")
		if closed && isWord(name, "_") && name != "client_id" && !slices.Contains(p.variableNames(), name) {
			return keyFault(key, undeclaredVariable)
		}
	}
	return nil
}
