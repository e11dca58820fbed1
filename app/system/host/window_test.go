package host

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// TestMain plays a window when it is started as one: it makes a file named after its account, and lives until that goes.
func TestMain(m *testing.M) {
	if len(os.Args) != 3 || os.Args[1] != WindowCommand {
		m.Run()
		return
	}
	sign := filepath.Join(os.Getenv("TOKENTRAY_HOME"), os.Args[2])
	for err := os.WriteFile(sign, nil, 0o600); err == nil; _, err = os.Stat(sign) {
		time.Sleep(10 * time.Millisecond)
	}
}

func TestAWindowOpensWhileTheLastOneIsStillEnding(t *testing.T) {
	ended := make(chan error, 3)
	w := &Window{Home: t.TempDir(), Ended: func(err error) { ended <- err }}
	child := func() *exec.Cmd {
		w.mu.Lock()
		defer w.mu.Unlock()
		return w.child
	}
	open := func(account string) (isNew bool) {
		before := child()
		if err := w.Open(account); err != nil {
			t.Fatal(err)
		}
		return child() != before
	}
	end := func(account string) {
		for os.Remove(filepath.Join(w.Home, account)) != nil {
			time.Sleep(10 * time.Millisecond)
		}
	}

	if !open("first") || open("twin") {
		t.Fatal("two requests did not give one window")
	}
	w.Left()
	if !open("second") || open("twin") {
		t.Fatal("two requests after it was closed did not give one new window")
	}
	end("first")
	end("second")
	if err := <-ended; err != nil || w.Running() {
		t.Errorf("the end that was told is not the second window's: %v, running %v", err, w.Running())
	}
}
