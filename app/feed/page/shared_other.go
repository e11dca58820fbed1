//go:build !windows

package page

import (
	"os"
	"path/filepath"
)

var (
	userDir     = lazily(`(?m)^\s*XDG_\w+_DIR\s*=\s*"(\$HOME)?((?:[^"\\]|\\.)*)"`)
	shellEscape = lazily(`\\(.)`)
)

// systemFolders returns those that a Linux desktop lists, which have translated names and can be anywhere.
func systemFolders(home string) (folders []string) {
	config, _ := os.UserConfigDir()
	listed, _ := os.ReadFile(filepath.Join(config, "user-dirs.dirs")) // Not every system has the list.
	for _, line := range userDir().FindAllStringSubmatch(string(listed), -1) {
		folder := shellEscape().ReplaceAllString(line[2], "$1")
		if line[1] != "" {
			folder = filepath.Join(home, folder)
		}
		folders = append(folders, folder)
	}
	return folders
}
