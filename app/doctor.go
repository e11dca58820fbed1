package app

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// examine runs the doctor's checks. No finding holds a name or a path.
func (s *Server) examine(ctx context.Context) []control.Check {
	state, providers := s.settledVault(ctx), s.catalog.List()
	return slices.Concat([]control.Check{s.checkFolder(providers.Problems), checkKey(state)}, s.checkDesktop(), s.checkPorts(providers.Providers))
}

// verdict is good unless there are faults.
func verdict(name, good phrase.Text, faults ...phrase.Text) control.Check {
	if all := slices.Concat(faults...); len(all) > 0 {
		return control.Check{Name: name, Finding: all}
	}
	return control.Check{Name: name, OK: true, Finding: good}
}

func unless(fine bool, advice phrase.Pattern) phrase.Text {
	if fine {
		return nil
	}
	return phrase.Of(advice)
}

func (s *Server) checkFolder(providerProblems []phrase.Text) control.Check {
	problems := s.settings.Problems()
	if err := probeFolder(s.options.Home); err != nil {
		problems = append(problems, phrase.Of("Tokentray cannot use its folder."), safefile.Advice(err))
	}
	if u := s.open.Load(); u != nil {
		problems = append(problems, u.keeper.Problems()...)
		problems = append(problems, unless(u.keeper.Flush(), "A sign-in could not be saved. Free some disk space, or check the folder's permissions."))
	}
	return verdict(phrase.Of("Folder"), phrase.Of("It can be written, and every file in it can be read."), append(problems, providerProblems...)...)
}

func checkKey(state control.Vault) control.Check {
	good := phrase.Of("The system keyring holds the key.")
	if state.UsesPassphrase {
		good = phrase.Of("Not used: a passphrase protects the key.")
	}
	check := verdict(phrase.Of("Keyring"), good, state.Advice)
	check.OK = state.State == control.VaultOpen
	return check
}

func (s *Server) checkDesktop() []control.Check {
	desktop := s.options.Desktop
	tray, clipboard, openGL := phrase.Of("Tray"), phrase.Of("Clipboard"), phrase.Of("OpenGL")
	if !desktop.HasDisplay() {
		unused := phrase.Of("Not used: there is no display. “tokentray token” and feeds work without one.")
		return []control.Check{verdict(tray, unused), verdict(clipboard, unused), verdict(openGL, unused)}
	}
	drawing := verdict(openGL, phrase.Of("Not used: this build has no window."))
	if s.options.HasWindow {
		drawing = verdict(openGL, phrase.Of("The window can be drawn."), unless(s.hasOpenGL(), NoOpenGL))
	}
	return []control.Check{
		verdict(tray, phrase.Of("A tray is there to show the icon."), unless(desktop.HasTrayHost(),
			"This desktop shows no tray icons. On GNOME, add the AppIndicator extension. Starting Tokentray again always brings the window back.")),
		verdict(clipboard, phrase.Of("Tokens can be copied."), control.Explain(desktop.CheckClipboard()).Message),
		drawing,
	}
}

func (s *Server) checkPorts(providers []control.Provider) []control.Check {
	var redirects []string
	for _, provider := range providers {
		redirects = append(redirects, provider.RedirectURI)
	}
	slices.Sort(redirects)
	var faults []phrase.Text
	for _, redirect := range slices.Compact(redirects) {
		if fault := control.Explain(auth.CheckRedirect(redirect)).Message; !slices.ContainsFunc(faults, fault.Equal) {
			faults = append(faults, fault)
		}
	}
	checks := []control.Check{verdict(phrase.Of("Sign-in ports"), phrase.Of("They are free."), faults...)}
	if u := s.open.Load(); u != nil {
		good := phrase.Of("Port {{.Port}} is open only while a feed needs it.", phrase.With{"Port": strconv.Itoa(u.feeds.Port())})
		checks = append(checks, verdict(phrase.Of("Feed port"), good, u.feeds.Problems()...))
	}
	return checks
}

func resources() control.Resources {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return control.Resources{Goroutines: runtime.NumGoroutine(), HeapBytes: memory.HeapAlloc}
}

// report is the text for a bug report: checks, histories and the end of the log, with no secret and no name.
func (s *Server) report(ctx context.Context) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Tokentray %s, %s/%s, %+v\n\n", s.options.Version, runtime.GOOS, runtime.GOARCH, resources())
	for _, check := range s.examine(ctx) {
		fmt.Fprintf(&text, "%s: %s\n", check.Name, check.Finding)
	}
	if u := s.open.Load(); u != nil {
		for _, a := range u.keeper.Accounts() {
			fmt.Fprintf(&text, "\nAccount %s (%s, %s): %s\n", a.ID, a.ProviderName, a.Flow, a.State)
			details, _ := u.keeper.Details(a.ID) // One that has just been removed has no history.
			for _, entry := range details.History {
				fmt.Fprintf(&text, "  %s %s\n", entry.At.UTC().Format(time.RFC3339), entry.Text)
			}
		}
	}
	log, _ := os.ReadFile(filepath.Join(s.options.Home, logName)) // The report is useful without it.
	lines := strings.SplitAfter(string(log), "\n")
	return text.String() + "\nLog\n" + strings.Join(lines[max(0, len(lines)-100):], "")
}
