package host

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"tokentray/app/store/disk"
)

func TestAProgramStartedByALinkIsKnownByItsOwnPlace(t *testing.T) {
	t.Parallel()
	program, link := filepath.Join(disk.WithoutLinks(t.TempDir()), "tokentray-cli"), filepath.Join(t.TempDir(), "tt")
	if err := os.WriteFile(program, nil, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(program, link); err != nil {
		t.Skip("this user cannot make links:", err)
	}
	if byLink, direct := behindLink(link), behindLink(program); byLink != program || direct != program {
		t.Errorf("got %s and %s", byLink, direct)
	}
}

func TestHomebrewComesAfterThePersonsOwnFoldersAndBeforeTheSystems(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("its PATH has another form")
	}
	for path, want := range map[string]string{
		"/usr/bin:/bin:/usr/sbin:/sbin":             "/opt/homebrew/bin:/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin",
		"/Users/a/.nvm/bin:/usr/local/bin:/usr/bin": "/Users/a/.nvm/bin:/usr/local/bin:/opt/homebrew/bin:/usr/bin",
		"/usr/bin:/usr/local/bin:/opt/homebrew/bin": "/usr/bin:/usr/local/bin:/opt/homebrew/bin",
	} {
		if got := WithHomebrew(path); got != want {
			t.Errorf("%s became %s", path, got)
		}
	}
}
