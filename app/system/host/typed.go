package host

import (
	"os"
	"strings"
	"unicode"
)

// Unquoted takes off what comes along with a pasted path or key: spaces, marks of direction, and a pair of quotes.
// Nothing inside it changes.
func Unquoted(pasted string) string {
	isPadding := func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\ufeff' || r == '\u200b'
	}
	text := strings.TrimFunc(pasted, isPadding)
	for _, pair := range [][2]string{{`"`, `"`}, {"'", "'"}, {"`", "`"}, {"“", "”"}, {"„", "“"}, {"‘", "’"}, {"«", "»"}} {
		rest, opens := strings.CutPrefix(text, pair[0])
		if inside, closes := strings.CutSuffix(rest, pair[1]); opens && closes && !strings.Contains(inside, pair[1]) {
			return strings.TrimFunc(inside, isPadding)
		}
	}
	return text
}

// TypedPath is [Unquoted], unless a file has exactly that name.
func TypedPath(typed string) string {
	if _, err := os.Lstat(typed); err == nil {
		return typed
	}
	return Unquoted(typed)
}
