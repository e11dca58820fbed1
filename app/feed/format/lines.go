package format

import (
	"strings"
	"unicode"
)

const blanks = " \t"

func withoutLoneCR(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return strings.NewReplacer("\r\n", "\r\n", "\r", "\n").Replace(text)
}

// newline returns the first line end of the text.
func newline(text string) string {
	switch i := strings.IndexAny(text, "\r\n"); {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

func lineAt(source string, at int) int { return 1 + strings.Count(source[:min(at, len(source))], "\n") }

func lineStart(source string, at int) int { return strings.LastIndexByte(source[:at], '\n') + 1 }

// lineEnd returns where the line's text ends, before any CR.
func lineEnd(source string, at int) int {
	if i := strings.IndexAny(source[at:], "\r\n"); i >= 0 {
		return at + i
	}
	return len(source)
}

func nextLine(source string, at int) int {
	if i := strings.IndexByte(source[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(source)
}

// skip returns the first offset, from the given one, whose character is not in the set.
func skip(source string, at int, set string) int {
	return len(source) - len(strings.TrimLeft(source[at:], set))
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// madeOf reports whether the text holds only letters, digits, _ and the extra characters.
func madeOf(text, extra string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !isNameRune(r) && !strings.ContainsRune(extra, r) })
}

func startsWithAny(text, set string) bool { return text != "" && strings.IndexByte(set, text[0]) >= 0 }

// among reports whether a word is in a list that is separated by spaces.
func among(word, list string) bool {
	for listed := range strings.SplitSeq(list, " ") {
		if listed == word {
			return true
		}
	}
	return false
}

// newLineAt returns the slot for an assignment on a line of its own, at the start of a line or the end of the file.
func (d *document) newLineAt(at int, assignment string, spell speller) entry {
	slot := entry{span: span{at, at}, lead: assignment, spell: spell}
	if at == 0 || d.source[at-1] == '\n' {
		slot.trail = newline(d.text)
	} else {
		slot.lead = newline(d.text) + assignment
	}
	return slot
}
