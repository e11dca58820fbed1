package disk

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fileWith returns a new file that everyone can read.
func fileWith(t *testing.T, content string) (string, os.FileInfo) {
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, []byte(content), 0o644))
	file, err := os.Open(path)
	check(t, err)
	defer file.Close()
	info, err := file.Stat()
	check(t, err)
	return path, info
}

func TestAFileThatHasChangedIsNotOpened(t *testing.T) {
	path, info := fileWith(t, "theirs")
	_, another := fileWith(t, "theirs")
	for content, info := range map[string]os.FileInfo{"their": info, "theirs": another} {
		_, err := OpenUnchanged(path, info, []byte(content))
		if got, _ := os.ReadFile(path); !errors.Is(err, ErrChanged) || string(got) != "theirs" {
			t.Errorf("got %v and %q", err, got)
		}
	}
}

func TestAReadOnlyFileIsEditedAndStaysReadOnly(t *testing.T) {
	path, _ := fileWith(t, "old")
	check(t, os.Chmod(path, 0o444))
	info, err := os.Stat(path)
	check(t, err)
	file, err := OpenUnchanged(path, info, []byte("old"))
	check(t, err)
	_, err = file.WriteAt([]byte("new"), 0)
	check(t, errors.Join(err, file.Close()))
	got, _ := os.ReadFile(path)
	if after, _ := os.Stat(path); after.Mode() != info.Mode() || string(got) != "new" {
		t.Errorf("got %v and %q", after.Mode(), got)
	}
}
