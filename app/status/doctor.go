package status

import (
	"context"
	"net/http"
	"slices"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/app/store/folder"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/app/system/host"
	"tokentray/app/system/proxy"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Doctor checks the computer, given what the keeper knows.
type Doctor struct {
	Home    string
	Desktop host.Desktop
	// Window is nil in the build that has none.
	Window    *host.Window
	Proxies   *proxy.Finder
	Transport http.RoundTripper

	Vault            vault.Status
	Providers        control.ProviderList
	Settings         settings.Settings
	SettingsProblems []phrase.Text

	// The rest is known only while the vault is open.
	AccountProblems []phrase.Text
	// Unsaved is set when a sign-in cannot be saved.
	Unsaved      bool
	PortProblems []phrase.Text
	FeedProblems []phrase.Text
}

// Checks runs every check. No finding holds a name or a path.
func (d Doctor) Checks(ctx context.Context) []control.Check {
	checks := []control.Check{d.checkFolder(), checkKey(d.Vault)}
	checks = append(checks, d.checkDesktop()...)
	checks = append(checks, d.checkPorts()...)
	return append(checks, d.checkProxy(ctx))
}

// finding is good unless there are faults.
func finding(name, good phrase.Text, faults ...phrase.Text) control.Check {
	if all := slices.Concat(faults...); len(all) > 0 {
		return control.Check{Name: name, Finding: all}
	}
	return control.Check{Name: name, OK: true, Finding: good}
}

func (d Doctor) checkFolder() control.Check {
	problems := slices.Clone(d.SettingsProblems)
	if err := folder.Probe(d.Home); err != nil {
		problems = append(problems, phrase.Of("Tokentray cannot use its folder."), disk.Advice(err))
	}
	problems = append(problems, d.AccountProblems...)
	if d.Unsaved {
		problems = append(problems, phrase.Of("Could not save a sign-in. Free some disk space, or check the folder's permissions."))
	}
	problems = append(problems, d.Providers.Problems...)
	return finding(phrase.Of("Folder"), phrase.Of("Tokentray can save here, and can read all of its files."), problems...)
}

func checkKey(state vault.Status) control.Check {
	good := phrase.Of("The encryption key is in the system keyring.")
	if state.UsesPassphrase {
		good = phrase.Of("Not used: a passphrase protects your accounts.")
	}
	check := finding(phrase.Of("Keyring"), good, state.Advice)
	check.OK = state.State == vault.Open
	return check
}

func (d Doctor) checkDesktop() []control.Check {
	tray, clipboard, openGL := phrase.Of("Tray"), phrase.Of("Clipboard"), phrase.Of("OpenGL")
	if !d.Desktop.HasDisplay() {
		unused := phrase.Of("Not used: there is no display. “tokentray token” and feeds work without one.")
		return []control.Check{finding(tray, unused), finding(clipboard, unused), finding(openGL, unused)}
	}
	drawing := finding(openGL, phrase.Of("Not used: this build has no window."))
	if d.Window != nil {
		drawing = finding(openGL, phrase.Of("The window can be shown."), d.Window.Fault(d.Desktop))
	}
	var noTray phrase.Text
	if !d.Desktop.HasTrayHost() {
		noTray = phrase.Of("This desktop shows no tray icons. On GNOME, add the AppIndicator extension. To get the window back, start Tokentray again.")
	}
	icon := finding(tray, phrase.Of("The tray icon can be shown."), noTray)
	return []control.Check{icon, d.checkClipboard(clipboard), drawing}
}

func (d Doctor) checkClipboard(name phrase.Text) control.Check {
	if err := d.Desktop.CheckClipboard(); err != nil {
		return finding(name, nil, phrase.Explain(err).Message)
	}
	good := phrase.Of("Tokens can be copied. They are marked as secret, so clipboard histories that support this leave them out.")
	if seconds := d.Settings.ClearSeconds; seconds > 0 {
		good = good.And(phrase.Of("The clipboard is cleared after {{.Seconds}} s.", phrase.With{"Seconds": strconv.Itoa(seconds)}))
	} else {
		good = good.And(phrase.Of("Clearing the clipboard is turned off in Settings."))
	}
	return finding(name, good)
}

func (d Doctor) checkPorts() []control.Check {
	var redirects []string
	for _, provider := range d.Providers.Providers {
		redirects = append(redirects, provider.RedirectURI)
	}
	slices.Sort(redirects)
	var faults []phrase.Text
	for _, redirect := range slices.Compact(redirects) {
		_, err := auth.ChooseRedirect(redirect)
		if fault := phrase.Explain(err).Message; !slices.ContainsFunc(faults, fault.Equal) {
			faults = append(faults, fault)
		}
	}
	checks := []control.Check{finding(phrase.Of("Sign-in ports"), phrase.Of("The ports are available."), faults...)}
	if d.Vault.State == vault.Open {
		good := phrase.Of("Port {{.Port}} is open only while a feed needs it.", phrase.With{"Port": strconv.Itoa(d.Settings.FeedPort)})
		checks = append(checks, finding(phrase.Of("Feed port"), good, d.PortProblems...))
		checks = append(checks, finding(phrase.Of("Feeds"), phrase.Of("No feed has stopped."), d.FeedProblems...))
	}
	return checks
}
