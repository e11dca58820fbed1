package settings

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const sound = `{
  "format": 1,
  "clear_seconds": 15,
  "theme": "dark",
  "streaming": "off",
  "notifications": false
}`

func openWith(t *testing.T, content string) *File {
	home := t.TempDir()
	if err := os.WriteFile(filepath.Join(home, "settings.json"), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Open(home)
}

func TestAMistakeCostsOnlyItsOwnSettingAndIsFoundByItsLine(t *testing.T) {
	const all = "15 dark off false"
	for _, c := range []struct{ old, typed, want, said string }{
		{`"dark"`, `"Dark"`, all, "line 4 of settings.json. It was read as “theme=dark”"},
		{`"dark"`, `dark`, all, "line 4 "},
		{`"dark"`, `'dark'`, all, "line 4 "},
		{`"dark",`, `"dark,`, all, "line 4 "},
		{`"dark",`, `"dark"`, all, "line 4 "},
		{`"dark"`, `"drak"`, "15 system off false", "line 4 of settings.json. The theme must be"},
		{`"theme"`, `"theem"`, "15 system off false", "line 4 of settings.json. “theem” is not a setting"},
		{`false`, `false,`, all, "line 6 "},
		{`false`, `"Off"`, all, "line 6 "},
		{`15`, `"15"`, all, "line 3 "},
		{`15`, `-15`, "60 dark off false", "line 3 "},
		{`15`, `1.5`, "60 dark off false", "line 3 "},
		{`15`, `1,500`, "60 dark off false", "line 3 "},
		{`15`, `2 min`, "60 dark off false", "line 3 "},
		{`clear_seconds`, `clear-seconds`, all, "line 3 "},
		{`"off"`, `"yes"`, "15 dark on false", "line 5 of settings.json. Streaming mode must be"},
		{`"off",`, `"off", // "theme": "light",`, all, "line 5 "},
		{`"off",`, `"off", "other": {"theme": "light"},`, all, "line 5 of settings.json. “other”"},
		{`"off",`, `"off", "feed_port": 3000,`, all, "line 5 of settings.json. “feed_port”"},
		{`: 1,`, `: 2,`, all, "line 2 "},
		{"\n}", "", all, "line 6 "},
		{sound, "\x00\x00\x00", "60 system on true", "line 1 "},
		{sound, "[]", "60 system on true", "line 1 "},
		{sound, "", "60 system auto true", ""},
		{`"format": 1,`, "", all, ""},
		{"{", "\ufeff{", all, ""},
	} {
		f := openWith(t, strings.Replace(sound, c.old, c.typed, 1))
		v, said := f.Get(), fmt.Sprint(f.Problems())
		got := strings.TrimSpace(fmt.Sprintln(v.ClearSeconds, v.Theme, v.Streaming, v.Notifications))
		if got != c.want || !strings.Contains(said, c.said) || c.said == "" && f.Problems() != nil {
			t.Errorf("%s gives %s, and %s", c.typed, got, said)
		}
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(sound, "\n", "\r\n"))
	if f := openWith(t, wide); f.Get() != openWith(t, sound).Get() || f.Problems() != nil {
		t.Errorf("UTF-16 gives %+v, and %s", f.Get(), f.Problems())
	}
}

func TestAFileWithAMistakeIsReplacedOnlyByAChangeAndIsKept(t *testing.T) {
	f := openWith(t, sound)
	for _, spare := range []string{".old", ".old2"} {
		typed := strings.Replace(sound, "theme", "theme"+spare, 1)
		if os.WriteFile(f.path, []byte(typed), 0o600) != nil || f.Note(func(v *Values) { v.ToldOfTray = true }) != nil {
			t.Fatal("cannot write")
		}
		if said := fmt.Sprint(f.Problems()); !strings.Contains(said, "kept as settings.json"+spare+".") {
			t.Errorf("it says %s", said)
		}
		next := f.Get().Settings
		next.Streaming = StreamingOn
		err := f.set(next)
		kept, _ := os.ReadFile(f.path + spare)
		again := Open(filepath.Dir(f.path))
		if err != nil || string(kept) != typed || again.Get().Settings != next || next.ClearSeconds != 15 || again.Problems() != nil {
			t.Errorf("got %v and %+v, and kept %q", err, again.Get(), kept)
		}
	}
}
