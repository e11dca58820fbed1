package phrase

import (
	"strings"
	"unicode"
)

// Printable is [OneLine] with at most 300 characters.
func Printable(s string) string {
	runes := []rune(OneLine(s))
	if len(runes) > 300 {
		runes = append(runes[:299], '…')
	}
	return string(runes)
}

// OneLine makes foreign text safe for one line of a terminal, menu or log: no control or direction characters.
func OneLine(s string) string {
	s = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == '\ufeff', r == '\u200b':
			return -1
		}
		return r
	}, s)
	return strings.Join(strings.Fields(s), " ")
}
