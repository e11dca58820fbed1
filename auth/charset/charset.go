// Package charset reads text as Windows programs and old servers write it.
package charset

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// UTF16 returns the encoding of UTF-16 text, and the byte-order mark that it starts with, if any. Other text gives nil.
// Without a mark, it is known by the zero half of its first letter.
func UTF16(data []byte) (e encoding.Encoding, mark string) {
	switch start := string(data[:min(2, len(data))]); {
	case start == "\xff\xfe":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), start
	case start == "\xfe\xff":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), start
	case len(start) < 2, start == "\x00\x00":
	case start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""
	case start[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), ""
	}
	return nil, ""
}

// Decode turns UTF-8, UTF-16 or Windows-1252 into a string without a byte-order mark.
func Decode(data []byte) string {
	e, mark := UTF16(data)
	data = data[len(mark):]
	if e == nil {
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
		if utf8.Valid(data) {
			return string(data)
		}
		e = charmap.Windows1252
	}
	text, _ := e.NewDecoder().Bytes(data) // These decoders replace what they cannot read; they do not fail.
	return string(text)
}
