//go:build !nogui

package window

import (
	"strings"

	"fyne.io/fyne/v2/theme"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/internal/words"
)

// customPage takes any other provider: by its address, from a file, or described in a form.
func (u *ui) customPage() *page {
	if u.custom == nil {
		u.custom = (&page{title: words.T("Another provider")}).scrolling(u.issuerSection(), u.providerFileSection(), u.providerFormSection())
	}
	return u.custom
}

func (u *ui) issuerSection() object {
	address := u.entry("", "https://login.example.com")
	lookUp := u.button(words.T("Look up"), theme.SearchIcon(), nil).primary()
	f := newField(words.T("The provider's address"), words.T("Many providers publish their sign-in settings. They call this address the issuer."), address, lookUp)
	lookUp.OnTapped = func() {
		if !strings.ContainsAny(address.Text, ".:") {
			u.blame(f, words.T("Type the whole address, such as https://login.example.com."))
			return
		}
		lookUp.Disable()
		ask(u, control.Describe, control.ProviderRef{Name: address.Text}, func(provider control.Provider, err error) {
			lookUp.Enable()
			if u.blame(f, words.Fault(err)); err == nil {
				u.setUp(provider)
			}
		})
	}
	address.OnSubmitted = func(string) { lookUp.Tapped(nil) }
	return section(words.T("By its address"), f.box)
}

func (u *ui) providerFileSection() object {
	return section(words.T("From a provider file"), buttons(u.button(words.T("Choose a file…"), theme.FolderOpenIcon(), func() {
		u.chooseAndRead(auth.MaxFileSize, func(name string, content []byte) {
			ask(u, control.SaveProvider, control.ProviderRef{Name: name, File: content}, func(provider control.Provider, err error) {
				if u.report("", err); err == nil {
					u.setUp(provider)
				}
			})
		})
	})))
}

func (u *ui) providerFormSection() object {
	optional := words.T("Optional")
	keys := []string{"name", "authorize_url", "token_url", "device_url", "revoke_url", "redirect_uri", "scopes"}
	fields := map[string]*field{
		"name":          newField(words.T("Name"), "", u.entry("", "Acme")),
		"authorize_url": newField(words.T("Authorization address"), "", u.entry("", "https://acme.example/oauth/authorize")),
		"token_url":     newField(words.T("Token address"), "", u.entry("", "https://acme.example/oauth/token")),
		"device_url":    newField(words.T("Device address"), "", u.entry("", optional)),
		"revoke_url":    newField(words.T("Revocation address"), "", u.entry("", optional)),
		"redirect_uri":  newField(words.T("Redirect address"), "", u.entry("http://127.0.0.1:21846/callback", "")),
		"scopes":        newField(words.T("Scopes"), "", u.entry("", optional)),
	}
	commas, asJSON := u.check(words.T("Scopes are separated by commas"), false, nil), u.check(words.T("Requests are sent as JSON"), false, nil)
	basic, fault := u.check(words.T("The secret is sent as HTTP Basic"), false, nil), &field{fault: faultLabel()}
	save := func() {
		text := func(key string) string { return fields[key].entry.Text }
		provider := auth.Provider{
			Name: text("name"), AuthorizeURL: text("authorize_url"), TokenURL: text("token_url"), DeviceURL: text("device_url"),
			RevokeURL: text("revoke_url"), RedirectURI: text("redirect_uri"), Scopes: auth.SplitScopes(text("scopes")),
			ScopeSeparator: ticked(commas, ","), Body: ticked(asJSON, "json"), ClientAuth: ticked(basic, "basic"),
		}
		for _, f := range fields {
			say(f.fault, "")
		}
		file, _ := provider.File() // Strings always encode.
		if _, err := auth.ParseProvider([]byte(file)); fields[control.Explain(err).Field] != nil {
			key := control.Explain(err).Field
			u.blame(fields[key], formFault(key, text(key)))
			return
		}
		ask(u, control.SaveProvider, control.ProviderRef{Name: provider.Name, File: []byte(file)}, func(saved control.Provider, err error) {
			if u.blame(fault, words.Fault(err)); err == nil {
				u.setUp(saved)
			}
		})
	}
	var rows []object
	for _, key := range keys {
		rows = append(rows, fields[key].box)
	}
	return section(words.T("By hand, from its documentation"), append(rows, spaced(-4, commas, asJSON, basic), fault.fault, buttons(u.button(words.T("Save and continue"), nil, save)))...)
}

func ticked(c *check, value string) string {
	if c.Checked {
		return value
	}
	return ""
}

// formFault speaks of a field, where the parser would speak of a line and a key.
func formFault(key, typed string) string {
	switch {
	case strings.TrimSpace(typed) == "":
		return words.T("This is needed. Fill it in.")
	case key == "redirect_uri":
		return words.T("This must be on this computer, such as http://127.0.0.1:21846/callback.")
	}
	return words.T("This must be a whole address that starts with https://.")
}
