package page

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// opening makes a page and another file in a folder, and returns the error of opening that file.
func opening(t *testing.T, folder, name string) error {
	t.Helper()
	for _, file := range []string{"page.html", name} {
		path := filepath.Join(folder, file)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, nil, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	private := Private{Folder: t.TempDir(), HoldsToken: func(string, fs.FileInfo) bool { return false }}
	f, err := FolderOf(filepath.Join(folder, "page.html"), private)
	if err == nil {
		var document Document
		document, err = f.OpenPage()
		document.Close()
	}
	if err != nil {
		t.Fatal(folder, err)
	}
	file, _, err := f.Open(name)
	if err == nil {
		file.Close()
	}
	return err
}

func TestAPageGetsOnlyTheFilesThatPagesUse(t *testing.T) {
	for want, names := range map[error][]string{
		nil: {
			"app.js", "STYLE.CSS", "music/a.mp3", "videos/a.webm", "config.json", "bpm.txt", "locales/de.json",
			"compass.json", "authors.txt", "auth.js", "token.png",
		},
		ErrOtherKind: {"passwords.csv", "sub/tax.pdf", "id_rsa", "bot.py", "config.json.bak", "a.kdbx", "a.xml", "a.yaml", "run.bat"},
		ErrSecretName: {
			"passwords.txt", "Meine Passwörter.txt", "discord_backup_codes.txt", "cookies.txt", "bot/token.json",
			"tokens.123.json", "client_secret_1.json", "credentials.json", "secrets/db.json", "APIkeys.txt",
		},
		ErrTokenFile: {"token.txt", "pulsoidToken.txt"},
	} {
		for _, name := range names {
			if got := opening(t, t.TempDir(), name); !errors.Is(got, want) {
				t.Errorf("%s gave %v, want %v", name, got, want)
			}
		}
	}
}

func TestInAFolderForOtherThingsAPageGetsOnlyItself(t *testing.T) {
	home, drive := t.TempDir(), t.TempDir()
	for _, variable := range []string{"HOME", "USERPROFILE"} {
		t.Setenv(variable, home)
	}
	t.Setenv("XDG_CONFIG_HOME", "")
	shared := []string{filepath.Join(drive, "downloads"), filepath.Join(drive, "Meine Ablage")}
	for _, name := range []string{
		"Desktop", "Downloads", "Documents", "Pictures", "Videos", "Movies", "Music", "OneDrive", "OneDrive - Contoso",
		"OneDrive/Desktop", "Dropbox", "Dropbox (Personal)", "Google Drive", "iCloudDrive",
		"Library/CloudStorage/Box-Box", "Library/Mobile Documents/com~apple~CloudDocs",
	} {
		shared = append(shared, filepath.Join(home, name))
	}
	if runtime.GOOS == "windows" {
		t.Setenv("OneDrive", filepath.Join(drive, "cloud"))
		shared = append(shared, filepath.Join(drive, "cloud"))
	} else {
		config, _ := os.UserConfigDir()
		listed := "# XDG_MUSIC_DIR=\"$HOME/overlay\"\nXDG_DOWNLOAD_DIR=\"$HOME/Téléchargements\"\nXDG_TEMPLATES_DIR=\"$HOME/\"\n" +
			`XDG_PICTURES_DIR="` + drive + `/mine/\$ shots/"`
		if err := errors.Join(
			os.MkdirAll(config, 0o700), os.WriteFile(filepath.Join(config, "user-dirs.dirs"), []byte(listed), 0o600),
			os.Mkdir(drive+"/big", 0o700), os.Symlink(drive+"/big", home+"/Videos"), os.Symlink(home+"/Desktop", drive+"/link"),
		); err != nil {
			t.Fatal(err)
		}
		shared = append(shared, home+"/Téléchargements", drive+"/mine/$ shots", drive+"/mine", drive+"/big", drive+"/link")
	}
	for _, folder := range shared {
		if beside, below := opening(t, folder, "a.png"), opening(t, folder, "sub/a.png"); !errors.Is(beside, ErrShared) || !errors.Is(below, ErrShared) {
			t.Errorf("in %s it got %v and %v", folder, beside, below)
		}
		if err := opening(t, filepath.Join(folder, "overlay", "public"), "a.png"); err != nil {
			t.Errorf("in a folder of its own in %s it got %v", folder, err)
		}
	}
	if err := opening(t, filepath.Join(home, "overlay"), "a.png"); err != nil {
		t.Errorf("in a folder of its own it got %v", err)
	}
}
