//go:build !nogui

package window

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// customProviderPage takes any other provider: by its address, from a file, or described in a form.
func customProviderPage(u *ui) *kit.Page {
	if u.customProvider == nil {
		byAddress, address := issuerSection(u)
		p := &kit.Page{Title: words.T("Other provider"), Focus: address}
		u.customProvider = p.Scrolling(byAddress, providerFileSection(u), providerFormSection(u))
	}
	return u.customProvider
}

func issuerSection(u *ui) (section object, address *kit.Entry) {
	address = u.Controls.Entry("", "https://login.example.com")
	lookUp := u.Controls.Button(words.T("Look up"), theme.SearchIcon(), nil).Primary()
	help := words.T("Many providers publish their sign-in settings at one address. Their documentation calls it the issuer.")
	field := u.Controls.Field(words.T("Issuer URL"), help, address, lookUp)
	lookUp.OnTapped = func() {
		if !strings.ContainsAny(address.Text, ".:") {
			field.ShowFault(words.T("Type the full address, such as https://login.example.com."))
			return
		}
		lookUp.Disable()
		ask(u, control.Describe, control.ProviderRef{Name: address.Text}, func(provider control.Provider, err error) {
			lookUp.Enable()
			field.ShowFault(words.Fault(err))
			if err == nil && u.Pages.Top() == u.customProvider {
				openSetup(u, provider)
			}
		})
	}
	address.OnEnter(lookUp.Press)
	return kit.Section(words.T("By address"), field.Box), address
}

func providerFileSection(u *ui) object {
	choose := u.Controls.Button(words.T("Choose a file…"), theme.FolderOpenIcon(), func() {
		chooseFile(u, func(path string) { openProviderFile(u, path) })
	})
	return kit.Section(words.T("From a provider file"), kit.Buttons(choose))
}

// openProviderFile lists a copy of the file among the providers. The account remembers the original.
func openProviderFile(u *ui, path string) {
	readChosen(u, path, auth.MaxFileSize, func(content []byte) {
		whole, _ := filepath.Abs(path) // Without it, a reconnect takes Tokentray's own copy of the file.
		file := control.ProviderRef{Name: filepath.Base(path), File: content, Path: whole}
		fetch(u, control.SaveProvider, file, func(provider control.Provider) {
			form := setupFormOf(u, provider)
			form.origin = file.Path
			form.open()
		})
	})
}

// providerForm writes a provider file from what the person types.
type providerForm struct {
	ui *ui
	// fields is by the provider file's keys, which are how the parser names a fault's place.
	fields                     map[string]*kit.Field
	commas, asJSON, basic, app *kit.Check
	fault                      *kit.Field
}

func providerFormSection(u *ui) object {
	f := &providerForm{
		ui:     u,
		fields: map[string]*kit.Field{},
		commas: u.Controls.Check(words.T("Permissions (scopes) are separated by commas"), false, nil),
		asJSON: u.Controls.Check(words.T("Requests are sent as JSON"), false, nil),
		basic:  u.Controls.Check(words.T("The secret is sent as HTTP Basic"), false, nil),
		app:    u.Controls.Check(words.T("App token only (client credentials)"), false, nil),
		fault:  u.Controls.FaultLine(),
	}
	optional := words.T("Optional")
	return kit.Section(words.T("Manually, from its documentation"),
		f.addField("name", words.T("Name"), "", "Acme"),
		f.addField("authorize_url", words.T("Authorization URL"), "", "https://acme.example/oauth/authorize"),
		f.addField("token_url", words.T("Token URL"), "", "https://acme.example/oauth/token"),
		f.addField("device_url", words.T("Device authorization URL"), "", optional),
		f.addField("revoke_url", words.T("Revocation URL"), "", optional),
		f.addField("redirect_uri", words.T("Redirect URL"), "http://127.0.0.1:21846/callback", ""),
		f.addField("scopes", words.T("Permissions"), "", optional),
		kit.Spaced(-4, f.commas, f.asJSON, f.basic, f.app),
		f.fault.Box,
		kit.Buttons(u.Controls.Button(words.T("Save and continue"), nil, f.save)),
	)
}

func (f *providerForm) addField(key, label, text, placeholder string) object {
	f.fields[key] = f.ui.Controls.Field(label, "", f.ui.Controls.Entry(text, placeholder))
	return f.fields[key].Box
}

func (f *providerForm) provider() auth.Provider {
	text := func(key string) string { return f.fields[key].Entry.Text }
	var flows []auth.Flow
	if f.app.Checked {
		flows = []auth.Flow{{Kind: auth.FlowApp}}
	}
	return auth.Provider{
		Flows:          flows,
		Name:           text("name"),
		AuthorizeURL:   text("authorize_url"),
		TokenURL:       text("token_url"),
		DeviceURL:      text("device_url"),
		RevokeURL:      text("revoke_url"),
		RedirectURI:    text("redirect_uri"),
		Scopes:         auth.SplitScopes(text("scopes")),
		ScopeSeparator: valueIfChecked(f.commas, ","),
		Body:           valueIfChecked(f.asJSON, "json"),
		ClientAuth:     valueIfChecked(f.basic, "basic"),
	}
}

func (f *providerForm) save() {
	for _, field := range f.fields {
		kit.SetText(field.Fault, "")
	}
	provider := f.provider()
	file, _ := provider.File() // Strings always encode.
	_, err := auth.ParseProvider([]byte(file))
	key := phrase.Explain(err).Field
	if field := f.fields[key]; field != nil {
		field.ShowFault(formFault(key, field.Entry.Text))
		return
	}
	ref := control.ProviderRef{Name: provider.Name, File: []byte(file)}
	ask(f.ui, control.SaveProvider, ref, func(saved control.Provider, err error) {
		f.fault.ShowFault(words.Fault(err))
		if err == nil {
			openSetup(f.ui, saved)
		}
	})
}

func valueIfChecked(c *kit.Check, value string) string {
	if c.Checked {
		return value
	}
	return ""
}

// formFault replaces the parser's message, which names a line and a key of a file that the person never saw.
func formFault(key, typed string) string {
	switch {
	case strings.TrimSpace(typed) == "":
		return words.T("This field is required.")
	case key == "redirect_uri":
		return words.T("This must be on this computer, such as http://127.0.0.1:21846/callback.")
	}
	return words.T("This must be a full address that starts with https://.")
}
