package format

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

func encoded(e encoding.Encoding, text string) []byte {
	content, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil {
		panic(err)
	}
	return content
}

// waysToSave returns the encodings and line ends that suit a text.
func waysToSave(text string) []func(string) []byte {
	ways := []func(string) []byte{func(s string) []byte { return []byte(s) }}
	for _, end := range []string{"\r\n", "\r"} {
		ways = append(ways, func(s string) []byte { return []byte(strings.NewReplacer("\r\n", end, "\n", end).Replace(s)) })
	}
	if !utf8.ValidString(text) || strings.Contains(text, "\ufeff") {
		return ways
	}
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		ways = append(ways, func(s string) []byte { return encoded(e, s) })
	}
	return ways
}

func TestALegacyCodePageKeepsItsBytes(t *testing.T) {
	// The last byte of 表, 乗 and 功 is that of a backslash.
	for word, page := range map[string]encoding.Encoding{
		"ソ表": japanese.ShiftJIS, "乗": simplifiedchinese.GBK, "成功": traditionalchinese.Big5, "방송": korean.EUCKR,
		"café…": charmap.Windows1252, `café\\`: charmap.Windows1252, "стрим Ѓ": charmap.Windows1251, "üì": charmap.CodePage850,
	} {
		for name, content := range map[string]string{
			"a.json": `{"a": "WORD", "T": "OLD", "b": "WORD"}`, "a.js": "a = 'WORD'; T = 'OLD' // WORD\n", "a.py": "a = 'WORD'\nT = 'OLD'\n",
			".env": "A=\"WORD\"\nT=\"OLD\"\n", "a.ini": "[WORD]\nT=OLD\n", "a.yaml": "a: \"WORD\"\nT: OLD\n", "a.toml": "a = \"WORD\"\nT = \"OLD\"\n",
			"a.xml": "<a b='WORD' T='OLD'/>", "a.bat": "rem WORD\r\nset T=OLD\r\n",
		} {
			content = strings.ReplaceAll(content, "WORD", word)
			change, err := Set(name, encoded(page, content), "T", "new")
			if want := encoded(page, strings.ReplaceAll(content, "OLD", "new")); string(change.Content) != string(want) {
				t.Errorf("%s in %v gave %q and %v", content, page, change.Content, err)
			}
		}
	}
}

func TestACodePageThatReadsTwoWaysIsNamed(t *testing.T) {
	// Read bytewise, the first line ends in a backslash, which joins the second to it.
	_, err := Set("a.properties", encoded(japanese.ShiftJIS, "a=表\nT=old\n"), "T", "new")
	if err == nil || !strings.Contains(err.Error(), "932") {
		t.Errorf("got %v", err)
	}
}

func TestJapaneseKeysAreReadable(t *testing.T) {
	keys, err := Keys("a.json", encoded(japanese.ShiftJIS, `{"とーくん": ""}`))
	if len(keys) != 1 || keys[0].Path != "とーくん" {
		t.Errorf("got %v and %v", keys, err)
	}
}

func TestAPlaceholderComesBackInItsCodePage(t *testing.T) {
	for text, page := range map[string]encoding.Encoding{
		`{"T": "вставьте"}`: charmap.Windows1251, `{"T": "ここに表"}`: japanese.ShiftJIS, `{"T": "ここに", "a": "名前"}`: japanese.ShiftJIS,
	} {
		change, _ := Set("a.json", encoded(page, text), "T", "new")
		if back, err := Restore("a.json", change.Content, "T", change.Undo); string(back) != string(encoded(page, text)) {
			t.Errorf("%s came back as %q and %v", text, back, err)
		}
	}
}
