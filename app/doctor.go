package app

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

// examine runs the doctor's checks. No finding holds a name or a path.
func (s *Server) examine(ctx context.Context) []control.Check {
	state := s.settledVault(ctx)
	desktop, providers := s.options.Desktop, s.catalog.List()
	checks := []control.Check{s.checkFolder(providers.Problems), checkKey(state)}
	if desktop.HasDisplay() {
		checks = append(checks,
			verdict("Tray", desktop.HasTrayHost(), "A tray is there to show the icon.",
				"This desktop shows no tray icons. On GNOME, add the AppIndicator extension. Starting Tokentray again always brings the window back."),
			s.checkClipboard(), s.checkOpenGL())
	} else {
		for _, name := range []string{"Tray", "Clipboard", "OpenGL"} {
			checks = append(checks, control.Check{Name: name, OK: true, Finding: "Not used: there is no display. “tokentray token” and feeds work without one."})
		}
	}
	return append(checks, s.checkPorts(providers.Providers)...)
}

func verdict(name string, ok bool, good, advice string) control.Check {
	if ok {
		return control.Check{Name: name, OK: true, Finding: good}
	}
	return control.Check{Name: name, Finding: advice}
}

func (s *Server) checkFolder(providerProblems []string) control.Check {
	problems := s.settings.Problems()
	if err := CheckFolder(s.options.Home); err != nil {
		problems = append(problems, strings.Replace(err.Error(), ", "+s.options.Home, "", 1))
	}
	if u := s.open.Load(); u != nil {
		problems = append(problems, u.keeper.Problems()...)
		if !u.keeper.Flush() {
			problems = append(problems, "A sign-in could not be saved. Free some disk space, or check the folder's permissions.")
		}
	}
	problems = append(problems, providerProblems...)
	return verdict("Folder", len(problems) == 0, "It can be written, and every file in it can be read.", strings.Join(problems, " "))
}

func checkKey(state control.Vault) control.Check {
	good := "The system keyring holds the key."
	if state.UsesPassphrase {
		good = "Not used: a passphrase protects the key."
	}
	return verdict("Keyring", state.State == control.VaultOpen, good, state.Advice)
}

func (s *Server) checkClipboard() control.Check {
	err := s.options.Desktop.CheckClipboard()
	return verdict("Clipboard", err == nil, "Tokens can be copied.", fmt.Sprintf("Tokens cannot be copied: %v.", err))
}

func (s *Server) checkOpenGL() control.Check {
	if !s.options.HasWindow {
		return control.Check{Name: "OpenGL", OK: true, Finding: "Not used: this build has no window."}
	}
	return verdict("OpenGL", s.hasOpenGL(), "The window can be drawn.", NoOpenGL)
}

func (s *Server) checkPorts(providers []control.Provider) []control.Check {
	var redirects, faults []string
	for _, provider := range providers {
		redirects = append(redirects, provider.RedirectURI)
	}
	slices.Sort(redirects)
	for _, redirect := range slices.Compact(redirects) {
		if err := auth.CheckRedirect(redirect); err != nil {
			faults = append(faults, err.Error())
		}
	}
	checks := []control.Check{verdict("Sign-in ports", len(faults) == 0, "They are free.", strings.Join(slices.Compact(faults), " "))}
	if u := s.open.Load(); u != nil {
		problems := u.feeds.Problems()
		good := fmt.Sprintf("Port %d is open only while a feed needs it.", u.feeds.Port())
		checks = append(checks, verdict("Feed port", len(problems) == 0, good, strings.Join(problems, " ")))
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
