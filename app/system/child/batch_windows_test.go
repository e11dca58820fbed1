package child

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestABatchFileGetsItsArgumentsAsText(t *testing.T) {
	var output strings.Builder
	args := []string{"plain", "two words", "a&echo", "b|c", "(d)>e", `C:\my folder\`, ""}
	program := playing(t, "echo", args...)
	batch := filepath.Join(t.TempDir(), "my bot.CMD")
	if err := os.WriteFile(batch, []byte(`@"`+program.Args[0]+`" %*`+"\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	program.Args[0], program.Output = batch, &output
	exit, err := Run(t.Context(), program)
	if want := fmt.Sprintf("%q \ncomplaint\n", args); err != nil || exit.Status != 7 || output.String() != want {
		t.Errorf("got %+v, %v and %q; want %q", exit, err, output.String(), want)
	}

	for _, word := range []string{"%TOKEN%", `a"&b`, "a\nb"} {
		program.Args = []string{batch, word}
		if err := program.Check(); err == nil || !strings.Contains(err.Error(), "would misread") {
			t.Errorf("%q: got %v", word, err)
		}
	}
}
