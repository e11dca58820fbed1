package disk

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyARecoverableWriteStaysBehindWhenItCannotTakeItsPlace(t *testing.T) {
	blocked := filepath.Join(t.TempDir(), "file")
	if err := os.MkdirAll(filepath.Join(blocked, "in the way"), 0o700); err != nil {
		t.Fatal(err)
	}
	err := WriteRecoverable(blocked, []byte("token"))
	if kept, _ := os.ReadFile(Pending(blocked)); err == nil || string(kept) != "token" {
		t.Errorf("got %v, and %q was kept", err, kept)
	}
	err = Write(blocked, []byte("token"), 0o600)
	if _, missing := os.Stat(Pending(blocked)); err == nil || missing == nil {
		t.Errorf("got %v, or a copy of the token lies beside the file", err)
	}
}
