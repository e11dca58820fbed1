// Package host is what Tokentray asks of this computer: the desktop, the clipboard, the window's process.
//
// Start at [Desktop].
package host

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tokentray/app/store/disk"
)

// Program returns this executable. In the rare case that the system cannot name it, starting it fails and is reported.
func Program() string {
	self, _ := os.Executable()
	return behindLink(self)
}

// behindLink is for macOS and Windows, which name the link that a program was started by.
// A link among its folders stays, since a package manager keeps such a one from version to version.
func behindLink(program string) string {
	if _, err := os.Readlink(program); err != nil {
		return program
	}
	return disk.WithoutLinks(program)
}

// FullProgram returns the executable that has the window and the tray, if it lies beside this one, and else this one.
func FullProgram() string {
	self := Program()
	full := filepath.Join(filepath.Dir(self), strings.Replace(filepath.Base(self), "tokentray-cli", "tokentray", 1))
	if _, err := os.Stat(full); err == nil {
		return full
	}
	return self
}

// WithHomebrew adds Homebrew's folders to a PATH, ahead of the system's own as in a terminal.
// What Finder or a login item starts on macOS has only the system's.
func WithHomebrew(path string) string {
	folders := filepath.SplitList(path)
	for _, folder := range []string{"/opt/homebrew/bin", "/usr/local/bin"} {
		if !slices.Contains(folders, folder) {
			folders = slices.Insert(folders, max(0, slices.Index(folders, "/usr/bin")), folder)
		}
	}
	return strings.Join(folders, ":")
}
