package format

import (
	"strings"
	"unicode"
)

const (
	mask         = "••••"
	previewWidth = 60 // Characters on each side of the value.
)

// preview returns the line on either side of a value, with nothing on it that could be a secret.
func (d *document) preview(shown entry) (before, after string) {
	line := span{lineStart(d.source, shown.start), lineEnd(d.source, shown.end)}
	hidden := make([]bool, line.end-line.start)
	names := map[string]bool{}
	for p := shown.path; p != nil; p = p.parent {
		names[p.name] = true
	}
	for _, e := range d.entries {
		if e.start <= shown.start && e.end >= shown.end {
			continue // The code around the value. Its own strings are entries too.
		}
		inner := d.insideQuotes(e)
		for i := max(inner.start, line.start); i < min(inner.end, line.end); i++ {
			hidden[i-line.start] = true
		}
	}
	side := func(from, to int) string {
		return masked(d.source[from:to], hidden[from-line.start:to-line.start], names)
	}
	inner := d.insideQuotes(shown)
	left := []rune(side(line.start, shown.start) + d.source[shown.start:inner.start])
	right := []rune(d.source[inner.end:shown.end] + side(shown.end, line.end))
	if len(left) > previewWidth {
		left = append([]rune("…"), left[len(left)-previewWidth:]...)
	}
	if len(right) > previewWidth {
		right = append(right[:previewWidth], '…')
	}
	return string(left), string(right)
}

// insideQuotes returns a string's span without its quotes.
func (d *document) insideQuotes(e entry) span {
	raw := d.source[e.start:e.end]
	prefix, quote := pythonQuoting(raw) // Python has every way to quote that the other formats have, except backticks.
	if strings.HasPrefix(raw, "`") {
		prefix, quote = "", "`"
	}
	opening := len(prefix) + len(quote)
	quotesAreText := e.path != nil && raw == e.value
	isClosed := len(raw) >= opening+len(quote) && strings.HasSuffix(raw, quote)
	if quotesAreText || !isClosed || strings.Trim(prefix, "rRbBuUfF") != "" {
		return e.span
	}
	return span{e.start + opening, e.end - len(quote)}
}

// masked hides the marked bytes, and what the rest could give away.
func masked(text string, hidden []bool, names map[string]bool) string {
	var out strings.Builder
	for start, end := 0, 0; start < len(text); start = end {
		for end < len(text) && hidden[end] == hidden[start] {
			end++
		}
		if hidden[start] {
			out.WriteString(mask)
		} else {
			out.WriteString(withoutSecretWords(withoutComment(text[start:end]), names))
		}
	}
	return out.String()
}

// withoutComment masks a comment, where people keep old tokens and passwords.
func withoutComment(text string) string {
	for _, marks := range [][2]string{{"/*", "*/"}, {"<!--", "-->"}, {"//"}, {"#"}, {" ;"}, {"\t;"}, {" --"}} {
		before, comment, found := strings.Cut(text, marks[0])
		if !found || strings.TrimSpace(comment) == "" {
			continue
		}
		text = before + marks[0] + " " + mask
		if end := strings.LastIndex(comment, marks[1]); marks[1] != "" && end >= 0 {
			text += " " + comment[end:]
		}
	}
	return text
}

func withoutSecretWords(text string, names map[string]bool) string {
	var out strings.Builder
	for text != "" {
		inWord := isNameRune([]rune(text[:min(4, len(text))])[0])
		end := strings.IndexFunc(text, func(r rune) bool { return isNameRune(r) != inWord })
		if end < 0 {
			end = len(text)
		}
		word := text[:end]
		if inWord && !names[word] && (len(word) >= 24 || len(word) >= 6 && strings.ContainsAny(word, "0123456789")) {
			word = mask
		}
		out.WriteString(strings.Map(printable, word))
		text = text[end:]
	}
	return out.String()
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}
