// Package folder finds the folder that holds all of Tokentray's files, and lets one keeper at a time use it.
//
// Start at [Home].
package folder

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

// LogPath returns the keeper's log file.
func LogPath(home string) string { return filepath.Join(home, "tokentray.log") }

// Home returns the folder that holds everything: TOKENTRAY_HOME, or the [Usual] one.
func Home() (string, error) {
	if home := os.Getenv("TOKENTRAY_HOME"); home != "" {
		return filepath.Abs(home)
	}
	return Usual()
}

// Usual returns the user's own data folder.
// That is never one that roams, because two computers must not refresh the same account.
func Usual() (string, error) {
	user, err := os.UserHomeDir()
	switch data := os.Getenv("XDG_DATA_HOME"); {
	case runtime.GOOS == "windows" && os.Getenv("LocalAppData") != "":
		return filepath.Abs(filepath.Join(os.Getenv("LocalAppData"), "Tokentray"))
	case runtime.GOOS == "darwin" && err == nil:
		return filepath.Abs(macHome(user, data))
	case filepath.IsAbs(data):
		return filepath.Join(data, "tokentray"), nil
	case err != nil:
		return "", phrase.Failure("This user has no home folder. Set TOKENTRAY_HOME to a folder for Tokentray.")
	}
	return filepath.Abs(filepath.Join(user, ".local", "share", "tokentray"))
}

// Check creates the folder if need be, and makes sure that files can be created in it.
func Check(home string) error {
	if err := Probe(home); err != nil {
		return Fault(home, err)
	}
	return nil
}

// Probe is [Check] with the system's own error, for a message that must not show the path.
func Probe(home string) error {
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

// Fault explains an error with the folder.
func Fault(home string, err error) error {
	return phrase.Failure("Tokentray cannot use its folder, {{.Folder}}.", phrase.With{"Folder": home}).
		And(disk.Advice(err)).And(phrase.Of("Nothing was changed."))
}

// Lock returns the lock that a keeper holds while it runs.
func Lock(home string) *flock.Flock { return flock.New(filepath.Join(home, "keeper.lock")) }

// AwaitStop returns when no keeper holds the folder, or when ctx ends.
func AwaitStop(ctx context.Context, home string) error {
	lock := Lock(home)
	defer lock.Close()
	_, err := lock.TryLockContext(ctx, 10*time.Millisecond)
	return err
}
