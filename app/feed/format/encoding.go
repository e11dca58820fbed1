package format

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// reading is one way to turn a file's bytes into text, and back into the very same bytes.
//
// A file that is not Unicode does not say which code page it is in, and none is guessed. Its bytes above ASCII are
// opaque: each stands in the text as a letter, which means nothing in any format. All that a code page can change is
// where a character ends. In Shift-JIS the second byte of 表 is that of a backslash, so "表" is a whole string there,
// and an open one in Western European. Such a file has a reading for each way to pair its bytes.
type reading struct {
	mark string
	// unicode is nil for opaque bytes.
	unicode encoding.Encoding
	// startsPair is nil where each opaque byte is a character.
	startsPair func(b byte) bool
}

const utf8Mark = "\ufeff"

// Text returns a file as text, for a search or a comparison.
func Text(content []byte) string {
	if text, _, ok := readings(content)[0].decode(content); ok {
		return text
	}
	return string(content)
}

// readings returns one reading for Unicode, and for other bytes each that gives another text.
func readings(content []byte) (found []reading) {
	if r, ok := utf16Reading(content); ok {
		return []reading{r}
	}
	if utf8.Valid(content) {
		return []reading{{mark: markOf(content), unicode: encoding.Nop}}
	}
	seen := map[string]bool{}
	for _, r := range opaqueReadings(content) {
		if source, ok := asLetters(content, r.startsPair); ok && !seen[source] {
			found, seen[source] = append(found, r), true
		}
	}
	return found
}

// utf16Reading knows the byte order by the mark, or else by the zero half of the first letter.
func utf16Reading(content []byte) (r reading, ok bool) {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch start := string(content[:min(2, len(content))]); {
	case start == "\xff\xfe":
		return reading{mark: start, unicode: little}, true
	case start == "\xfe\xff":
		return reading{mark: start, unicode: big}, true
	case strings.IndexByte(start, 0) == 1:
		return reading{unicode: little}, true
	case strings.IndexByte(start, 0) == 0:
		return reading{unicode: big}, true
	}
	return r, false
}

func markOf(content []byte) string {
	if bytes.HasPrefix(content, []byte(utf8Mark)) {
		return utf8Mark
	}
	return ""
}

func opaqueReadings(content []byte) []reading {
	mark := markOf(content)
	return []reading{{mark: mark}, {mark: mark, startsPair: startsJapanese}, {mark: mark, startsPair: startsChinese}}
}

// startsJapanese is for Shift-JIS, in which the bytes from A1 to DF stand alone.
func startsJapanese(b byte) bool { return b >= 0x81 && b <= 0x9f || b >= 0xe0 && b <= 0xfc }

// startsChinese is for GBK and Big5. Korean's 949 pairs alike, but has no punctuation among its second bytes.
func startsChinese(b byte) bool { return b >= 0x81 && b <= 0xfe }

// decode returns the text that is edited, and the source that a format reads. An offset means the same in both.
func (r reading) decode(content []byte) (text, source string, ok bool) {
	body := content[len(r.mark):]
	if r.unicode == nil {
		text, _ = asLetters(body, nil)
		source, ok = asLetters(body, r.startsPair)
	} else {
		text, _ = r.unicode.NewDecoder().String(string(body)) // What it cannot read does not encode back.
		again, _ := r.encode(text)
		source, ok = text, bytes.Equal(again, content)
	}
	return text, withoutLoneCR(source), ok && !strings.ContainsRune(text, 0)
}

func (r reading) encode(text string) (content []byte, ok bool) {
	if r.unicode != nil {
		encoded, err := r.unicode.NewEncoder().String(text)
		return []byte(r.mark + encoded), err == nil
	}
	content = []byte(r.mark)
	for _, letter := range text {
		if letterFor(byte(letter)) != letter {
			return nil, false
		}
		content = append(content, byte(letter))
	}
	return content, true
}

// letterFor gives a byte above ASCII a letter of its own, two bytes long in UTF-8. Western European's show as they are.
func letterFor(b byte) rune {
	if isLetter := b >= 'À' && b != '×' && b != '÷'; b < utf8.RuneSelf || isLetter {
		return rune(b)
	}
	return 0x100 + rune(b)
}

// asLetters turns opaque bytes into text. A pair that ends in punctuation becomes one letter, as long as the two were.
// It reports false if the bytes cannot be paired in that way.
func asLetters(content []byte, startsPair func(byte) bool) (text string, ok bool) {
	const lowestSecond, punctuation = 0x40, "@[\\]^`{|}~"
	var out strings.Builder
	for i := 0; i < len(content); i++ {
		first := content[i]
		if startsPair == nil || !startsPair(first) {
			out.WriteRune(letterFor(first))
			continue
		}
		if i++; i == len(content) || content[i] < lowestSecond {
			return "", false
		}
		if place := strings.IndexByte(punctuation, content[i]); place >= 0 {
			out.WriteRune('一' + rune(int(first)*len(punctuation)+place))
		} else {
			out.WriteRune(letterFor(first))
			out.WriteRune(letterFor(content[i]))
		}
	}
	return out.String(), true
}

// shiftsToJapanese reports ISO-2022-JP, which passes for ASCII and spells its letters with quotes and backslashes.
func shiftsToJapanese(content []byte) bool { return bytes.Contains(content, []byte("\x1b$B")) }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
