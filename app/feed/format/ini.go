package format

import (
	"slices"
	"strings"
)

func iniFormat() format { return format{list: listINI, add: addINI, repeats: always} }

func hasSections(source string) bool {
	if !strings.Contains(source, "]") {
		return false
	}
	entries, _ := listEnv(source) // It never fails, and passes over what is inside a value of several lines.
	return slices.ContainsFunc(entries, func(e entry) bool {
		_, ok := sectionName(source[e.start:e.end])
		return ok && e.path == nil
	})
}

func sectionName(line string) (string, bool) {
	if !strings.HasPrefix(line, "[") {
		return "", false
	}
	// Readers pass over what follows the bracket. A shell's [ -f x ] is no section.
	name, after, closed := strings.Cut(line[1:], "]")
	after = strings.TrimLeft(after, " \t]")
	isCommand := strings.ContainsAny(after, "=&|") || strings.HasPrefix(name, " ")
	return name, closed && !isList(name) && (after == "" || startsWithAny(after, "#;") || !isCommand)
}

// isList tells ['a', 1] from the name of a section.
func isList(inBrackets string) bool {
	hasLiteral := strings.ContainsAny(inBrackets, `"'`) || startsWithAny(inBrackets, "0123456789")
	return hasLiteral && strings.Contains(inBrackets, ",")
}

func listINI(source string) ([]entry, error) {
	var entries []entry
	var section *path
	last, lastIndent := -1, 0 // The assignment that a further indented line would continue.
	for at := 0; at < len(source); at = nextLine(source, at) {
		start, end := skip(source, at, blanks), lineEnd(source, at)
		line := source[start:end]
		if line == "" || startsWithAny(line, "#;") || strings.HasPrefix(line, "//") {
			continue
		}
		if name, ok := sectionName(line); ok {
			section, last = (*path).child(nil, name), -1
			entries = grown(entries, entry{span: span{end, end}, path: section, kind: group})
			continue
		}
		delimiter := iniDelimiter(line)
		indented := last >= 0 && start-at > lastIndent
		if delimiter <= 0 || indented && line[delimiter] == ':' {
			if indented {
				entries[last].kind = unclear
			}
			entries = grown(entries, entry{span: span{start, end}, kind: code})
			continue
		}
		e := iniValue(source[:end], start+delimiter+1)
		e.path, e.keyStart = section.child(strings.TrimRight(line[:delimiter], " \t:")), start
		if line[delimiter-1] == ':' { // Readers split := in different places.
			e.kind = unclear
		}
		if line[delimiter:] == ":" {
			e.lead = " "
		}
		last, lastIndent = len(entries), start-at
		entries = grown(entries, e)
		// A connection string, such as Token=old;Server=db.
		for strings.HasPrefix(source[e.end:end], ";") && assignedName(source[e.end+1:end]) != "" {
			name, keyStart := assignedName(source[e.end+1:end]), e.end+1
			e = iniValue(source[:end], keyStart+len(name)+1)
			e.path, e.keyStart = section.child(name), keyStart
			entries = grown(entries, e)
		}
		rest := skip(source[:end], e.end, blanks)
		if startsWithAny(source[rest:end], ",;") && !strings.HasPrefix(source[e.end:], " ;") {
			entries = grown(entries, entry{span: span{rest + 1, end}, kind: code})
		}
	}
	return entries, nil
}

// iniDelimiter finds the = or :. A colon inside a name, as in Twitch:Token=, is part of the name.
func iniDelimiter(line string) int {
	equals, colon := strings.IndexByte(line, '='), strings.IndexByte(line, ':')
	if colon >= 0 && (equals < 0 || colon < equals && !madeOf(strings.TrimRight(line[colon:equals], blanks), ":.")) {
		return colon
	}
	return equals
}

// iniValue reads a value from a source that stops at the end of its line.
func iniValue(source string, afterDelimiter int) entry {
	start := skip(source, afterDelimiter, blanks)
	if startsWithAny(source[start:], `"'`) {
		if end := closingQuote(source, start, source[start] == '"') + 1; end > 0 {
			e := entry{span: span{start, end}, value: source[start+1 : end-1], spell: spellINI}
			if after := source[skip(source, end, blanks):]; after != "" && !startsWithAny(after, "#;,/") {
				e.kind, e.end = unclear, len(source)
			}
			return e
		}
	}
	if start > afterDelimiter && startsWithAny(source[start:], "#;") {
		return entry{span: span{afterDelimiter, afterDelimiter}, spell: spellINI}
	}
	rest := source[start:]
	value := strings.TrimRight(rest[:envLine{spaced: true}.bareLength(rest)], blanks)
	e := entry{span: span{start, start + len(value)}, value: value, spell: spellINI}
	if strings.Contains(value, "${") || strings.Contains(value, "%(") {
		e.kind = code
	} else if holdsMoreSettings(value) || startsWithAny(value, `"'`) {
		e.kind = unclear
	}
	return e
}

// spellINI never adds quotes or escapes, since many readers would take them for part of the value.
func spellINI(value, old string) (string, bool) {
	// Python's configparser gives % a meaning. A file that holds a bare one is read by something else.
	percentIsPlain := strings.Contains(old, "%") && !strings.Contains(old, "%%")
	if strings.Contains(value, "%") && !percentIsPlain || strings.Contains(value, "${") {
		return "", false
	}
	if spelled, wasQuoted, fits := keepingQuotes(value, old); wasQuoted {
		return spelled, fits
	}
	unsafeEnds := startsWithAny(value, `"'`) || strings.HasSuffix(value, `\`) || value != strings.TrimSpace(value)
	return value, !unsafeEnds && !strings.ContainsAny(value, "#;")
}

// addINI adds a key to a file with no sections, or to the top of the section that the key names.
func addINI(d *document, key string) (entry, error) {
	section, name := d.groupFor(key)
	if !madeOf(name, ".-") {
		return entry{}, notAKey(key)
	}
	indent, equals, indented := "", "=", false
	for _, e := range d.entries {
		switch {
		case e.kind == group && section.path == nil:
			return entry{}, noSectionFor(key)
		case e.path == nil && section.path == nil:
			return entry{}, noSuchKey(key)
		case e.kind == group || e.path == nil || e.path.parent != section.path:
		case !indented:
			indented = true
			indent = d.source[lineStart(d.source, e.keyStart):e.keyStart]
			if strings.Contains(d.source[e.keyStart:e.start], " =") {
				equals = " = "
			}
		}
	}
	at := len(d.source)
	if section.path != nil {
		at = nextLine(d.source, section.start)
	}
	return d.newLineAt(at, indent+name+equals, spellINI), nil
}
