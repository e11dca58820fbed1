//go:build unix

package desktop

import (
	"os"
	"path/filepath"
	"strings"
)

func (d *Desktop) loginName() string { return d.id }

func loginPath(name string) string {
	folder, _ := loginFolder() // Without one there are no names.
	return filepath.Join(folder, name+loginEnding)
}

func loginItemNames() (names []string) {
	folder, err := loginFolder()
	if err != nil {
		return nil
	}
	files, _ := os.ReadDir(folder) // It need not exist.
	for _, file := range files {
		if name, isItem := strings.CutSuffix(file.Name(), loginEnding); isItem {
			names = append(names, name)
		}
	}
	return names
}

func writeLoginFile(name, content string) error {
	folder, err := loginFolder()
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(loginPath(name), []byte(content), 0o644)
}

func removeLoginItem(name string) error { return os.Remove(loginPath(name)) }
