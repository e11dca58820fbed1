//go:build !nogui

package window

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"tokentray/auth"
	"tokentray/ui/internal/words"
)

// chooseAndRead hands over the chosen file's name, and up to one byte more than limit of it.
func (u *ui) chooseAndRead(limit int64, use func(name string, content []byte)) {
	u.chooseFile(func(path string) {
		var content []byte
		u.work(func() error {
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer file.Close()
			content, err = io.ReadAll(io.LimitReader(file, limit+1))
			return err
		}, func(err error) {
			if err != nil {
				u.toast(words.T("That file cannot be read. Check its permissions, or choose another."), bad)
				return
			}
			use(filepath.Base(path), content)
		})
	})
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
		if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
			os.Remove(path)
		}
		return name, err
	}
}

// shortPath writes the home folder as ~, since its name is often the person's own.
func shortPath(path string) string {
	path = filepath.FromSlash(path)
	if home, err := os.UserHomeDir(); err == nil {
		if rest, inside := strings.CutPrefix(path+string(filepath.Separator), home+string(filepath.Separator)); inside {
			return filepath.Join("~", rest)
		}
	}
	return path
}

// longPath undoes shortPath, and the quotes of Explorer's “Copy as path”.
func longPath(typed string) string {
	path := auth.Clean(typed)
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/") || strings.HasPrefix(path, `~\`)) {
		return filepath.Join(home, path[1:])
	}
	return path
}
