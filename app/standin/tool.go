package standin

import (
	"fmt"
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
	SkipForLack(t, names[0]+" is not installed")
	return ""
}

// SkipForLack skips a test for what this machine lacks, and adds it to the list with which “make test” ends.
func SkipForLack(t *testing.T, reason string) {
	t.Helper()
	if path := os.Getenv("SKIPPED_TESTS"); path != "" {
		list, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			t.Fatal(err)
		}
		defer list.Close()
		fmt.Fprintf(list, "  %s: %s\n", t.Name(), reason)
	}
	t.Skip(reason)
}
