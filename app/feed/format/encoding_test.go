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

func TestAKeyInACodePageIsFoundAsListedAndAsTyped(t *testing.T) {
	for word, page := range map[string]encoding.Encoding{
		"とーくん": japanese.ShiftJIS, "表示": japanese.ShiftJIS, "成功": traditionalchinese.Big5, "Größe": charmap.Windows1252,
	} {
		for name, text := range map[string]string{"a.json": `{"WORD": "OLD"}`, "a.ini": "[WORD]\nT=OLD\n[b]\nT=1\n"} {
			text, typed := strings.ReplaceAll(text, "WORD", word), word+map[string]string{"a.ini": ".T"}[name]
			keys, err := Keys(name, encoded(page, text))
			if err != nil {
				t.Fatal(text, err)
			}
			for _, key := range []string{keys[0].Path, typed} {
				change, err := Set(name, encoded(page, text), key, "new")
				if string(change.Content) != string(encoded(page, strings.ReplaceAll(text, "OLD", "new"))) {
					t.Errorf("%s of %q gave %q and %v", key, text, change.Content, err)
				}
			}
		}
	}
}

func TestISO2022IsRefusedThoughItPassesForASCII(t *testing.T) {
	if change, err := Set(".env", encoded(japanese.ISO2022JP, "A=あ\nT=old\n"), "T", "new"); err == nil {
		t.Errorf("got %q", change.Content)
	}
}

func TestAnOldValueIsNotRestoredInAnotherEncoding(t *testing.T) {
	const before, after = "# 名前\nT=ここに\n", "# 名前\nT=new\n"
	for _, pair := range [][2]encoding.Encoding{{japanese.ShiftJIS, unicode.UTF8}, {unicode.UTF8, japanese.ShiftJIS}} {
		change, _ := Set(".env", encoded(pair[0], before), "T", "new")
		if back, err := Restore(".env", encoded(pair[1], after), "T", change.Undo); err == nil {
			t.Errorf("from %v to %v it came back as %q", pair[0], pair[1], back)
		}
	}
}

func TestAnEarlierReleasesCopyComesBackInItsCodePage(t *testing.T) {
	for _, c := range []struct {
		number int
		page   encoding.Encoding
		word   string
	}{
		{932, japanese.ShiftJIS, "ここに表"}, {936, simplifiedchinese.GBK, "乗"}, {950, traditionalchinese.Big5, "成功"},
		{1252, charmap.Windows1252, "“café…”"}, {932, unicode.UTF8, "ここに表"}, // The last was saved as UTF-8 since.
	} {
		for key, text := range map[string]string{c.word + ".T": `{"WORD": {"T": "VALUE"}}`, "T": `{"T": "VALUE"}`} {
			if key == "T" && c.page == unicode.UTF8 {
				continue // Nothing in the file would show it.
			}
			with := func(value string) []byte {
				return encoded(c.page, strings.NewReplacer("WORD", c.word, "VALUE", value).Replace(text))
			}
			undo := Undo{Places: 1, Was: `"` + c.word + `"`, CodePage: c.number}
			if back, err := Restore("a.json", with("new"), key, undo); string(back) != string(with(c.word)) {
				t.Errorf("%s in %v came back as %q and %v", key, c.page, back, err)
			}
		}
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
