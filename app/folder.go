package app

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"

	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

const logName = "tokentray.log"

// Home returns the folder that holds everything: TOKENTRAY_HOME, or the user's own data folder.
// That is never one that roams, because two computers must not refresh the same account.
func Home() (string, error) {
	home := os.Getenv("TOKENTRAY_HOME")
	if home == "" {
		user, err := os.UserHomeDir()
		switch data := os.Getenv("XDG_DATA_HOME"); {
		case runtime.GOOS == "windows" && os.Getenv("LocalAppData") != "":
			home = filepath.Join(os.Getenv("LocalAppData"), "Tokentray")
		case runtime.GOOS == "darwin" && err == nil:
			home = macHome(user, data)
		case filepath.IsAbs(data):
			home = filepath.Join(data, "tokentray")
		case err != nil:
			return "", phrase.Failure("This user has no home folder. Set TOKENTRAY_HOME to a folder for Tokentray.")
		default:
			home = filepath.Join(user, ".local", "share", "tokentray")
		}
	}
	return filepath.Abs(home)
}

// CheckFolder creates the folder if need be, and makes sure that files can be created in it.
func CheckFolder(home string) error {
	if err := probeFolder(home); err != nil {
		return folderFault(home, err)
	}
	return nil
}

func probeFolder(home string) error {
	if err := os.MkdirAll(home, 0o700); err != nil {
		return err
	}
	probe, err := os.CreateTemp(home, ".probe-")
	if err != nil {
		return err
	}
	probe.Close()
	return os.Remove(probe.Name())
}

func folderFault(home string, err error) error {
	return phrase.Failure("Tokentray cannot use its folder, {{.Folder}}.", phrase.With{"Folder": home}).And(disk.Advice(err)).And(phrase.Of("Nothing was changed."))
}

func folderLock(home string) *flock.Flock { return flock.New(filepath.Join(home, "keeper.lock")) }

// AwaitStop returns when no keeper holds the folder, or when ctx ends.
func AwaitStop(ctx context.Context, home string) error {
	lock := folderLock(home)
	defer lock.Close()
	_, err := lock.TryLockContext(ctx, 10*time.Millisecond)
	return err
}
