//go:build !nogui

package window

import (
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/internal/words"
)

func (f *setupForm) request() control.SignInRequest {
	text := func(key string) string { return f.fields[key].entry.Text }
	request := control.SignInRequest{
		Provider: control.ProviderRef{Name: f.provider.ID}, Reconnect: f.reconnect, Flow: f.flow.Kind,
		Name: strings.TrimSpace(text(control.FieldName)), Token: text(control.FieldToken), RedirectURI: text(control.FieldRedirect),
		ClientID: text(control.FieldClientID), ClientSecret: text(control.FieldSecret),
		Values: map[string]string{}, Scopes: []string{},
	}
	for name, value := range f.values {
		request.Values[name] = value()
	}
	for i, c := range f.scopes {
		if c.Checked {
			request.Scopes = append(request.Scopes, f.provider.ScopeChoices[i].Name)
		}
	}
	request.Scopes = append(request.Scopes, f.otherScopes.entry.Text)
	return request
}

func (f *setupForm) submit(pasteOnly bool) {
	for _, input := range f.fields {
		say(input.fault, "")
	}
	say(f.fault.fault, "")
	f.pasteAnyway.Hide()
	f.connect.Disable()
	request := f.request()
	request.PasteOnly = pasteOnly
	ask(f.ui, control.StartSignIn, request, func(started control.SignIn, err error) {
		switch f.connect.Enable(); {
		case err != nil:
			f.failed(err)
		case f.top() != f.page: // The person has gone elsewhere meanwhile.
			tell(f.ui, control.CancelSignIn, started.ID, "")
		default:
			f.await(started, pasteOnly)
		}
	})
}

func (f *setupForm) failed(err error) {
	fault := control.Explain(err)
	showIf(f.pasteAnyway, fault.Fault == control.PortBusy)
	at := f.fields[fault.Field]
	if fault.Field == control.FieldSecret && f.flow.Secret == "none" {
		at = f.fields[control.FieldClientID]
	}
	if at == nil {
		at = f.fault
	} else if _, onPage := depthOf(f.sections, at.box); !onPage {
		at = f.fault
	}
	// A variable's help stands under its field already.
	isHelp := func(s phrase.Sentence) bool {
		return slices.ContainsFunc(f.provider.Variables, func(v auth.Variable) bool { return v.Help == string(s.Pattern) })
	}
	if f.blame(at, words.Say(slices.DeleteFunc(fault.Message, isHelp))); f.pasteAnyway.Visible() {
		f.reveal(f.pasteAnyway)
	}
}

func (f *setupForm) succeeded(caution string) {
	delete(f.forms, f.provider.ID)
	f.home()
	f.window.RequestFocus()
	if caution != "" {
		f.toast(caution, warning)
		return
	}
	f.toast(words.T("Connected to {{.Provider}}.", words.With{"Provider": f.provider.Name}), good)
}
