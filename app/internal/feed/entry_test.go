package feed

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// Each edit is a file with OLD where the token goes, its extension and the key.
var edits = [][3]string{
	{"A=1\nT=OLD\nB=2\n", ".env", "T"},
	{"\ufeffT=OLD", ".env", "T"},
	{"# T=no\r\n;T=no\r\nTT=no\r\nexport T = \"OLD\"  # why\r\n", ".env", "T"},
	{"caf\xe9=1\rT='OLD'\r", ".txt", "T"},
	{"T=OLD # first\nT=OLD ; again\n", ".env", "T"},
	{"[twitch]\nT=other\n[pulsoid]\nT = OLD\n", ".ini", "pulsoid.T"},
	{"KEY=\"line\nT=inside\nend\"\nT=OLD\n", ".env", "T"},
	{"NAME='tis fine\nT=OLD\nX='y' z\n", ".env", "T"},
	{"set T=OLD\r\n", ".bat", "T"},
	{"{\r\n\t\"z\": 1.0,\r\n\t\"T\" : \"OLD\", \"a\": {\"T\": \"no\"}\r\n}", ".json", "T"},
	{"  {\"a\": {\"b\": {\"T\":\"OLD\"}}, \"x\": \"caf\xe9\"}", ".cfg", "a.b.T"},
	{`{"a.T": "OLD", "a": {"T": "no"}}`, ".json", "a.T"},
	{"// note \"T\": 1\n{\"T\": \"OLD\", /* more */ }\n", ".json", "T"},
}

func TestOnlyTheKeysValueChanges(t *testing.T) {
	for _, c := range edits {
		forms := []func(string) string{func(s string) string { return s }}
		if !strings.ContainsAny(c[0], "\ufeff\ufffd") {
			for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
				forms = append(forms, func(s string) string { s, _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(s); return s })
			}
		}
		for _, form := range forms {
			got, err := setEntry([]byte(form(c[0])), c[1], c[2], "new-1")
			if want := form(strings.ReplaceAll(c[0], "OLD", "new-1")); string(got) != want {
				t.Errorf("got %q and %v, want %q", got, err, want)
			}
		}
	}
}

func TestAMissingOrEmptyKeyIsFilledInTheFilesOwnManner(t *testing.T) {
	for _, c := range [][3]string{
		{"", "x", "T=x\n"},
		{"A=1\r\n", "x", "A=1\r\nT=x\r\n"},
		{"A=1\r\nB=2", "x", "A=1\r\nB=2\r\nT=x"},
		{"T= # fill in\n", "x", "T=x # fill in\n"},
		{"T=old\n", "a $(b)", "T='a $(b)'\n"},
		{"T=\"old\"\n", "`b`", "T='`b`'\n"},
		{"{}", "x", `{"T": "x"}`},
		{`{"T": null}`, `a"b`, `{"T": "a\"b"}`},
		{"{\r\n  \"a\": 1\r\n}", "x", "{\r\n  \"T\": \"x\",\r\n  \"a\": 1\r\n}"},
	} {
		if got, err := setEntry([]byte(c[0]), "", "T", c[1]); string(got) != c[2] {
			t.Errorf("%q gave %q and %v, want %q", c[0], got, err, c[2])
		}
	}
}

func TestAFileThatCannotBeEditedSafelyIsRefused(t *testing.T) {
	for _, c := range [][4]string{
		{`{"T": "old"`, ".json", "T", "not a valid JSON"}, {`[1]`, ".json", "T", "not a valid JSON"}, {`{"T":1,"T":2}`, "", "T", "twice"},
		{`{"T": {"a": 1}}`, "", "T", "would be lost"}, {`{"a": 1}`, "", "b.T", "no object"},
		{"PK\x03\x04\x00", "", "T", "not plain text"}, {"\xff\xfeT\x00=", "", "T", "not plain text"}, {"A=1", "", "two words", "cannot be a key"},
		{"[a]\nT=1\n[b]\nT=2\n", ".ini", "T", "as in b.T"}, {"[a]\nU=1\n", ".ini", "T", "right section"},
		{"T: old\n", ".yaml", "T", "key=value"}, {"<config/>", "", "T", "key=value"},
	} {
		if _, err := setEntry([]byte(c[0]), c[1], c[2], "x"); err == nil || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%q gave %v", c[0], err)
		}
	}
}

func FuzzSetEntry(f *testing.F) {
	for _, c := range edits {
		f.Add([]byte(c[0]), c[2])
	}
	f.Fuzz(func(t *testing.T, content []byte, key string) {
		first, err := setEntry(content, "", key, "token-1")
		if err != nil || bytes.Contains(content, []byte("token-")) || strings.Contains(key, "token-") {
			return
		}
		// Every later rotation changes the token and nothing else.
		second, err := setEntry(first, "", key, "token-2")
		before, _ := decodeFile(first)
		after, _ := decodeFile(second)
		if err != nil || !strings.Contains(before, "token-1") || after != strings.ReplaceAll(before, "token-1", "token-2") {
			t.Errorf("%q became %q, and then %q; %v", content, before, after, err)
		}
	})
}
