//go:build !nogui

package window

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"tokentray/app/system/host"
)

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// writeNew numbers the name until no file in the folder has it, and returns that name.
func writeNew(folder, stem, extension string, content []byte) (name string, err error) {
	name = stem + extension
	for n := 2; ; n++ {
		path := filepath.Join(folder, name)
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if errors.Is(err, fs.ErrExist) {
			name = fmt.Sprintf("%s-%d%s", stem, n, extension)
			continue
		}
		if err != nil {
			return "", err
		}
		_, err = file.Write(content)
		err = errors.Join(err, file.Sync(), file.Close())
		if err != nil {
			os.Remove(path)
		}
		return name, err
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
