package child

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAScriptGetsItsInterpreterOrTheWordsToType(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "my bots")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	write := func(name, content string, mode os.FileMode) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), mode); err != nil {
			t.Fatal(err)
		}
	}
	for _, program := range []string{"node", "java"} {
		write(program, "MZ\x00", 0o700)
		write(program+".exe", "MZ\x00", 0o700)
	}
	t.Setenv("PATH", folder)
	// In these, ~ is the folder.
	plain := strings.NewReplacer(folder+string(filepath.Separator), "~", ".exe", "")
	for _, c := range []struct {
		name, content string
		mode          os.FileMode
		want, windows string
	}{
		{name: "~a.js", mode: 0o600, want: "~node|~a.js|a&b"},
		{name: "~b.MJS", mode: 0o700, want: "~node|~b.MJS|a&b"},
		{name: "here.cjs", mode: 0o600, want: "~node|~here.cjs|a&b"},
		{name: "~a.jar", content: "PK\x03\x04\x00", mode: 0o700, want: "~java|-jar|~a.jar|a&b"},
		{name: "~c.js", content: "#!/bin/deno", mode: 0o700, want: "~c.js|a&b", windows: "~node|~c.js|a&b"},
		{name: "~d.js", content: "#!/bin/deno", mode: 0o600, want: "chmod +x '~d.js'", windows: "~node|~d.js|a&b"},
		{name: "~program.bin", content: "MZ\x00", mode: 0o700, want: "~program.bin|a&b"},
		{name: "~a.ps1", mode: 0o600, want: `these arguments: -NoProfile -ExecutionPolicy Bypass -File "~a.ps1"`},
		{name: "~a.xyz", content: "say hello", mode: 0o700, want: `this argument: "~a.xyz"`},
	} {
		write(strings.TrimPrefix(c.name, "~"), c.content, c.mode)
		name := strings.Replace(c.name, "~", folder+string(filepath.Separator), 1)
		words, err := Program{Args: []string{name, "a&b"}, Dir: folder}.Resolve()
		got := plain.Replace(strings.Join(words, "|"))
		if onWindows && c.windows != "" {
			c.want = c.windows
		}
		if got != c.want && (err == nil || !strings.HasSuffix(plain.Replace(err.Error()), c.want)) {
			t.Errorf("%s: got %q and %v, want %q", c.name, got, err, c.want)
		}
	}

	t.Setenv("PATH", "")
	if words, err := (Program{Args: []string{"node"}, Dir: folder}).Resolve(); err == nil {
		t.Errorf("a file in the working folder posed as a program: %q", words)
	}
}
