package format

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func TestRestoreGivesBackTheVeryBytesAfterLaterTokens(t *testing.T) {
	for _, c := range slices.Concat(releasedEdits(), otherEdits(), samples(t)) {
		for _, save := range waysToSave(c.content) {
			first, err := Set(c.name, save(c.content), c.key, "first")
			if err != nil {
				t.Fatalf("%s: %q: %v", c.name, save(c.content), err)
			}
			var undo Undo
			if stored, _ := json.Marshal(first.Undo); json.Unmarshal(stored, &undo) != nil || undo != first.Undo {
				t.Fatalf("%v was stored as %v", first.Undo, undo)
			}
			content := first.Content
			for _, token := range []string{"Bearer second", `it's`, "third"} {
				if later, err := Set(c.name, content, c.key, token); err == nil {
					content = later.Content
				}
			}
			if back, err := Restore(c.name, content, c.key, undo); !bytes.Equal(back, save(c.content)) {
				t.Errorf("%q came back as %q and %v", save(c.content), back, err)
			}
		}
	}
}

func TestRestoreKeepsWhatThePersonChangedMeanwhile(t *testing.T) {
	for _, c := range [][4]string{
		{"a.py", "T = None\n", "A = 1\nT = 'x'  # mine\n", "A = 1\nT = None  # mine\n"},
		{".env", "A=1\n", "A=2\nT=x\nB=3\n", "A=2\nB=3\n"},
		{".env", "A=1", "A=2\nT=x\nB=3\n", "A=2\nB=3\n"},
		{".env", "A=1\n", "export T = x\r\nA=1\r\n", "A=1\r\n"},
		{".env", "A=1\n", "A=1\nexport T=x\nB=2\n", "A=1\nB=2\n"},
		{".env", "A=1\n", "A=1\nT=x # mine\n", "A=1\n # mine\n"},
		{".env", "A=1\n", "A=2\n", "A=2\n"},
		{"a.json", "{}", `{"a": 1, "T": "x"}`, `{"a": 1}`},
		{"a.json", `{"a":1}`, "{\n  \"a\": 1,\n  \"T\": \"x\"\n}", "{\n  \"a\": 1\n}"},
		{"a.json", `{"a":1}`, "{\n  \"T\":\"x\",\n  \"a\": 1\n}", "{\n  \"a\": 1\n}"},
		{"a.toml", "a = 1\n", "T='x'\na = 1\n", "a = 1\n"},
		{"a.xml", "<a><T /></a>", "<a><b/><T >x</T></a>", "<a><b/><T /></a>"},
		{"a.xml", "<a><T/></a>", "<a><T>x</T ></a>", "<a><T></T ></a>"},
		{"a.yaml", "T:\n", "T:   x\n", "T:  \n"},
		{"a.yaml", "T: | # why\n  old\n", "T: x\n", "T: | # why\n  old\n"},
	} {
		change, err := Set(c[0], []byte(c[1]), "T", "x")
		if err != nil {
			t.Fatal(err)
		}
		if back, err := Restore(c[0], []byte(c[2]), "T", change.Undo); string(back) != c[3] {
			t.Errorf("%q came back as %q and %v, want %q", c[2], back, err, c[3])
		}
	}
}

func TestRestoreRefusesAKeyThatIsNoLongerOurs(t *testing.T) {
	change, _ := Set("a.py", []byte("T = ''\n"), "T", "x")
	for _, content := range []string{"U = 'x'\n", "T = read()\n", "T = 'x\n"} {
		if back, err := Restore("a.py", []byte(content), "T", change.Undo); err == nil {
			t.Errorf("%q came back as %q", content, back)
		}
	}
	if back, err := Restore("a.py", change.Content, "T", Undo{}); err == nil {
		t.Errorf("no undo gave %q", back)
	}
}

// FuzzSet holds the first edit against the original, by means that share nothing with the package's own check.
func FuzzSet(f *testing.F) {
	for _, c := range slices.Concat(releasedEdits(), otherEdits(), samples(f)) {
		f.Add(c.name, []byte(c.content), c.key, "oauth:a b")
	}
	f.Fuzz(func(t *testing.T, name string, content []byte, key, token string) {
		keys, _ := Keys(name, content)
		first, err := Set(name, content, key, token)
		if err != nil {
			return
		}
		if value, err := Values(name, first.Content, key); !slices.Equal(slices.Compact(value), []string{token}) {
			t.Fatalf("%q became %q, which holds %q; %v", content, first.Content, value, err)
		}
		for _, other := range keys[:min(len(keys), 20)] {
			was, _ := Values(name, content, other.Path)
			now, err := Values(name, first.Content, other.Path)
			if !strings.EqualFold(other.Path, first.Path) && (!slices.Equal(now, was) || err != nil) {
				t.Fatalf("%q became %q, which changed %s; %v", content, first.Content, other.Path, err)
			}
		}
		if first.Undo.Places == 1 && !bytes.Contains(content, []byte{0}) {
			if lost := changedPart(content, first.Content); len(lost) > len(first.Undo.Was) {
				t.Fatalf("%q became %q, which lost %q", content, first.Content, lost)
			}
		}
		latest := first.Content
		if second, err := Set(name, latest, key, "second"); err == nil && token != "" {
			latest = second.Content
		}
		if back, err := Restore(name, latest, key, first.Undo); !bytes.Equal(back, content) && token != "" {
			t.Fatalf("%q became %q, and came back as %q; %v", content, latest, back, err)
		}
	})
}

// changedPart returns what is left of before without the start and the end that it shares with after.
func changedPart(before, after []byte) []byte {
	for len(before) > 0 && len(after) > 0 && before[0] == after[0] {
		before, after = before[1:], after[1:]
	}
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	return before
}
