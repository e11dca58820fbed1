package format

import (
	"fmt"
	"strings"
)

// propertiesFormat is Java's.
func propertiesFormat() format {
	return format{list: listProperties, add: addProperty, repeats: always}
}

func listProperties(source string) ([]entry, error) {
	const spaces = " \t\f"
	var entries []entry
	for at := 0; at < len(source); at = nextLine(source, at) {
		keyStart := skip(source, at, spaces)
		if keyStart == lineEnd(source, at) || startsWithAny(source[keyStart:], "#!") {
			continue
		}
		at = unescapedIndex(source, keyStart, "\r\n")
		line := source[:at]
		keyEnd := unescapedIndex(line, keyStart, "=:"+spaces)
		start := skip(line, keyEnd, spaces)
		if startsWithAny(line[start:], "=:") {
			start = skip(line, start+1, spaces)
		}
		raw := line[start:]
		e := entry{span: span{start, at}, keyStart: keyStart, value: propertyText(raw), spell: spellProperty}
		e.path = (*path).child(nil, propertyText(line[keyStart:keyEnd]))
		switch {
		case start == keyEnd:
			e.lead = "="
		case strings.Contains(raw, "${"):
			e.kind = code
		case isQuoted(raw):
			e.value = propertyText(raw[1 : len(raw)-1])
		case looksLikeMore(raw):
			e.kind = unclear
		}
		entries = grown(entries, e)
	}
	return entries, nil
}

// looksLikeMore reports whether a person may have meant a part of the value as a comment or as another setting.
func looksLikeMore(raw string) bool { return strings.Contains(raw, " #") || holdsMoreSettings(raw) }

// unescapedIndex returns the offset of the first such character that no backslash escapes, or the source's length.
func unescapedIndex(source string, at int, set string) int {
	for ; at < len(source) && !startsWithAny(source[at:], set); at++ {
		if strings.HasPrefix(source[at:], "\\\r\n") {
			at += 2
		} else if source[at] == '\\' {
			at++
		}
	}
	return min(at, len(source))
}

func propertyText(raw string) string {
	var joined strings.Builder
	for line := range strings.Lines(raw) {
		joined.WriteString(strings.TrimLeft(line, " \t\f"))
	}
	return unescaped(joined.String(), false)
}

func spellProperty(value, old string) (string, bool) {
	if spelled, wasQuoted, fits := keepingQuotes(value, old); wasQuoted {
		return spelled, fits
	}
	var out strings.Builder
	misleading := looksLikeMore(value)
	for i, r := range value {
		switch {
		case misleading && strings.ContainsRune("#;,&|", r), r == '{' && strings.HasSuffix(value[:i], "$"):
			fmt.Fprintf(&out, `\u%04x`, r)
		case r == '\\', i == 0 && strings.ContainsRune(` =:"'`, r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String(), true
}

func addProperty(d *document, key string) (entry, error) {
	if !madeOf(key, ".-") {
		return entry{}, notAKey(key)
	}
	return d.newLineAt(len(d.source), key+"=", spellProperty), nil
}
