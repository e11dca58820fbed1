package format

import (
	"strings"
	"unicode/utf8"
)

type python struct{ program }

func listPython(source string) ([]entry, error) {
	s := &python{program{source: source}}
	s.language = s
	if at, ok := s.scan(); !ok {
		return nil, invalid("Python", lineAt(source, at))
	}
	s.lines()
	return s.result()
}

// scan makes the tokens, or returns where it could not. Only a logical line's first token starts a line.
func (s *python) scan() (at int, ok bool) {
	startsLine := true
	for at < len(s.source) {
		switch rest := s.source[at:]; {
		case startsWithAny(rest, " \t\f\r"):
			at++
		case rest[0] == '\n':
			startsLine = startsLine || len(s.unclosed) == 0
			at++
		case rest[0] == '#':
			at = lineEnd(s.source, at)
		case strings.HasPrefix(rest, "\\\n") || strings.HasPrefix(rest, "\\\r"):
			at = nextLine(s.source, at)
		default:
			kind, length := pythonToken(rest)
			if length == 0 || !s.push(kind, span{at, at + length}, startsLine) {
				return at, false
			}
			at, startsLine = at+length, false
		}
	}
	if len(s.unclosed) > 0 {
		return int(s.tokens[s.unclosed[0]].start), false
	}
	return at, true
}

// pythonToken reads the token at the start of the text. Its length is 0 if there is none.
func pythonToken(text string) (kind tokenKind, length int) {
	length = len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return isNameRune(r) || r >= utf8.RuneSelf }))
	switch prefix := text[:length]; {
	case startsWithAny(text[length:], `"'`) && length <= 2 && among(strings.ToLower(prefix), " r u b f t rb br rf fr rt tr"):
		return pythonString(text, length)
	case startsWithAny(text, "0123456789"):
		return number, length
	case length > 0:
		return word, length
	case startsWithAny(text, "=!<>+-*/%&|^:@") && strings.HasPrefix(text[1:], "="):
		return symbol, 2
	case startsWithAny(text, "\\$?`"):
		return symbol, 0
	}
	return symbol, 1
}

func pythonString(text string, open int) (kind tokenKind, length int) {
	_, quote := pythonQuoting(text)
	for i := open + len(quote); i < len(text); i++ {
		switch {
		case strings.HasPrefix(text[i:], "\\\r\n"):
			i += 2
		case text[i] == '\\':
			i++
		case text[i] == '\n' && len(quote) == 1:
			return literal, 0
		case strings.HasPrefix(text[i:], quote):
			if strings.ContainsAny(text[:open], "fFtT") && strings.ContainsAny(text[:i], "{}") {
				return opaque, i + len(quote)
			}
			return literal, i + len(quote)
		}
	}
	return literal, 0
}

// pythonQuoting returns how a string opens. None is taken for a string in double quotes.
func pythonQuoting(raw string) (prefix, quote string) {
	open := strings.IndexAny(raw, `"'`)
	if open < 0 {
		return "", `"`
	}
	if triple := strings.Repeat(raw[open:open+1], 3); strings.HasPrefix(raw[open:], triple) {
		return raw[:open], triple
	}
	return raw[:open], raw[open : open+1]
}

// lines goes through the logical lines. What is in a class or function is named after it.
func (s *python) lines() {
	type block struct {
		indent int
		scope  *path
	}
	blocks := []block{{indent: -1}}
	for from, to := 0, 0; from < len(s.tokens); from = to {
		for to = s.after(from); to < len(s.tokens) && !s.tokens[to].startsLine; {
			to = s.after(to)
		}
		start := int(s.tokens[from].start)
		indent := start - lineStart(s.source, start)
		for blocks[len(blocks)-1].indent >= indent {
			blocks = blocks[:len(blocks)-1]
		}
		scope := blocks[len(blocks)-1].scope
		if s.raw(from) == "async" {
			from++
		}
		if among(s.raw(from), "class def if elif else try except finally for while with") {
			colon := s.until(from, to, ":")
			s.code(from, colon, scope, false)
			if among(s.raw(from), "class def") {
				scope = scope.child(s.raw(from + 1))
				blocks = append(blocks, block{indent, scope})
				s.tooDeep = s.tooDeep || scope.tooDeep()
			}
			from = colon + 1
		}
		for from < to {
			end := s.until(from, to, ";")
			s.statement(from, end, scope)
			from = end + 1
		}
	}
}

func (s *python) statement(from, to int, scope *path) {
	if !s.isKind(from, word) {
		s.code(from, to, scope, false)
		return
	}
	name, operator := s.target(from, to, scope)
	if s.raw(operator) == ":" {
		operator = s.until(operator, to, "=")
	}
	switch {
	case operator < to && s.raw(operator) == "=":
		s.value(operator+1, to, name)
	case operator < to && s.raw(operator) == "+=":
		s.computed(operator+1, to, name)
	default:
		s.code(from, to, scope, false)
	}
}

func (s *python) code(from, to int, scope *path, ownPath bool) {
	for i := from; i < to; i = s.after(i) {
		switch raw := s.raw(i); {
		case raw == "{":
			s.members(i, scope)
		case raw == "(" && !ownPath && i > from && s.isKind(i-1, word):
			s.arguments(i, scope.child(s.raw(i-1)))
		case raw == "(" || raw == "[":
			s.arguments(i, scope)
		case s.isKind(i, word) && s.raw(i+1) == "=": // One of several names that share a value.
			s.entries = grown(s.entries, entry{span: s.spanOf(i+1, i+2), path: scope.child(raw), kind: code})
		default:
			s.unnamed(i)
		}
	}
}

// arguments lists what is in a bracket, where name=value is a keyword argument.
func (s *python) arguments(opener int, scope *path) {
	s.descend(func() {
		last := int(s.tokens[opener].closer)
		for from, to := opener+1, 0; from < last; from = to + 1 {
			to = s.until(from, last, ",")
			if equals := s.until(from, to, "="); equals < to && s.isKind(from, word) && among(s.raw(from+1), "= :") {
				s.value(equals+1, to, scope.child(s.raw(from)))
			} else {
				s.code(from, to, scope, true)
			}
		}
	})
}

func (*python) withoutCast(_, to int) int { return to }

// textOf takes strings that stand side by side as one, as Python does.
func (s *python) textOf(from, to int) (entry, bool) {
	e := entry{spell: spellPython}
	if to-from == 1 && s.raw(from) == "None" {
		return e, true
	}
	var value strings.Builder
	for i := from; i < to; i++ {
		if !s.isKind(i, literal) {
			return entry{}, false
		}
		if i > from && strings.Contains(s.source[s.tokens[i-1].end:s.tokens[i].start], "#") {
			e.kind = unclear // The comment would be lost.
		}
		raw := s.raw(i)
		prefix, quote := pythonQuoting(raw)
		body := raw[len(prefix)+len(quote) : len(raw)-len(quote)]
		if !strings.ContainsAny(prefix, "rR") {
			body = unescaped(body, true)
		}
		value.WriteString(body)
	}
	e.value = value.String()
	return e, true
}

func (s *python) memberName(i int) (string, bool) {
	if s.isKind(i, literal) {
		e, _ := s.textOf(i, i+1)
		return e.value, true
	}
	return s.raw(i), s.isKind(i, number)
}

// spellPython keeps a prefix, unless the value could not be written under it.
func spellPython(value, old string) (string, bool) {
	prefix, quote := pythonQuoting(old)
	if strings.ContainsAny(value, `\{}`+quote) {
		prefix = strings.Trim(prefix, "rRfF")
	}
	return prefix + quoted(value, quote), true
}
