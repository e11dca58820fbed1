//go:build unix

package disk

import (
	"os"
	"path/filepath"
	"testing"
)

func otherSpelling(t *testing.T, folder string) string {
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(folder, link); err != nil {
		t.Fatal(err)
	}
	return link
}
