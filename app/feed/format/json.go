package format

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"
)

func jsonFormat() format { return format{list: listJSON, add: addJSON, commas: true} }

// jsonReader reads JSON with JavaScript's lexer, which brings comments, single quotes and bare names with it.
type jsonReader struct {
	source  string
	input   *parse.Input
	lexer   *js.Lexer
	token   js.TokenType
	at      span
	entries []entry
}

func newJSONReader(source string) *jsonReader {
	input := parse.NewInputString(source)
	r := &jsonReader{source: source, input: input, lexer: js.NewLexer(input)}
	r.next()
	return r
}

func looksLikeJSON(source string) bool {
	if !startsWithAny(strings.TrimSpace(source), "{[/") {
		return false
	}
	r := newJSONReader(source)
	if r.token == js.OpenBracketToken {
		r.next()
	}
	return r.token == js.OpenBraceToken
}

func listJSON(source string) ([]entry, error) {
	r := newJSONReader(source)
	if r.token != js.OpenBraceToken && r.token != js.OpenBracketToken {
		return nil, r.invalid()
	}
	if err := r.value(nil, 0); err != nil {
		return nil, err
	}
	if r.token != js.ErrorToken || !errors.Is(r.lexer.Err(), io.EOF) {
		return nil, r.invalid()
	}
	return r.entries, nil
}

func (r *jsonReader) invalid() error { return invalid("JSON", lineAt(r.source, r.at.start)) }

func (r *jsonReader) next() {
	for {
		start := min(r.input.Offset(), len(r.source))
		r.token, _ = r.lexer.Next()
		r.at = span{start, min(r.input.Offset(), len(r.source))}
		if !isScriptSpace(r.token) {
			return
		}
	}
}

func isScriptSpace(t js.TokenType) bool {
	return t == js.WhitespaceToken || t == js.LineTerminatorToken || t == js.CommentToken || t == js.CommentLineTerminatorToken
}

func (r *jsonReader) text() string {
	raw := r.source[r.at.start:r.at.end]
	if r.token == js.StringToken {
		return unescaped(raw[1:len(raw)-1], false)
	}
	return raw
}

func (r *jsonReader) value(p *path, keyStart int) error {
	e := entry{span: r.at, path: p, spell: spellJSON, keyStart: keyStart}
	if r.token == js.SubToken || r.token == js.AddToken {
		r.next()
		e.end = r.at.end
		if !r.atNumber() {
			return r.invalid()
		}
	}
	switch {
	case p.tooDeep():
		return tooDeep()
	case r.token == js.OpenBraceToken:
		return r.members(p, js.CloseBraceToken)
	case r.token == js.OpenBracketToken:
		return r.members(p, js.CloseBracketToken)
	case r.token == js.StringToken:
		e.value = r.text()
	case r.atNumber() || r.token == js.TrueToken || r.token == js.FalseToken:
		e.kind, e.value = loose, r.source[e.start:e.end]
	case r.token != js.NullToken:
		return r.invalid()
	}
	r.entries = grown(r.entries, e)
	r.next()
	return nil
}

func (r *jsonReader) atNumber() bool {
	return js.IsNumeric(r.token) || js.IsIdentifierName(r.token) && among(r.text(), "NaN Infinity")
}

func (r *jsonReader) members(p *path, closer js.TokenType) error {
	r.entries = grown(r.entries, entry{span: span{r.at.end, r.at.end}, path: p, kind: group})
	r.next()
	for i := 0; r.token != closer; i++ {
		name, keyStart := strconv.Itoa(i), r.at.start
		if closer == js.CloseBraceToken {
			named := r.token == js.StringToken || js.IsIdentifierName(r.token)
			name = r.text()
			r.next()
			if !named || r.token != js.ColonToken {
				return r.invalid()
			}
			r.next()
		}
		if err := r.value(p.child(name), keyStart); err != nil {
			return err
		}
		if r.token == js.CommaToken {
			r.next()
		} else if r.token != closer {
			return r.invalid()
		}
	}
	r.next()
	return nil
}

func spellJSON(value, old string) (string, bool) {
	if startsWithAny(old, "'") {
		return quoted(value, "'"), true
	}
	return quoted(value, `"`), true
}

// addJSON puts the member first in its object, laid out as the one that follows it.
func addJSON(d *document, key string) (entry, error) {
	object, name := d.groupFor(key)
	if object.path == nil {
		object = d.entries[0]
	}
	if strings.Contains(name, ".") || d.source[object.start-1] != '{' {
		return entry{}, noGroupFor(key)
	}
	slot := entry{span: object.span, lead: quoted(name, `"`) + ": ", spell: spellJSON}
	if following := newJSONReader(d.source[object.start:]); following.token != js.CloseBraceToken {
		first := object.start + following.at.start
		if start := lineStart(d.source, first); start > object.start {
			slot.lead = newline(d.text) + d.source[start:skip(d.source, start, blanks)] + slot.lead
		}
		slot.trail = ","
	}
	return slot, nil
}
