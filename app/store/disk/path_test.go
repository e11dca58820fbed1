package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

func TestAFileThatOneDriveSyncsIsAFile(t *testing.T) {
	t.Parallel()
	for mode, want := range map[fs.FileMode]bool{
		0o644: true, fs.ModeIrregular | 0o666: true,
		fs.ModeDir: false, fs.ModeDir | fs.ModeIrregular: false, fs.ModeNamedPipe: false, fs.ModeSocket: false,
		fs.ModeDevice | fs.ModeCharDevice: false,
	} {
		if info, err := (fstest.MapFS{"f": {Mode: mode}}).Stat("f"); err != nil || IsFile(info) != want {
			t.Errorf("%v: %v, want %t", mode, err, want)
		}
	}
}

func TestEverySpellingOfAPathLeadsToOne(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(WithoutLinks(t.TempDir()), "Overlay")
	deep := filepath.Join(strings.Repeat("long ", 30)+"a", strings.Repeat("long ", 30)+"b")
	if err := os.MkdirAll(filepath.Join(folder, deep), 0o700); err != nil {
		t.Fatal(err)
	}
	spelling := otherSpelling(t, folder)
	for _, name := range []string{"index.html", filepath.Join(deep, "app.js")} {
		want := filepath.Join(folder, name)
		if got := WithoutLinks(filepath.Join(spelling, name)); got != want {
			t.Errorf("a new file is at %s, want %s", got, want)
		}
		if _, err := RealPath(want); !os.IsNotExist(err) {
			t.Errorf("a missing file gives %v", err)
		}
		if err := os.WriteFile(want, nil, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := RealPath(filepath.Join(spelling, name)); err != nil || got != want {
			t.Errorf("got %s, %v, want %s", got, err, want)
		}
		file, err := OpenInside(folder, name)
		if err != nil {
			t.Fatal(err)
		}
		file.Close()
	}
}

func TestANameThatJSONCannotCarryIsRefused(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := os.Mkdir(filepath.Join(folder, "really \ufffd"), 0o700); err != nil {
		t.Fatal(err)
	}
	if runtime.GOOS == "linux" && os.Mkdir(filepath.Join(folder, "J\xfcrgen"), 0o700) != nil {
		t.Fatal("cannot make the folder")
	}
	for name, isRefused := range map[string]bool{
		"Jürgen/new.txt": false, "really \ufffd/bot/new.txt": false,
		"J\xfcrgen": true, "J\xfcrgen/bot/.env": true, "J\ufffdrgen/bot/.env": true, "caf\ufffd.txt": true,
	} {
		if err := CheckNames(folder, filepath.Join(folder, name)); (err != nil) != isRefused {
			t.Errorf("%q: got %v", name, err)
		}
	}
}
