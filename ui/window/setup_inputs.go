//go:build !nogui

package window

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// setupInputs is all that a person can type or choose for one provider. Pages borrow the fields that they show.
type setupInputs struct {
	// fields is by the names that the keeper gives a fault's place: control's Field constants, and the variables' own.
	fields    map[string]*kit.Field
	variables map[string]variableInput

	scopes *scopeInputs
}

// variableInput is an entry, or a drop-down list for a variable with choices.
type variableInput struct {
	control fyne.Focusable
	read    func() string
}

func newSetupInputs(u *ui, p control.Provider) *setupInputs {
	c := u.Controls
	secret := c.SecretEntry("")
	if p.HasSecret {
		secret.PlaceHolder = words.T("Saved. Type here only to change it.")
	}
	nameHelp := words.T("Leave this empty to name it after the provider. A name that you type also shows in streaming mode.")
	in := &setupInputs{variables: map[string]variableInput{}, scopes: newScopeInputs(c, p)}
	in.fields = map[string]*kit.Field{
		auth.FieldRedirect:    redirectField(u, p.RedirectURI),
		control.FieldClientID: c.Field(words.T("Client ID"), "", c.Entry(p.ClientID, "")),
		auth.FieldSecret:      c.Field(words.T("Client secret"), "", secret),
		control.FieldToken:    secretField(u, words.T("Token"), ""),
		control.FieldScopes:   in.scopes.others,
		control.FieldName:     c.Field(words.T("Name in Tokentray"), nameHelp, c.Entry("", words.T("Optional"))),
	}
	for _, v := range p.Variables {
		in.fields[v.Name], in.variables[v.Name] = variableField(c, v, cmp.Or(p.Values[v.Name], v.Default))
	}
	return in
}

func redirectField(u *ui, address string) *kit.Field {
	help := words.T("Your app must have the same redirect URL, so change it in both places.")
	if hasAnyPort(address) {
		help = words.T("Port 0 means any free port. If the provider asks for the address, leave out “:0”.")
	}
	entry := u.Controls.Entry(address, "")
	copyButton := u.Controls.Button(words.T("Copy"), theme.ContentCopyIcon(), func() { u.copyText(toRegister(entry.Text)) })
	return u.Controls.Field(words.T("Redirect URL"), help, entry, copyButton)
}

func hasAnyPort(address string) bool { return strings.Contains(address+"/", ":0/") }

// toRegister is a redirect address as a provider takes it: port 0 is only Tokentray's word for any port.
func toRegister(address string) string {
	address = auth.Clean(address)
	return strings.TrimSuffix(strings.Replace(address+"/", ":0/", "/", 1), "/")
}

func variableField(c kit.Controls, v auth.Variable, value string) (*kit.Field, variableInput) {
	label, help := words.Given(v.Label), words.Given(v.Help)
	if len(v.Choices) == 0 {
		entry := c.Entry(value, "")
		return c.Field(label, help, entry), variableInput{entry, func() string { return entry.Text }}
	}
	var labels []string
	selected := 0
	for i, option := range v.Choices {
		labels = append(labels, words.Given(option.Label))
		if strings.EqualFold(option.Value, value) {
			selected = i
		}
	}
	choice := c.Choice(nil)
	choice.Display(labels, selected)
	read := func() string { return v.Choices[choice.SelectedIndex()].Value }
	return c.Labelled(label, help, choice), variableInput{choice, read}
}

func (in *setupInputs) text(key string) string { return in.fields[key].Entry.Text }

// focusOf returns the control in a field that takes the keyboard.
func (in *setupInputs) focusOf(key string) fyne.Focusable {
	if variable, found := in.variables[key]; found {
		return variable.control
	}
	return in.fields[key].Entry
}

func (in *setupInputs) values() map[string]string {
	values := map[string]string{}
	for name, variable := range in.variables {
		values[name] = variable.read()
	}
	return values
}

func (in *setupInputs) hasAllValues() bool {
	for _, value := range in.values() {
		if auth.Clean(value) == "" {
			return false
		}
	}
	return true
}

func (in *setupInputs) clearFaults() {
	for _, field := range in.fields {
		kit.SetText(field.Fault, "")
	}
}
