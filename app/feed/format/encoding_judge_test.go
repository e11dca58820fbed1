package format

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// lettersOf asks the real decoder for a code page's letters. hostile has those whose last byte is punctuation.
func lettersOf(page encoding.Encoding) (plain, hostile []string) {
	for first := 0x80; first <= 0xff; first++ {
		for second := 0x3f; second <= 0xff; second++ {
			content := []byte{byte(first), byte(second)}
			if second == 0x3f {
				content = content[:1]
			}
			text, _ := page.NewDecoder().String(string(content))
			again, _ := page.NewEncoder().String(text)
			letter, size := utf8.DecodeRuneInString(text)
			switch {
			case size != len(text) || !unicode.IsLetter(letter) || again != string(content):
			case second == '\\': // It matters most.
				hostile = append(hostile, slices.Repeat([]string{text}, 8)...)
			case strings.ContainsRune("@[]^`{|}~", rune(second)):
				hostile = append(hostile, text)
			default:
				plain = append(plain, text)
			}
		}
	}
	return plain, hostile
}

// In a layout each § becomes a word. Some have real punctuation after one, which a pair of bytes could swallow.
func hostileLayouts() map[string][]string {
	return map[string][]string{
		"a.json": {`{"a": "§", "T": "§", "b": "§"}`, `{"a": "§\", \"T\": \"", "T": "x"}`, `{"§": ["§"], "b": "§\\"}`},
		"a.js": {
			"a = '§'; T = '§'; b = '§'\n", "a = `§`; T = 'x'; b = `§`\n", "a = '§\\'; T = \"x\"; //'\n",
			"a = '§'; // '; T = 'x'\n", "c = {§, T: '§'}; d = [§]\n", "a = `§\nT = 'x'\n§`\n",
		},
		"a.py":         {"a = '§'\nT = '§'\n", "a = '''§'''\nT = 'x'\nb = '''§'''\n", "a = '§' # '; T = 'x'\n"},
		".env":         {"A=\"§\"\nT=§\nB=\"§\"\n", "T=\"§\" # \"§\"\n", "A=§\n", "A=\"§\\\"\nT=x\n\"\n", "A=`§\nT=x\n`\n"},
		"a.ini":        {"[§]\nT=§\n", "[a]\nb=§\nT=§ ; §\n[§]\nc=1\n"},
		"a.properties": {"a=§\nT=§\nb=§\n", "a=§\\\nT=x\n", "T=1\na=§\nT=2\n", "a=§\n"},
		"a.yaml":       {"a: \"§\"\nT: §\nb: \"§\"\n", "a: {b: §, T: §}\n", "a: [§]\nT: '§'\n"},
		"a.toml":       {"a = \"§\"\nT = \"§\"\n", "a = \"\"\"§\"\"\"\nT = 'x'\nb = \"\"\"§\"\"\"\n"},
		"a.xml":        {"<a b='§' T='§'/>", "<a><b><![CDATA[§]]></b><T>§</T></a>", "<a><![CDATA[§]><T>x</T>]]></a>"},
		"a.sh":         {"A=§\nT=§\n", "A=\"§\"\nT=x\nB=\"§\"\n", "echo §\\\nT=x\n", "T=§ run\n"},
		"a.bat":        {"set A=§\r\nset T=§\r\n", "echo §^\r\nset T=x\r\n", "set T=§|more\r\n"},
		"a.lua":        {"a = \"§\"\nT = \"§\"\n", "a = [[§]\nT = \"x\"\n]]\n", "a = [[§]]\nT = \"x\"\n"},
	}
}

func commentedLayouts() map[string]string {
	return map[string]string{
		"a.json": "// §\n{\"T\": \"x\"} /* § */", "a.js": "// §\nT = 'x' /* § */\n", "a.py": "# §\nT = 'x' # §\n",
		".env": "# §\nT=x # §\n", "a.ini": "; §\n[a]\n# §\nT=x\n", "a.properties": "# §\nT=x\n", "a.yaml": "# §\nT: x # §\n",
		"a.toml": "# §\nT = 'x' # §\n", "a.xml": "<!-- § --><a T='x'/>", "a.sh": "# §\nT=x # §\n", "a.lua": "-- §\nT = 'x'\n",
		"a.bat": "rem §\r\nset T=x\r\n",
	}
}

// The judge is the same edit of the text that the code page's real decoder gives.
func TestAnEditOfOpaqueBytesIsTheEditOfTheRealTextOrIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var made, refused int
	for _, page := range []encoding.Encoding{
		japanese.ShiftJIS, japanese.EUCJP, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
		charmap.Windows1250, charmap.Windows1251, charmap.Windows1252, charmap.CodePage866,
	} {
		plain, hostile := lettersOf(page)
		word := func() (word string) {
			for range 1 + random.IntN(3) {
				from := plain
				if len(hostile) > 0 && random.IntN(2) == 0 {
					from = hostile
				}
				word += from[random.IntN(len(from))]
			}
			return word
		}
		judge := func(name, layout string, mayRefuse bool) {
			text := layout
			for strings.Contains(text, "§") {
				text = strings.Replace(text, "§", word(), 1)
			}
			content := encoded(page, text)
			if _, err := Keys(name, []byte(text)); err != nil || utf8.Valid(content) {
				return // No program could read the first, and the second is UTF-8.
			}
			want, wantErr := Set(name, []byte(text), "T", "new")
			got, err := Set(name, content, "T", "new")
			if err != nil {
				isNamed := mayRefuse && strings.Contains(err.Error(), "Save it as UTF-8")
				if refused++; wantErr == nil && !isNamed {
					t.Errorf("%s: %q in %v was refused: %v", name, text, page, err)
				}
				return
			}
			if made++; wantErr != nil || !bytes.Equal(got.Content, encoded(page, string(want.Content))) {
				t.Errorf("%s: %q in %v became %q, want %q and %v", name, text, page, got.Content, want.Content, wantErr)
			}
			passesForUTF8 := utf8.Valid(got.Content) && !isASCII(string(got.Content))
			back, err := Restore(name, got.Content, got.Path, got.Undo)
			if !bytes.Equal(back, content) && (err == nil || !passesForUTF8) {
				t.Errorf("%s: %q in %v came back as %q and %v", name, text, page, back, err)
			}
		}
		for range 12 {
			for _, name := range slices.Sorted(maps.Keys(hostileLayouts())) {
				for _, layout := range hostileLayouts()[name] {
					judge(name, layout, true)
				}
				judge(name, commentedLayouts()[name], false)
			}
		}
	}
	if t.Logf("%d edits were made, and %d refused", made, refused); made < 2*refused || refused == 0 {
		t.Error("the guard refuses too much, or is never needed")
	}
}
