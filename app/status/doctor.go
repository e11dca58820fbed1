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

	Facts
	// Details are for the report, which gives each account's history.
	Details   []control.AccountDetails
	Providers control.ProviderList
	Settings  settings.Settings
	// PortClosed says why the feed port could not be opened. Exposures name the fed files that git would take.
	PortClosed phrase.Text
	Exposures  []phrase.Text
}

// Checks runs every check. No finding holds a name or a folder.
func (d Doctor) Checks(ctx context.Context) []control.Check {
	checks := append([]control.Check{d.checkFolder(), checkKey(d.Vault)}, d.checkWork()...)
	checks = append(checks, d.checkDesktop()...)
	checks = append(checks, d.checkPorts()...)
	return append(checks, d.checkProxy(ctx))
}

// checkWork shows the verdict. Its problems of no one account are in the checks of the folder and the keyring.
func (d Doctor) checkWork() []control.Check {
	if d.Vault.State != vault.Open {
		return nil
	}
	var accounts, feeds []phrase.Text
	facts := d.ForReport()
	for _, problem := range facts.Verdict().Problems {
		if problem.FeedID != "" {
			feeds = append(feeds, problem.Text)
		} else if problem.AccountID != "" {
			accounts = append(accounts, problem.Text)
		}
	}
	for _, f := range facts.Feeds {
		if f.State == control.FeedStopped && f.Cause == control.ByAccount {
			feeds = append(feeds, stoppedSentence(f))
		}
	}
	return []control.Check{
		checked(phrase.Of("Accounts"), phrase.Of("No account has a problem."), accounts...),
		checked(phrase.Of("Feeds"), phrase.Of("No feed has stopped."), append(feeds, d.Exposures...)...),
	}
}

// checked is good unless there are faults.
func checked(name, good phrase.Text, faults ...phrase.Text) control.Check {
	if all := slices.Concat(faults...); len(all) > 0 {
		return control.Check{Name: name, Finding: all}
	}
	return control.Check{Name: name, OK: true, Finding: good}
}

func (d Doctor) checkFolder() control.Check {
	problems := slices.Clone(d.Faults)
	if err := folder.Probe(d.Home); err != nil {
		problems = append(problems, phrase.Of("Tokentray cannot use its folder."), disk.Advice(err))
	}
	problems = append(problems, d.Providers.Problems...)
	return checked(phrase.Of("Folder"), phrase.Of("Tokentray can save here, and can read all of its files."), problems...)
}

func checkKey(state vault.Status) control.Check {
	good := phrase.Of("The encryption key is in the system keyring.")
	if state.UsesPassphrase {
		good = phrase.Of("Not used: a passphrase protects your accounts.")
	}
	check := checked(phrase.Of("Keyring"), good, state.Advice)
	check.OK = state.State == vault.Open
	return check
}

func (d Doctor) checkDesktop() []control.Check {
	tray, clipboard, openGL := phrase.Of("Tray"), phrase.Of("Clipboard"), phrase.Of("OpenGL")
	if !d.Desktop.HasDisplay() {
		unused := phrase.Of("Not used: there is no display. “tokentray token” and feeds work without one.")
		return []control.Check{checked(tray, unused), checked(clipboard, unused), checked(openGL, unused)}
	}
	drawing := checked(openGL, phrase.Of("Not used: this build has no window."))
	if d.Window != nil {
		drawing = checked(openGL, phrase.Of("The window can be shown."), d.Window.Fault(d.Desktop))
	}
	var noTray phrase.Text
	if !d.Desktop.HasTrayHost() {
		noTray = phrase.Of("This desktop shows no tray icons. On GNOME, add the AppIndicator extension. To get the window back, start Tokentray again.")
	}
	icon := checked(tray, phrase.Of("The tray icon can be shown."), noTray)
	return []control.Check{icon, d.checkClipboard(clipboard), drawing}
}

func (d Doctor) checkClipboard(name phrase.Text) control.Check {
	if err := d.Desktop.CheckClipboard(); err != nil {
		return checked(name, nil, phrase.Explain(err).Message)
	}
	good := phrase.Of("Tokens can be copied. They are marked as secret, so clipboard histories that support this leave them out.")
	if seconds := d.Settings.ClearSeconds; seconds > 0 {
		good = good.And(phrase.Of("The clipboard is cleared after {{.Seconds}} s.", phrase.With{"Seconds": strconv.Itoa(seconds)}))
	} else {
		good = good.And(phrase.Of("Clearing the clipboard is turned off in Settings."))
	}
	return checked(name, good)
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
	checks := []control.Check{checked(phrase.Of("Sign-in ports"), phrase.Of("The ports are available."), faults...)}
	if d.Vault.State == vault.Open {
		good := phrase.Of("Port {{.Port}} is open only while a feed needs it.", phrase.With{"Port": strconv.Itoa(d.Settings.FeedPort)})
		checks = append(checks, checked(phrase.Of("Feed port"), good, d.PortClosed))
	}
	return checks
}
