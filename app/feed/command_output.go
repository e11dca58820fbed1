package feed

import (
	"slices"
	"strings"
	"unicode"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// tail keeps the end of what a program writes.
type tail struct {
	kept []byte
	cut  bool
}

func (t *tail) Write(more []byte) (int, error) {
	const most = 16 << 10
	t.kept = append(t.kept, more...)
	if len(t.kept) > most {
		t.kept, t.cut = slices.Delete(t.kept, 0, len(t.kept)-most), true
	}
	return len(more), nil
}

func (t *tail) lastLines(token string) string {
	const most = 5
	// Some Windows programs write UTF-16, in which a token would be hidden from the masking and not from the eye.
	lines := strings.Split(maskToken(strings.ReplaceAll(string(t.kept), "\x00", ""), token), "\n")
	if t.cut {
		lines = lines[1:]
	}
	for i, line := range lines {
		lines[i] = phrase.Printable(strings.ToValidUTF8(line, "?"))
	}
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	return strings.Join(lines[max(0, len(lines)-most):], "\n")
}

// maskToken masks each word that holds a piece of the token, and each long one, which could be the token encoded.
func maskToken(text, token string) string {
	const longWord = 24
	piece := min(8, len(token))
	isSecret := func(word string) bool {
		for start := 0; start+piece <= len(word); start++ {
			if strings.Contains(token, word[start:start+piece]) {
				return true
			}
		}
		return len(word) >= longWord
	}
	endsWord := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+-_%", r)
	}
	var masked strings.Builder
	for text = strings.ReplaceAll(text, token, control.TokenMask) + "\n"; text != ""; {
		end := strings.IndexFunc(text, endsWord)
		word := text[:end]
		if isSecret(word) {
			word = control.TokenMask
		}
		masked.WriteString(word + text[end:end+1])
		text = text[end+1:]
	}
	return masked.String()
}
