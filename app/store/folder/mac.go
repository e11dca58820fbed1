package folder

import (
	"os"
	"path/filepath"
	"slices"
)

// pointerName is a file in the usual folder that holds the path of the folder in use.
const pointerName = "folder.txt"

// macHome gives the app and the commands one folder, though only the commands see the shell's XDG_DATA_HOME.
//
// Earlier versions made a folder under that variable. It stays where it is, and a pointer leads the app to it.
// If both folders hold accounts, the app keeps to one and the commands to the other, so that none goes out of reach.
func macHome(user, dataHome string) string {
	usual := filepath.Join(user, "Library", "Application Support", "Tokentray")
	pointer := filepath.Join(usual, pointerName)
	pointed, _ := os.ReadFile(pointer) // There seldom is one.
	if exists(string(pointed)) && !holdsAccounts(usual) {
		usual = string(pointed)
	}
	old := filepath.Join(dataHome, "tokentray")
	if !filepath.IsAbs(old) || old == usual || !exists(old) || exists(usual) && !holdsAccounts(old) {
		return usual
	}
	if !holdsAccounts(usual) && os.MkdirAll(filepath.Dir(pointer), 0o700) == nil {
		_ = os.WriteFile(pointer, []byte(old), 0o600) // Without it the commands still find the folder.
	}
	return old
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func holdsAccounts(home string) bool {
	accounts, _ := os.ReadDir(filepath.Join(home, "accounts")) // A missing folder holds none.
	return slices.ContainsFunc(accounts, func(file os.DirEntry) bool { return filepath.Ext(file.Name()) == ".age" })
}
