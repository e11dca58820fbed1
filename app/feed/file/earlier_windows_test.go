package file

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestAPlaceThatWasStoredBeneathAJunctionKeepsItsFile(t *testing.T) {
	t.Parallel()
	folder, junction := System{}.Resolve(t.TempDir()), filepath.Join(System{}.Resolve(t.TempDir()), "junction")
	if said, err := exec.Command("cmd", "/c", "mklink", "/J", junction, folder).CombinedOutput(); err != nil {
		t.Fatalf("no junction: %v, %s", err, said)
	}
	typed, target := filepath.Join(junction, ".env"), filepath.Join(folder, ".env")
	if err := os.WriteFile(target, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	stored := place{Path: typed, Target: typed}
	if now := (System{}).Resolve(typed); now != target || !stored.hasTarget(now) {
		t.Errorf("it is not known as %s", now)
	}
	if stored.hasTarget(filepath.Join(folder, "other.env")) {
		t.Error("another file is taken for it")
	}
	files, earlier := &Files{disk: System{}, taken: map[string]takenPlace{}}, &record{place: stored}
	files.markTaken("earlier", earlier)
	if !files.updateTarget("earlier", earlier) || !files.takenByOther("new", place{Path: target, Target: target}) {
		t.Error("a second feed could take the same place")
	}
}
