package format

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"tokentray/auth/charset"
)

// reading is a file's text as UTF-8, and the way back to the very same bytes.
type reading struct {
	text     string
	encode   func(text string) ([]byte, bool)
	codePage int // Or 0, for Unicode.
}

const (
	singleByte      = 1252
	japanesePage    = 932
	simplifiedPage  = 936
	traditionalPage = 950
)

// readings returns the ways to read a file, the likeliest first. Only a legacy code page gives more than one.
func readings(content []byte) []reading {
	if wide, mark := charset.UTF16(content); wide != nil {
		return readAs(content, mark, wide)
	}
	if bytes.IndexByte(content, 0) >= 0 {
		return nil
	}
	if utf8.Valid(content) {
		return readAs(content, utf8Mark(content), encoding.Nop)
	}
	asJapanese := readIn(content, japanesePage)
	switch {
	case len(asJapanese) > 0 && holdsKana(asJapanese[0].text):
		return asJapanese
	case mayHideSyntax(content):
		return slices.Concat(readIn(content, singleByte), asJapanese, readIn(content, simplifiedPage), readIn(content, traditionalPage))
	}
	return readIn(content, singleByte)
}

func utf8Mark(content []byte) string {
	if bytes.HasPrefix(content, []byte("\ufeff")) {
		return "\ufeff"
	}
	return ""
}

func readIn(content []byte, codePage int) (found []reading) {
	switch mark := utf8Mark(content); codePage {
	case japanesePage:
		found = readAs(content, mark, japanese.ShiftJIS)
	case simplifiedPage:
		found = readAs(content, mark, simplifiedchinese.GBK)
	case traditionalPage:
		found = readAs(content, mark, traditionalchinese.Big5)
	default:
		found = []reading{readBytewise(content, mark)}
	}
	for i := range found {
		found[i].codePage = codePage
	}
	return found
}

// readingsSince prefers the code page that a file was in before an edit, which may have taken out all that showed it.
func readingsSince(content []byte, codePage int) []reading {
	found := readings(content)
	if codePage == 0 || len(found) == 0 {
		return found
	}
	isASCII := !bytes.ContainsFunc(content[len(utf8Mark(content)):], func(r rune) bool { return r == 0 || r >= utf8.RuneSelf })
	if isASCII || found[0].codePage != 0 {
		return append(readIn(content, codePage), found...)
	}
	return found
}

// holdsKana looks for two kana in a row, which no other code page gives by chance.
func holdsKana(text string) bool {
	run := 0
	return strings.ContainsFunc(text, func(r rune) bool {
		run++
		if r < 'ぁ' || r > 'ー' {
			run = 0
		}
		return run == 2
	})
}

// readAs gives no reading unless the text encodes back to the same bytes.
func readAs(content []byte, mark string, e encoding.Encoding) []reading {
	encode := func(text string) ([]byte, bool) {
		encoded, err := e.NewEncoder().String(text)
		return []byte(mark + encoded), err == nil
	}
	text, err := e.NewDecoder().String(string(content[len(mark):]))
	again, ok := encode(text)
	if err != nil || !ok || !bytes.Equal(again, content) || strings.ContainsRune(text, 0) {
		return nil
	}
	return []reading{{text: text, encode: encode}}
}

// mayHideSyntax reports whether some punctuation could be the second half of a double-byte character.
func mayHideSyntax(content []byte) bool {
	for i := 1; i < len(content); i++ {
		if content[i-1] > 0x80 && strings.IndexByte("\\|{}[]^`@~", content[i]) >= 0 {
			return true
		}
	}
	return false
}

// spareLetters is added to the five bytes that code page 1252 leaves out, which makes letters of them.
const spareLetters = 0x100

// readBytewise suits every single-byte code page, since only ASCII is ever written. Other letters show as in 1252.
func readBytewise(content []byte, mark string) reading {
	var text strings.Builder
	for _, b := range content[len(mark):] {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = spareLetters + rune(b)
		}
		text.WriteRune(r)
	}
	return reading{text: text.String(), encode: func(text string) ([]byte, bool) {
		encoded := []byte(mark)
		for _, r := range text {
			b, ok := charmap.Windows1252.EncodeRune(r)
			if !ok {
				b = byte(r)
			}
			if !ok && (r != spareLetters+rune(b) || charmap.Windows1252.DecodeByte(b) != utf8.RuneError) {
				return nil, false
			}
			encoded = append(encoded, b)
		}
		return encoded, true
	}}
}
