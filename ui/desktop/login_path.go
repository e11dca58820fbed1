package desktop

import (
	"strings"

	"tokentray/auth/phrase"
)

// lastingPath passes on a program's path, unless it will be gone by the next login.
// macOS runs a downloaded app from such a path until it has been moved in Finder.
func lastingPath(program string, err error) (string, error) {
	if strings.Contains(program, "/AppTranslocation/") {
		return "", phrase.Failure("Quit Tokentray, drag it into the Applications folder in Finder, and open it from there. Until then, macOS runs it from a temporary location.")
	}
	return program, err
}
