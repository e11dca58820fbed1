package format

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// escaped puts a backslash before each backslash, and before each of the special characters.
func escaped(value, special string) string {
	var out strings.Builder
	for _, r := range value {
		if r == '\\' || strings.ContainsRune(special, r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

func quoted(value, quote string) string { return quote + escaped(value, quote) + quote }

// unescaped reads the backslash escapes that JSON, JavaScript, Python and properties files share.
// An unknown one loses its backslash, unless the language keeps it.
func unescaped(body string, keepUnknown bool) string {
	if !strings.Contains(body, `\`) {
		return body
	}
	var out []rune
	for body != "" {
		r, size := utf8.DecodeRuneInString(body)
		body = body[size:]
		if r != '\\' || body == "" {
			out = append(out, r)
			continue
		}
		number, length := numericEscape(body)
		switch control := strings.IndexByte("bfnrtv", body[0]); {
		case length > 0 && len(out) > 0 && utf16.DecodeRune(out[len(out)-1], number) != utf8.RuneError:
			out[len(out)-1], body = utf16.DecodeRune(out[len(out)-1], number), body[length:]
		case length > 0:
			out, body = append(out, number), body[length:]
		case control >= 0:
			out, body = append(out, rune("\b\f\n\r\t\v"[control])), body[1:]
		case startsWithAny(body, "\r\n"):
			body = body[nextLine(body, 0):]
		case startsWithAny(body, `\'"`):
			out, body = append(out, rune(body[0])), body[1:]
		case keepUnknown:
			out = append(out, '\\')
		}
	}
	return string(out)
}

// numericEscape reads x41 or u0041. The length is 0 for anything else.
func numericEscape(text string) (r rune, length int) {
	switch text[0] {
	case 'x':
		length = 3
	case 'u':
		length = 5
	}
	if length == 0 || len(text) < length {
		return 0, 0
	}
	number, err := strconv.ParseUint(text[1:length], 16, 16)
	if err != nil {
		return 0, 0
	}
	return rune(number), length
}

// closingQuote returns the offset of the quote that ends the string which opens at an offset, or -1.
func closingQuote(source string, open int, escapes bool) int {
	for i := open + 1; i < len(source); i++ {
		if source[i] == source[open] {
			return i
		}
		if escapes && source[i] == '\\' {
			i++
		}
	}
	return -1
}

// withoutEscapes drops the escape character before each special one, or before any if none is given.
func withoutEscapes(text string, escape byte, special string) string {
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == escape && i+1 < len(text) && (special == "" || startsWithAny(text[i+1:], special)) {
			i++
		}
		out.WriteByte(text[i])
	}
	return out.String()
}

// keepingQuotes writes a value between the old one's quotes, for readers that know no escapes.
// It reports whether there were any, and whether the value fits.
func keepingQuotes(value, old string) (spelled string, wasQuoted, fits bool) {
	if !isQuoted(old) {
		return value, false, false
	}
	return old[:1] + value + old[:1], true, !strings.ContainsAny(value, old[:1]+`\`)
}

func isQuoted(raw string) bool {
	return len(raw) >= 2 && startsWithAny(raw, `"'`) && raw[len(raw)-1] == raw[0]
}
