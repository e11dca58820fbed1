//go:build !nogui

package window

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"tokentray/app/store/disk"
	"tokentray/app/system/host"
)

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && disk.IsFile(info)
}

// writeNew numbers the name until no file in the folder has it, and returns that name.
func writeNew(folder, stem, extension string, content []byte) (name string, err error) {
	name = stem + extension
	for n := 2; ; n++ {
		if err := disk.Create(filepath.Join(folder, name), content, 0o600); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
}

// shortPath writes the home folder as ~, since its name is often the person's own.
func shortPath(path string) string {
	path = filepath.FromSlash(path)
	if home, err := os.UserHomeDir(); err == nil {
		const separator = string(filepath.Separator)
		if rest, inside := strings.CutPrefix(path+separator, home+separator); inside {
			return filepath.Join("~", rest)
		}
	}
	return path
}

// longPath undoes shortPath, and the quotes of Explorer's “Copy as path”.
func longPath(typed string) string {
	path := host.TypedPath(typed)
	inHome := path == "~" || strings.HasPrefix(path, "~/") || strings.HasPrefix(path, `~\`)
	if home, err := os.UserHomeDir(); err == nil && inHome {
		return filepath.Join(home, path[1:])
	}
	return path
}
