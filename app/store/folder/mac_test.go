package folder

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheMacAppAndItsCommandsShareAFolder(t *testing.T) {
	t.Parallel()
	const usual, old = "Library/Application Support/Tokentray", "data/tokentray"
	for name, c := range map[string]struct {
		files         []string
		commands, app string
	}{
		"a new user":                  {nil, usual, usual},
		"accounts made by commands":   {[]string{old + "/accounts/a.age"}, old, old},
		"and an app that saw none":    {[]string{old + "/accounts/a.age", usual + "/keeper.lock"}, old, old},
		"only a provider file so far": {[]string{old + "/providers/a.toml"}, old, old},
		"accounts made in the app":    {[]string{old + "/keeper.lock", usual + "/accounts/a.age"}, usual, usual},
		"accounts in both":            {[]string{old + "/accounts/a.age", usual + "/accounts/b.age"}, old, usual},
	} {
		t.Run(name, func(t *testing.T) {
			user := t.TempDir()
			for _, file := range c.files {
				path := filepath.Join(user, file)
				if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, nil, 0o600) != nil {
					t.Fatal("cannot write", path)
				}
			}
			for range 2 { // The choice must hold once it is made.
				commands, app := macHome(user, filepath.Join(user, "data")), macHome(user, "")
				if commands != filepath.Join(user, c.commands) || app != filepath.Join(user, c.app) {
					t.Errorf("the commands use %s, and the app %s", commands, app)
				}
			}
		})
	}
}
