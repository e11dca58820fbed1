package app

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
)

// smallDisk mounts a file system of a megabyte. Its fill takes all the room that is left, as a recording does.
func smallDisk(t *testing.T) (folder string, fill func()) {
	folder = t.TempDir()
	if err := syscall.Mount("tmpfs", folder, "tmpfs", 0, "size=1m"); err != nil {
		standin.SkipForLack(t, "this user may not mount a file system")
	}
	t.Cleanup(func() { _ = syscall.Unmount(folder, syscall.MNT_DETACH) }) // The folder's removal tells of a failure.
	return folder, func() {
		recording, err := os.OpenFile(filepath.Join(folder, "recording.mkv"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
		for err == nil {
			_, err = recording.Write(make([]byte, 512))
		}
		recording.Close()
		if !errors.Is(err, syscall.ENOSPC) {
			t.Fatal(err)
		}
	}
}

func TestAFullDiskAndAShutdownSignNobodyOut(t *testing.T) {
	t.Parallel()
	folder, fill := smallDisk(t)
	r := newRig(t, func(o *Options) { o.Home = filepath.Join(folder, "home") })
	accounts := []control.Account{r.connect(requestFor("pulsoid")), r.connect(requestFor("resend")), r.connect(requestFor("box"))}

	// An earlier release has set no room aside.
	r.stop()
	spares, _ := filepath.Glob(filepath.Join(r.options.Home, "accounts", "*.spare"))
	if len(spares) != len(accounts) || os.Remove(spares[0]) != nil {
		t.Fatalf("the spares are %q", spares)
	}
	r.start()

	for range 3 {
		for range 3 {
			for _, a := range accounts {
				fill()
				must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
			}
		}
		for _, a := range r.accounts() {
			if a.Problem != nil {
				t.Fatalf("%s: %s", a.Provider, a.Problem)
			}
		}
		r.restart()
	}
}
