package format

import (
	"slices"
	"strings"
)

func batchFormat() format {
	return format{list: listBatch, add: addBatch, repeats: ifAlike, ignoresCase: true}
}

type batchReader struct {
	source  string
	delayed bool // Delayed expansion gives ! a meaning.
	entries []entry
}

func newBatchReader(source string) *batchReader {
	return &batchReader{source: source, delayed: strings.Contains(strings.ToLower(source), "enabledelayedexpansion")}
}

func listBatch(source string) ([]entry, error) {
	r := newBatchReader(source)
	continued := false
	for at := 0; at < len(source); at = nextLine(source, at) {
		end := lineEnd(source, at)
		if continued {
			r.entries = grown(r.entries, entry{span: span{at, end}, kind: code})
		} else {
			r.line(at, end)
		}
		continued = (end-at-len(strings.TrimRight(source[at:end], "^")))%2 == 1
	}
	return r.entries, nil
}

func (r *batchReader) line(at, lineEnd int) {
	for at < lineEnd {
		start := skip(r.source[:lineEnd], at, " \t@(&|")
		end := commandEnd(r.source[:lineEnd], start, "&|")
		command := strings.ToLower(strings.TrimSpace(r.source[start:end]))
		verb, _, _ := strings.Cut(strings.ReplaceAll(command, "\t", " "), " ")
		switch {
		case verb == "rem" || strings.HasPrefix(verb, "::"):
			return
		case verb == "set":
			r.set(start, end)
		case command != "" && command != "echo off":
			r.entries = grown(r.entries, entry{span: span{start, end}, kind: code, value: command})
			r.conditionalSet(start, end)
		}
		at = end + 1
	}
}

// commandEnd returns the offset of the first such operator that is neither quoted nor escaped.
func commandEnd(line string, at int, operators string) int {
	for inQuotes := false; at < len(line); at++ {
		switch {
		case line[at] == '"':
			inQuotes = !inQuotes
		case inQuotes:
		case line[at] == '^':
			at++
		case startsWithAny(line[at:], operators):
			return at
		}
	}
	return len(line)
}

// conditionalSet lists the set of "if not defined T set T=x" as code.
func (r *batchReader) conditionalSet(start, end int) {
	words := strings.FieldsFunc(r.source[start:end], func(c rune) bool { return strings.ContainsRune(" \t(\"", c) })
	i := slices.IndexFunc(words, func(w string) bool { return strings.EqualFold(w, "set") })
	if i > 0 && i+1 < len(words) && among(strings.ToLower(words[0]), "if for else )") && assignedName(words[i+1]) != "" {
		r.entries = grown(r.entries, entry{span: span{start, end}, path: (*path).child(nil, assignedName(words[i+1])), kind: code})
	}
}

// set reads set NAME=value, set NAME="value" or set "NAME=value".
func (r *batchReader) set(keyStart, end int) {
	command := r.source[:end]
	start := skip(command, keyStart+len("set"), blanks)
	computed := strings.HasPrefix(command[start:], "/") // The /a of arithmetic, or the /p of a prompt.
	if computed {
		start = skip(command, min(start+2, end), blanks)
	}
	left, _, assigns := strings.Cut(command[start:], "=")
	if !assigns {
		return
	}
	e := entry{span: span{start + len(left) + 1, end}, keyStart: keyStart, spell: r.spellBare}
	e.path = (*path).child(nil, strings.Trim(left, " \t\""))
	if closing := strings.LastIndexByte(command[e.start:], '"'); strings.HasPrefix(left, `"`) && closing >= 0 {
		e.end, e.spell = e.start+closing, r.spellQuoted
		e.value = command[e.start:e.end]
	} else {
		r.bareValue(&e)
	}
	raw := strings.ReplaceAll(command[e.start:e.end], "%%", "")
	if computed || strings.Contains(raw, "%") || r.delayed && strings.Contains(raw, "!") {
		e.kind = code
	}
	e.value = strings.ReplaceAll(e.value, "%%", "%")
	r.entries = grown(r.entries, e)
}

func (r *batchReader) bareValue(e *entry) {
	raw := strings.TrimRight(r.source[e.start:e.end], blanks)
	if placeholderIn(raw) < 0 {
		operators := "<>"
		if !strings.Contains(strings.ReplaceAll(raw, "^(", ""), "(") {
			operators += ")" // It closes a block.
		}
		raw = strings.TrimRight(raw[:commandEnd(raw, 0, operators)], blanks)
	}
	e.end, e.value = e.start+len(raw), withoutEscapes(raw, '^', "")
	if strings.HasPrefix(raw, `"`) && isQuoted(raw) {
		e.value = raw[1 : len(raw)-1]
	} else if (len(raw)-len(strings.TrimRight(raw, "^")))%2 == 1 {
		e.kind = unclear
	}
}

func (r *batchReader) spellQuoted(value, _ string) (string, bool) {
	unsafe := strings.Contains(value, `"`) || r.delayed && strings.Contains(value, "!")
	return strings.ReplaceAll(value, "%", "%%"), !unsafe
}

func (r *batchReader) spellBare(value, old string) (string, bool) {
	spelled, ok := r.spellQuoted(value, old)
	if strings.HasPrefix(old, `"`) && isQuoted(old) {
		return `"` + spelled + `"`, ok
	}
	return strings.NewReplacer("^", "^^", "&", "^&", "|", "^|", "<", "^<", ">", "^>", "(", "^(", ")", "^)").Replace(spelled), ok
}

// addBatch adds a line to a script that only sets variables. After a command, it would come too late.
func addBatch(d *document, key string) (entry, error) {
	if assignedName(key+"=") != key {
		return entry{}, notAKey(key)
	}
	if slices.ContainsFunc(d.entries, func(e entry) bool { return e.path == nil }) {
		return entry{}, noSuchKey(key)
	}
	return d.newLineAt(len(d.source), "set "+key+"=", newBatchReader(d.source).spellBare), nil
}
