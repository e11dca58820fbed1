// Package locale keeps Fyne from complaining of the C locale before main starts,
// which would put three lines of noise before the output of every command.
//
// Go initialises packages in the order of their paths, as far as imports allow. This one imports
// only syscall, so it comes before unicode, and so before all of Fyne. Any other import would undo that.
package locale

import "syscall"

// original holds the variables that were changed, as they were.
var original = replaceCLocale()

func replaceCLocale() map[string]string {
	was := map[string]string{}
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		value, _ := syscall.Getenv(name)
		if value == "C" || value == "POSIX" || len(value) > 2 && value[:2] == "C." {
			was[name] = value
			_ = syscall.Setenv(name, "en_US") // If it fails, Fyne only logs its complaint.
		}
	}
	return was
}

// Restore puts the environment back as the program got it, for the programs that it starts.
func Restore() {
	for name, value := range original {
		_ = syscall.Setenv(name, value) // It cannot fail: the value came from the environment.
	}
}
