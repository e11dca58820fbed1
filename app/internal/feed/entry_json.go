package feed

import (
	"encoding/json"
	"strings"

	"github.com/tidwall/gjson"
	"github.com/tidwall/pretty"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// setJSON sets a member of the top object, or one further in if the key has dots. Comments are kept.
func setJSON(text, key, token string) (string, error) {
	// Spec blanks comments and trailing commas, and keeps every offset.
	plain := string(pretty.Spec([]byte(text)))
	start := len(plain) - len(strings.TrimLeft(plain, " \t\r\n"))
	if len(plain) != len(text) || !json.Valid([]byte(plain)) || plain[start] != '{' {
		return "", control.Failure("That file is not a valid JSON object, so it was left as it is. Mend it first.")
	}
	return setMember(text, plain, start, key, quoteJSON(token))
}

// setMember works on the object that starts at an offset of plain, and makes the change in text.
func setMember(text, plain string, start int, key, value string) (string, error) {
	var found, parent gjson.Result
	rest, matches := "", 0
	for name, member := range gjson.Parse(plain[start:]).ForEach {
		if name.Str == key {
			found = member
			matches++
		} else if after, nested := strings.CutPrefix(key, name.Str+"."); nested && member.IsObject() {
			parent, rest = member, after
		}
	}
	switch {
	case matches > 1:
		return "", control.Failure("The key “{{.Key}}” is in that file twice. Delete one of them.", phrase.With{"Key": auth.Printable(key)})
	case found.IsObject() || found.IsArray():
		return "", control.Failure("The key “{{.Key}}” holds other values, which would be lost. Name one of them, such as {{.Key}}.token.",
			phrase.With{"Key": auth.Printable(key)})
	case matches == 1:
		at := start + found.Index
		return text[:at] + value + text[at+len(found.Raw):], nil
	case parent.Exists():
		return setMember(text, plain, start+parent.Index, rest, value)
	case strings.Contains(key, "."):
		return "", control.Failure("That file has no object for “{{.Key}}” to go in. Check the key's spelling.", phrase.With{"Key": auth.Printable(key)})
	}
	// The new member goes first, laid out as the one that follows it.
	inside := plain[start+1:]
	next := strings.TrimLeft(inside, " \t\r\n")
	member := quoteJSON(key) + ": " + value
	if next[0] != '}' {
		gap := inside[:len(inside)-len(next)]
		if i := strings.LastIndexAny(gap, "\r\n"); i >= 0 {
			member = lineEnd(text) + gap[i+1:] + member
		}
		member += ","
	}
	return text[:start+1] + member + text[start+1:], nil
}

func quoteJSON(s string) string {
	quoted, _ := json.Marshal(s) // A string always encodes.
	return string(quoted)
}
