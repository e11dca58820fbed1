package format

import (
	"strconv"
	"strings"
)

type tokenKind uint8

const (
	word    tokenKind = iota
	literal           // A string with no code in it.
	number
	symbol
	opaque // A regular expression, or a string with code in it.
)

// token is small, because a file can hold millions.
type token struct {
	start, end int32
	closer     int32 // For an opening bracket, the index of the one that closes it.
	kind       tokenKind
	startsLine bool
}

// program finds the values in what JavaScript and Python have in common: assignments, literals and brackets.
// Ranges of tokens are from one index up to another.
type program struct {
	source   string
	tokens   []token
	unclosed []int
	language
	entries []entry
	depth   int
	tooDeep bool
}

// language is what differs between them.
type language interface {
	// code lists the values inside anything that is not itself a plain value.
	// A call's arguments are named after its function, unless the scope is a value's own path.
	code(from, to int, scope *path, ownPath bool)
	// textOf returns the value of a range, if that is a plain string.
	textOf(from, to int) (e entry, ok bool)
	// withoutCast returns where a value ends, if all that follows it is a type.
	withoutCast(from, to int) int
	// memberName returns the name that a token gives to a member of an object.
	memberName(i int) (string, bool)
}

// push adds a token and pairs the brackets. It reports false for a bracket that closes nothing.
func (p *program) push(kind tokenKind, at span, startsLine bool) bool {
	i := len(p.tokens)
	p.tokens = grown(p.tokens, token{start: int32(at.start), end: int32(at.end), kind: kind, startsLine: startsLine})
	if kind != symbol {
		return true
	}
	switch raw := p.raw(i); raw {
	case "(", "[", "{":
		p.unclosed = append(p.unclosed, i)
	case ")", "]", "}":
		if len(p.unclosed) == 0 {
			return false
		}
		opener := p.unclosed[len(p.unclosed)-1]
		p.unclosed = p.unclosed[:len(p.unclosed)-1]
		p.tokens[opener].closer = int32(i)
		return among(p.raw(opener)+raw, "() [] {}")
	}
	return true
}

// raw returns a token's text, which is empty outside the file.
func (p *program) raw(i int) string {
	if i < 0 || i >= len(p.tokens) {
		return ""
	}
	return p.source[p.tokens[i].start:p.tokens[i].end]
}

func (p *program) isKind(i int, kind tokenKind) bool {
	return i >= 0 && i < len(p.tokens) && p.tokens[i].kind == kind
}

func (p *program) spanOf(from, to int) span {
	return span{int(p.tokens[from].start), int(p.tokens[to-1].end)}
}

// after returns the index that follows a token, or the whole bracket that it opens.
func (p *program) after(i int) int { return max(i, int(p.tokens[i].closer)) + 1 }

// until returns the index of the first such symbol outside brackets, or the range's end.
func (p *program) until(from, to int, symbol string) int {
	for from < to && p.raw(from) != symbol {
		from = p.after(from)
	}
	return min(from, to)
}

// descend runs a step one level further in, up to the limit.
func (p *program) descend(step func()) {
	p.tooDeep = p.tooDeep || p.depth > 2*maxDepth // An object and each value in it are a step each.
	if !p.tooDeep {
		p.depth++
		step()
		p.depth--
	}
}

func (p *program) result() ([]entry, error) {
	if p.tooDeep {
		return nil, tooDeep()
	}
	return p.entries, nil
}

// target reads a name such as config.twitch['token'], and returns the index after it.
func (p *program) target(from, to int, scope *path) (*path, int) {
	name, i := scope.child(p.raw(from)), from+1
	for ; i+1 < to && !name.tooDeep(); i = p.after(i) {
		if p.raw(i) == "." && p.isKind(i+1, word) {
			i++
			name = name.child(p.raw(i))
			continue
		}
		if p.raw(i) != "[" || p.after(i) != i+3 || p.isKind(i+1, word) {
			break
		}
		member, ok := p.memberName(i + 1)
		if !ok {
			break
		}
		name = name.child(member)
	}
	return name, i
}

// value lists the value that fills a range, and all that is in it.
func (p *program) value(from, to int, name *path) {
	if from >= to {
		return
	}
	to = p.withoutCast(from, to)
	if p.raw(from) == "(" && p.after(from) == to && to-from > 2 && p.until(from+1, to-1, ",") == to-1 {
		p.descend(func() { p.value(from+1, to-1, name) })
		return
	}
	e, isText := p.textOf(from, to)
	e.span, e.path = p.spanOf(from, to), name
	switch {
	case isText:
		p.entries = grown(p.entries, e)
	case p.tokens[from].closer > 0 && p.after(from) == to:
		p.entries = grown(p.entries, entry{span: span{e.start, e.start}, path: name, kind: group})
		p.members(from, name)
	case to-from == 1 && p.isConstant(from):
		p.entries = grown(p.entries, entry{span: e.span, path: name, kind: fixed, value: p.raw(from)})
	case p.isNameLike(from, to, name.name):
		p.entries = grown(p.entries, entry{span: e.span, path: name, kind: code, passesOn: true})
	default:
		p.computed(from, to, name)
	}
}

// isNameLike reports whether a range is a name such as config.token, which ends in the given one.
func (p *program) isNameLike(from, to int, name string) bool {
	for i := from; i < to; i++ {
		if !p.isKind(i, word) && p.raw(i) != "." {
			return false
		}
	}
	return strings.EqualFold(p.raw(to-1), name)
}

func (p *program) isConstant(i int) bool {
	return strings.Trim(p.raw(i), "0123456789.") == "" || among(p.raw(i), "true false True False")
}

// computed lists a range as code, and then the values in it.
func (p *program) computed(from, to int, name *path) {
	if from < to {
		p.entries = grown(p.entries, entry{span: p.spanOf(from, to), path: name, kind: code})
		p.descend(func() { p.code(from, to, name, true) })
	}
}

// members lists what is in the object or list that a bracket opens.
func (p *program) members(opener int, scope *path) {
	p.descend(func() {
		last := int(p.tokens[opener].closer)
		for i, from := 0, opener+1; from < last; i++ {
			to := p.until(from, last, ",")
			if p.raw(opener) != "{" {
				p.descend(func() { p.value(from, to, scope.child(strconv.Itoa(i))) })
			} else if name, ok := p.memberName(from); ok && p.raw(from+1) == ":" {
				p.descend(func() { p.value(from+2, to, scope.child(name)) })
			} else {
				p.code(from, to, scope, false)
			}
			from = to + 1
		}
	})
}

// unnamed lists a string that no key names, so that it is compared and masked like the rest.
func (p *program) unnamed(i int) {
	if p.isKind(i, literal) || p.isKind(i, opaque) {
		p.entries = grown(p.entries, entry{span: p.spanOf(i, i+1), kind: code, value: p.raw(i)})
	}
}
