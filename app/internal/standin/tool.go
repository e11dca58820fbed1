package standin

import (
	"os"
	"os/exec"
	"runtime"
	"testing"
)

// NeedTool returns the path of the first of these programs that is installed.
// With none the test is skipped, except in CI on Linux, where make installs them all.
func NeedTool(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" && runtime.GOOS == "linux" {
		t.Fatalf("%s is not installed", names[0])
	}
	t.Skipf("%s is not installed", names[0])
	return ""
}
