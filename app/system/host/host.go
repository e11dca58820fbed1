// Package host is what Tokentray asks of this computer: the desktop, the clipboard, the window's process.
//
// Start at [Desktop].
package host

import (
	"os"
	"path/filepath"
	"strings"
)

// FullProgram returns the executable that has the window and the tray, if it lies beside this one, and else this one.
func FullProgram() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	full := filepath.Join(filepath.Dir(self), strings.Replace(filepath.Base(self), "tokentray-cli", "tokentray", 1))
	if _, err := os.Stat(full); err == nil {
		return full, nil
	}
	return self, nil
}
