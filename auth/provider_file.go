package auth

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

// ParseProvider reads a provider file as people save it, checks it and fills in the defaults.
func ParseProvider(data []byte) (*Provider, error) {
	var p Provider
	file, err := decodeTOML(data, &p)
	if err != nil {
		return nil, err
	}
	if len(file.keys) == 0 {
		return nil, phrase.Failure(`The file is empty. It needs at least name, authorize_url and token_url, each on a line like: name = "Acme"`)
	}
	if fault := p.complete(); fault != nil {
		return nil, file.locate(fault)
	}
	return &p, nil
}

// File returns the provider as the text of a provider file.
func (p *Provider) File() (string, error) {
	text, err := toml.Marshal(p)
	return string(text), err
}

// Credentials identify an application to a provider.
type Credentials struct {
	ID     string `toml:"client_id" json:"id"`
	Secret string `toml:"client_secret" json:"secret,omitempty"`
	// Auth replaces the provider's client_auth, where a registration was answered with a method of its own.
	Auth string `toml:"-" json:"auth,omitempty"`
	// SecretExpiresAt is in seconds since 1970, or 0 for never.
	SecretExpiresAt int64 `toml:"-" json:"secret_expires_at,omitempty"`
}

// ParseClients reads a file with one table of credentials for each provider id.
func ParseClients(data []byte) (map[string]Credentials, error) {
	var tables map[string]Credentials
	file, err := decodeTOML(data, &tables)
	if err != nil {
		return nil, err
	}
	clients := map[string]Credentials{}
	for id, c := range tables {
		for key, value := range map[string]*string{"client_id": &c.ID, "client_secret": &c.Secret} {
			if *value, err = ReadCredential(*value); err != nil {
				return nil, file.locate(keyFault(phrase.Printable(id)+"."+key, "{{.Key}} is not valid.").Because(err))
			}
		}
		if c.ID == "" {
			return nil, phrase.Failure("[{{.Table}}] has no client_id. Add one, or delete that table.", phrase.With{"Table": phrase.Printable(id)})
		}
		clients[strings.ToLower(id)] = c
	}
	return clients, nil
}

// keyFault is a fault of one key, which the pattern calls {{.Key}}.
func keyFault(key string, pattern phrase.Pattern, values ...phrase.With) *phrase.Error {
	all := phrase.With{"Key": key}
	for _, more := range values {
		maps.Copy(all, more)
	}
	return phrase.Failure(pattern, all).At(key)
}

// complete cleans the values, fills in the defaults and returns the first fault.
func (p *Provider) complete() *phrase.Error {
	for _, text := range []*string{&p.Name, &p.Description, &p.Notice, &p.ReuseWarning, &p.Revoke.Warning} {
		*text = phrase.Printable(*text)
	}
	for code, text := range p.Errors {
		p.Errors[code] = phrase.Printable(text)
	}
	p.ClientID = Clean(p.ClientID)
	p.ScopeSeparator = cmp.Or(strings.TrimSpace(p.ScopeSeparator), " ")
	p.Scopes = SplitScopes(strings.Join(p.Scopes, " "))
	p.DeviceScopeParam = cmp.Or(p.DeviceScopeParam, "scope")
	p.Header = cmp.Or(strings.TrimSpace(p.Header), "Authorization: Bearer {token}")
	p.RedirectURI = cmp.Or(Clean(p.RedirectURI), "http://127.0.0.1:0/callback")
	for _, a := range p.addresses() {
		*a.value = Clean(*a.value)
	}
	switch {
	case p.Name == "":
		return keyFault("name", `{{.Key}} is missing. Add a line such as: name = "Acme"`)
	case p.TokenURL == "":
		return keyFault("token_url", "{{.Key}} is missing. Add the provider's token URL.")
	case p.AuthorizeURL == "" && p.DeviceURL == "" && !p.listsAppFlow():
		return keyFault("authorize_url", "{{.Key}} is missing. Add the address of the provider's sign-in page.")
	}
	if _, err := parseRedirect(p.RedirectURI); err != nil {
		return keyFault("redirect_uri", "{{.Key}} is not valid.").Because(err)
	}
	checks := []func() *phrase.Error{
		p.checkWords, p.checkDays, p.checkSpans, p.checkStatuses, p.checkHeaders, p.checkContents, p.checkVariables,
		p.checkBody, p.checkAddresses, p.checkDialect, p.Register.check, p.checkPurposes, p.checkGuide, p.completeFlows,
	}
	for _, check := range checks {
		if fault := check(); fault != nil {
			return fault
		}
	}
	return nil
}

// oneOf settles a value to one of the allowed words. The first is the default.
func oneOf(key string, value *string, allowed ...string) *phrase.Error {
	typed := cmp.Or(strings.TrimSpace(*value), allowed[0])
	i := slices.IndexFunc(allowed, func(word string) bool { return strings.EqualFold(word, typed) })
	if i < 0 {
		return keyFault(key, "{{.Key}} cannot be “{{.Value}}”. Use one of: {{.Choices}}.",
			phrase.With{"Value": phrase.Printable(typed), "Choices": strings.Join(allowed, ", ")})
	}
	*value = allowed[i]
	return nil
}

// oneOfOrEmpty leaves the default unwritten, so that the stored copy of a file without the key does not change.
func oneOfOrEmpty(key string, value *string, allowed ...string) *phrase.Error {
	if *value == "" {
		return nil
	}
	return oneOf(key, value, allowed...)
}

// checkEach checks the items of an [[array]], and notes in the fault which of them it is in.
func checkEach[T any](items []T, check func(*T) *phrase.Error) *phrase.Error {
	for i := range items {
		if fault := check(&items[i]); fault != nil {
			fault.Item = i + 1
			return fault
		}
	}
	return nil
}

func (p *Provider) checkWords() *phrase.Error {
	return cmp.Or(
		oneOfOrEmpty("group", &p.Group, GroupOther, GroupStreaming, GroupSocial, GroupHealth, GroupGames, GroupWork),
		oneOf("client_auth", &p.ClientAuth, "body", "basic", "basic-raw", "basic-always"),
		oneOf("identity.method", &p.Identity.Method, "GET", "POST"),
		oneOf("validate.method", &p.Validate.Method, "GET", "POST"),
		oneOf("revoke.method", &p.Revoke.Method, "POST", "DELETE"),
		oneOf("revoke.token", &p.Revoke.Token, "refresh", "refresh-only", "access"),
		oneOf("revoke.style", &p.Revoke.Style, "form", "json", "query", "header"),
		oneOf("revoke.client_auth", &p.Revoke.ClientAuth, "same", "body", "basic", "basic-raw", "basic-always", "id", "none"),
	)
}

// checkBody also takes a choice variable, for providers whose servers differ in this.
func (p *Provider) checkBody() *phrase.Error {
	styles := []string{"form", "json", "query"}
	i := slices.IndexFunc(p.Variables, func(v Variable) bool { return v.Kind == "choice" && v.placeholder() == p.Body })
	if i < 0 {
		return oneOf("body", &p.Body, styles...)
	}
	choices := p.Variables[i].Choices
	for j := range choices {
		if fault := oneOf("body", &choices[j].Text, styles...); fault != nil {
			return fault
		}
	}
	return nil
}

func (p *Provider) checkSpans() *phrase.Error {
	return cmp.Or(
		checkSpan("refresh_margin", p.RefreshMargin), checkSpan("refresh_every", p.RefreshEvery),
		checkSpan("refresh_token_lifetime", p.RefreshTokenLifetime), checkSpan("sign_in_lifetime", p.SignInLifetime),
		checkSpan("validate.every", p.Validate.Every),
	)
}

func checkSpan(key string, span Span) *phrase.Error {
	// A bare number would be read as nanoseconds.
	if span != 0 && span < Span(time.Second) {
		return keyFault(key, `{{.Key}} needs a time of a second or more, with its unit, such as "90s" or "24h".`)
	}
	return nil
}

func (p *Provider) checkStatuses() *phrase.Error {
	for key, statuses := range map[string][]int{
		"refusal_statuses":          p.RefusalStatuses,
		"identity.refusal_statuses": p.Identity.RefusalStatuses,
		"validate.refusal_statuses": p.Validate.RefusalStatuses,
	} {
		for _, status := range statuses {
			if status < 400 || status > 499 || status == http.StatusRequestTimeout || status == http.StatusTooManyRequests {
				return keyFault(key, "{{.Key}} takes statuses from 400 to 499, such as [401], but not 408 or 429, which are always temporary.")
			}
		}
	}
	return nil
}

func (p *Provider) checkHeaders() *phrase.Error {
	for key, headers := range map[string][]string{
		"header": {p.Header}, "identity.headers": p.Identity.Headers, "validate.headers": p.Validate.Headers,
	} {
		for _, header := range headers {
			if fault := checkHeader(key, header); fault != nil {
				return fault
			}
		}
	}
	return nil
}

func checkHeader(key, header string) *phrase.Error {
	name, _, found := strings.Cut(header, ":")
	if !found || !isWord(name, "-_") || !isToken(header) {
		return keyFault(key, `{{.Key}} must look like "Authorization: Bearer {token}".`)
	}
	return nil
}

func (p *Provider) checkContents() *phrase.Error {
	if p.ExampleJSON != "" && (!isToken(p.ExampleJSON) || !gjson.Valid(p.ExampleJSON)) {
		return keyFault("example_json", "{{.Key}} must be valid JSON on one line, in plain ASCII.")
	}
	return cmp.Or(p.Identity.checkContent("identity.content"), p.Validate.checkContent("validate.content"))
}

func (api *apiCall) checkContent(key string) *phrase.Error {
	api.Content = strings.TrimSpace(api.Content)
	switch {
	case api.Content != "" && api.Method != http.MethodPost:
		return keyFault(key, `{{.Key}} can only be sent with method = "POST". Add that line.`)
	case api.sendsJSON() && !gjson.Valid(api.Content):
		return keyFault(key, "{{.Key}} starts like JSON, but is not valid JSON. Check its quotes and braces.")
	}
	return nil
}

func (p *Provider) checkAddresses() *phrase.Error {
	for _, a := range p.addresses() {
		if fault := p.checkAddress(a); fault != nil {
			return fault
		}
	}
	return nil
}

func (p *Provider) checkAddress(a address) *phrase.Error {
	if *a.value == "" {
		return nil
	}
	sample, fault := p.sampleAddress(a)
	if fault != nil {
		return fault
	}
	if a.key == "heart_rate_url" {
		sample = strings.Replace(sample, "ws", "http", 1)
	}
	if _, err := parseEndpoint(sample); err != nil {
		return keyFault(a.key, "{{.Key}} is not valid.").Because(err)
	}
	return nil
}
