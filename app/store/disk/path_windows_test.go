package disk

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// otherSpelling is a junction. Wine cannot make one, and gets other capitals.
func otherSpelling(t *testing.T, folder string) string {
	junction := filepath.Join(t.TempDir(), "junction")
	said, err := exec.Command("cmd", "/c", "mklink", "/J", junction, folder).CombinedOutput()
	if _, missing := os.Stat(junction); missing == nil {
		return junction
	}
	if os.Getenv("WINEPREFIX") == "" {
		t.Fatalf("no junction: %v, %s", err, said)
	}
	return strings.ToUpper(folder)
}
