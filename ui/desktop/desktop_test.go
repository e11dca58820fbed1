//go:build unix

package desktop

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyWebAddressesReachTheBrowserAndOnlyAsText(t *testing.T) {
	opened := filepath.Join(t.TempDir(), "opened")
	t.Setenv("BROWSER", "echo %s >>'"+opened+"'")
	d := New("Tokentray", "id")
	for _, address := range []string{"file:///etc/passwd", "javascript:alert(1)", "ms-msdt:/id", "--flag", "//host/path", "http:path", ""} {
		if d.OpenBrowser(address) == nil {
			t.Errorf("%q was opened", address)
		}
	}
	const address = "https://example.com/?a=$(id);b=`id`&c='"
	if err := d.OpenBrowser(address); err != nil {
		t.Fatal(err)
	}
	var got []byte
	for deadline := time.Now().Add(time.Minute); len(got) == 0 && time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		got, _ = os.ReadFile(opened)
	}
	if string(got) != address+"\n" {
		t.Errorf("the browser got %q", got)
	}
}
