package format

import (
	"errors"
	"io"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
)

// javaScript reads JavaScript and TypeScript. It works on tokens, since the library's parser knows no types.
type javaScript struct{ program }

func listJavaScript(source string) ([]entry, error) { return listScript(source, 0) }

// listScript reads from an offset to the end of the source.
func listScript(source string, start int) ([]entry, error) {
	s := &javaScript{program{source: source}}
	s.language = s
	if strings.HasPrefix(source, "#!") && start == 0 {
		start = lineEnd(source, 0)
	}
	if at, ok := s.scan(start); !ok {
		return nil, invalid("JavaScript", lineAt(source, at))
	}
	s.code(0, len(s.tokens), nil, false)
	return s.result()
}

// scan makes the tokens, or returns where it could not.
func (s *javaScript) scan(offset int) (at int, ok bool) {
	input := parse.NewInputString(s.source[offset:])
	lexer := js.NewLexer(input)
	startsLine, lastOpener := true, -1
	for {
		start := offset + input.Offset()
		t := js.OperatorToken
		if input.Peek(0) == '@' { // A decorator, which the lexer does not know.
			input.Move(1)
			input.Skip()
		} else {
			t, _ = lexer.Next()
		}
		if (t == js.DivToken || t == js.DivEqToken) && s.expectsOperand(lastOpener) {
			t, _ = lexer.RegExp()
		}
		kind := symbol
		switch {
		case t == js.ErrorToken && len(s.unclosed) > 0 && start >= len(s.source):
			return int(s.tokens[s.unclosed[0]].start), false
		case t == js.ErrorToken:
			return start, errors.Is(lexer.Err(), io.EOF) && start >= len(s.source)
		case isScriptSpace(t):
			startsLine = startsLine || t == js.LineTerminatorToken || t == js.CommentLineTerminatorToken
			continue
		case t == js.StringToken || t == js.TemplateToken:
			kind = literal
		case t == js.TemplateStartToken || t == js.TemplateMiddleToken || t == js.TemplateEndToken || t == js.RegExpToken:
			kind = opaque
		case js.IsIdentifierName(t) || t == js.PrivateIdentifierToken:
			kind = word
		case js.IsNumeric(t):
			kind = number
		case t == js.CloseParenToken && len(s.unclosed) > 0:
			lastOpener = s.unclosed[len(s.unclosed)-1]
		}
		if !s.push(kind, span{start, min(offset+input.Offset(), len(s.source))}, startsLine) {
			return start, false
		}
		startsLine = false
	}
}

// expectsOperand tells the slash of a regular expression from that of a division.
func (s *javaScript) expectsOperand(lastOpener int) bool {
	last := len(s.tokens) - 1
	switch raw := s.raw(last); {
	case raw == ")":
		return among(s.raw(lastOpener-1), "if while for")
	case s.isKind(last, word):
		return among(raw, "return typeof case in of void delete else yield await throw") && s.raw(last-1) != "."
	case s.isKind(last, opaque):
		return strings.HasSuffix(raw, "${")
	default:
		return last < 0 || s.isKind(last, symbol) && !among(raw, "] ++ -- <")
	}
}

func (s *javaScript) code(from, to int, scope *path, ownPath bool) {
	var body *path // The scope of the next block, once a class or function has been named.
	for i := from; i < to; {
		next := s.after(i)
		switch raw := s.raw(i); {
		case among(raw, "class enum namespace interface") && s.isKind(i+1, word) && s.raw(i-1) != ".":
			body, next = scope.child(s.raw(i+1)), i+2
		case raw == "default" && s.raw(i-1) == "export" && s.raw(i+1) == "{":
			next = s.expressionEnd(i+1, to)
			s.value(i+1, next, scope.child(raw))
		case s.isKind(i, word) && !among(s.raw(i-1), ". ?."):
			next = s.assignment(i, to, scope)
		case raw == "(" || raw == "[":
			inner := scope
			if raw == "(" && !ownPath && s.isKind(i-1, word) && !among(s.raw(i-1), "if for while switch catch function async return") {
				inner = scope.child(s.raw(i - 1))
			}
			if body == nil && inner != scope && among(s.raw(next), "{ :") {
				body = inner
			}
			s.descend(func() { s.code(i+1, next-1, inner, ownPath) })
		case raw == "{":
			s.braces(i, scope, body)
			body = nil
		case raw == ";":
			body = nil
		default:
			s.unnamed(i)
		}
		i = next
	}
}

// braces lists an object or a block.
func (s *javaScript) braces(opener int, scope, body *path) {
	next := s.after(opener)
	switch {
	case s.raw(next) == "=": // A pattern, whose strings are only defaults.
		s.allUnnamed(opener, next)
	case s.raw(opener-1) == "return": // Its members are not the function's variables.
		s.members(opener, scope.child("return"))
	case among(s.raw(opener-1), "( [ , = : ? || && ?? ... >") && (body == nil || s.raw(opener-1) != ">"):
		s.members(opener, scope)
	case body != nil:
		s.descend(func() { s.code(opener+1, next-1, body, false) })
	default:
		s.descend(func() { s.code(opener+1, next-1, scope, false) })
	}
}

func (s *javaScript) allUnnamed(from, to int) {
	for i := from; i < to; i++ {
		s.unnamed(i)
	}
}

// assignment lists the value if the name at an index is given one, and returns the index to go on from.
func (s *javaScript) assignment(from, to int, scope *path) int {
	if !among(s.raw(from+1), "= . [ : ? ! += ||= ??=") {
		return from + 1
	}
	name, operator := s.target(from, to, scope)
	if operator == from+1 {
		operator = s.pastType(operator, to)
	}
	if operator >= to || !among(s.raw(operator), "= += ||= ??=") {
		return operator
	}
	end := s.expressionEnd(operator+1, to)
	_, isText := s.textOf(operator+1, end)
	switch {
	case s.raw(from-1) == "type" && !s.tokens[from].startsLine:
		s.allUnnamed(operator, end)
	case s.raw(operator) != "=" || isText && s.raw(from-1) == "=": // The second would change two names.
		s.computed(operator+1, end, name)
	default:
		s.value(operator+1, end, name)
	}
	return end
}

// pastType returns the index of the = after a type annotation, or the index that it was given.
func (s *javaScript) pastType(from, to int) int {
	const longestType = 64
	colon := from
	if among(s.raw(colon), "? !") {
		colon++
	}
	declared := s.tokens[from-1].startsLine || among(s.raw(from-2), "const let var static readonly public private protected ; { } , (")
	if s.raw(colon) != ":" || !declared || s.raw(from-1) == "default" {
		return from
	}
	angles := 0
	for i, n := colon+1, 0; i < to && n < longestType; i, n = s.after(i), n+1 {
		switch raw := s.raw(i); {
		case raw == "=":
			return i
		case raw == ";", angles == 0 && (raw == "," || s.startsStatement(i)):
			return from
		case s.isKind(i, symbol) && raw != "=>":
			angles += strings.Count(raw, "<") - strings.Count(raw, ">")
		}
	}
	return from
}

func (s *javaScript) expressionEnd(from, to int) int {
	i := from
	for i < to && s.raw(i) != "," && s.raw(i) != ";" && (i == from || !s.startsStatement(i)) {
		i = s.after(i)
	}
	return min(i, to)
}

// startsStatement reports whether a semicolon is understood before a token.
func (s *javaScript) startsStatement(i int) bool {
	if !s.tokens[i].startsLine || s.isKind(i-1, symbol) && !among(s.raw(i-1), ") ] } ++ --") {
		return false
	}
	if s.isKind(i, symbol) {
		return among(s.raw(i), "{ ! ~ ++ -- @")
	}
	return !startsWithAny(s.raw(i), "`}") && !among(s.raw(i), "in instanceof")
}

// withoutCast leaves out "as const" and its like.
func (s *javaScript) withoutCast(from, to int) int {
	cast := s.after(from)
	if cast >= to || !among(s.raw(cast), "as satisfies") {
		return to
	}
	for i := cast; i < to; i = s.after(i) {
		if s.isKind(i, symbol) && !among(s.raw(i), ". | & < > >> [ { (") {
			return to
		}
	}
	return cast
}

func (s *javaScript) textOf(from, to int) (entry, bool) {
	raw := s.raw(from)
	switch {
	case to-from != 1:
		return entry{}, false
	case s.isKind(from, literal):
		return entry{value: unescaped(raw[1:len(raw)-1], false), spell: spellJavaScript}, true
	}
	return entry{spell: spellJavaScript}, raw == "null" || raw == "undefined"
}

func (s *javaScript) memberName(i int) (string, bool) {
	if s.isKind(i, literal) {
		e, _ := s.textOf(i, i+1)
		return e.value, true
	}
	return s.raw(i), s.isKind(i, word) || s.isKind(i, number)
}

func spellJavaScript(value, old string) (string, bool) {
	quote := `"`
	if startsWithAny(old, "'`") {
		quote = old[:1]
	}
	spelled := quoted(value, quote)
	if quote == "`" {
		spelled = strings.ReplaceAll(spelled, "${", `\${`)
	}
	// In a page, these would end or hide the end of the script element.
	return strings.NewReplacer("</", `\x3c/`, "<!", `\x3c!`).Replace(spelled), true
}
