package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"tokentray/auth/phrase"
)

// IsFile reports whether os.Stat has found a file, and not a folder, a pipe or a device.
// Unlike IsRegular it accepts a file that OneDrive syncs, which Go on Windows calls irregular.
func IsFile(info fs.FileInfo) bool { return info.Mode().Type()&^fs.ModeIrregular == 0 }

// WithoutLinks is [RealPath] for a file that need not exist. What cannot be followed stays as it is.
func WithoutLinks(path string) string {
	if target, err := RealPath(path); err == nil {
		return target
	}
	if folder, err := RealPath(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}

// CheckNames refuses paths that are not UTF-8, as Linux allows, because JSON cannot carry or store them.
// It also knows one that JSON or a text field has spoilt already, by U+FFFD in a name that no file has.
func CheckNames(paths ...string) error {
	for _, path := range paths {
		for strings.ContainsRune(path, utf8.RuneError) && !strings.ContainsRune(filepath.Base(path), utf8.RuneError) {
			path = filepath.Dir(path)
		}
		if !strings.ContainsRune(path, utf8.RuneError) {
			continue
		}
		if _, err := os.Lstat(path); err != nil || !utf8.ValidString(path) {
			return phrase.Failure("A name in that path is in an old encoding, not UTF-8, so Tokentray cannot use it. Rename the file or folder, or choose another location.")
		}
	}
	return nil
}
