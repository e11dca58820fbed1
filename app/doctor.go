package app

import (
	"context"
	"slices"
	"strconv"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// runChecks runs the doctor's checks. No finding holds a name or a path.
func (s *Server) runChecks(ctx context.Context) []control.Check {
	state, providers := s.settledVault(ctx), s.catalog.List()
	return slices.Concat([]control.Check{s.checkFolder(providers.Problems), checkKey(state)}, s.checkDesktop(), s.checkPorts(ctx, providers.Providers),
		[]control.Check{s.checkProxy(ctx)})
}

// finding is good unless there are faults.
func finding(name, good phrase.Text, faults ...phrase.Text) control.Check {
	if all := slices.Concat(faults...); len(all) > 0 {
		return control.Check{Name: name, Finding: all}
	}
	return control.Check{Name: name, OK: true, Finding: good}
}

func adviceUnless(fine bool, advice phrase.Pattern) phrase.Text {
	if fine {
		return nil
	}
	return phrase.Of(advice)
}

func (s *Server) checkFolder(providerProblems []phrase.Text) control.Check {
	problems := s.settings.Problems()
	if err := probeFolder(s.options.Home); err != nil {
		problems = append(problems, phrase.Of("Tokentray cannot use its folder."), disk.Advice(err))
	}
	if u := s.open.Load(); u != nil {
		problems = append(problems, u.keeper.Problems()...)
		problems = append(problems, adviceUnless(u.keeper.Flush(), "Could not save a sign-in. Free some disk space, or check the folder's permissions."))
	}
	return finding(phrase.Of("Folder"), phrase.Of("Tokentray can save here, and can read all of its files."), append(problems, providerProblems...)...)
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

func (s *Server) checkDesktop() []control.Check {
	desktop := s.options.Desktop
	tray, clipboard, openGL := phrase.Of("Tray"), phrase.Of("Clipboard"), phrase.Of("OpenGL")
	if !desktop.HasDisplay() {
		unused := phrase.Of("Not used: there is no display. “tokentray token” and feeds work without one.")
		return []control.Check{finding(tray, unused), finding(clipboard, unused), finding(openGL, unused)}
	}
	drawing := finding(openGL, phrase.Of("Not used: this build has no window."))
	if s.options.HasWindow {
		drawing = finding(openGL, phrase.Of("The window can be shown."), s.windowFault())
	}
	return []control.Check{
		finding(tray, phrase.Of("The tray icon can be shown."), adviceUnless(desktop.HasTrayHost(),
			"This desktop shows no tray icons. On GNOME, add the AppIndicator extension. To get the window back, start Tokentray again.")),
		s.checkClipboard(clipboard),
		drawing,
	}
}

func (s *Server) checkClipboard(name phrase.Text) control.Check {
	if err := s.options.Desktop.CheckClipboard(); err != nil {
		return finding(name, nil, phrase.Explain(err).Message)
	}
	good := phrase.Of("Tokens can be copied. They are marked as secret, so clipboard histories that support this leave them out.")
	if clearAfter := s.clearAfter(); clearAfter > 0 {
		good = good.And(phrase.Of("The clipboard is cleared after {{.Seconds}} s.", phrase.With{"Seconds": strconv.Itoa(int(clearAfter.Seconds()))}))
	} else {
		good = good.And(phrase.Of("Clearing the clipboard is turned off in Settings."))
	}
	return finding(name, good)
}

func (s *Server) checkPorts(ctx context.Context, providers []control.Provider) []control.Check {
	var redirects []string
	for _, provider := range providers {
		redirects = append(redirects, provider.RedirectURI)
	}
	slices.Sort(redirects)
	var faults []phrase.Text
	for _, redirect := range slices.Compact(redirects) {
		if fault := phrase.Explain(auth.CheckRedirect(redirect)).Message; !slices.ContainsFunc(faults, fault.Equal) {
			faults = append(faults, fault)
		}
	}
	checks := []control.Check{finding(phrase.Of("Sign-in ports"), phrase.Of("The ports are available."), faults...)}
	if u := s.open.Load(); u != nil {
		good := phrase.Of("Port {{.Port}} is open only while a feed needs it.", phrase.With{"Port": strconv.Itoa(u.feeds.Port.Number())})
		checks = append(checks, finding(phrase.Of("Feed port"), good, u.feeds.Problems()...))
		checks = append(checks, finding(phrase.Of("Feeds"), phrase.Of("No feed has stopped."), slices.Concat(u.feeds.Stopped(), u.feeds.AskGit(ctx))...))
	}
	return checks
}
