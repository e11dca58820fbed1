package format

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

const yamlSpaces = " \t\r\n\u0085\u2028\u2029"

type yamlReader struct {
	source  string
	entries []entry
	aliased map[*yaml.Node]bool
	// The parser gives lines and columns, in order. The cursor follows them, to give offsets.
	line, column, offset int
}

// yamlPlace is where a node stands.
type yamlPlace struct {
	path   *path
	key    *yaml.Node // Nil in a list.
	keyEnd int
	flow   bool // Between brackets.
	shared bool // An alias repeats it.
}

func listYAML(source string) ([]entry, error) {
	r := yamlReader{source: source, aliased: map[*yaml.Node]bool{}, line: 1, column: 1}
	for decoder := yaml.NewDecoder(strings.NewReader(source)); ; {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF):
			return r.entries, nil
		case err != nil && strings.Contains(err.Error(), "exceeded max depth"):
			return nil, tooDeep()
		case err != nil:
			line := 1
			_, _ = fmt.Sscanf(err.Error(), "yaml: line %d", &line) // Some of its errors name no line.
			return nil, invalid("YAML", line)
		case !r.findAliases(&document, 0):
			return nil, tooDeep()
		}
		for _, node := range document.Content {
			r.node(node, yamlPlace{})
		}
	}
}

// findAliases reports false if the nodes go too deep.
func (r *yamlReader) findAliases(node *yaml.Node, depth int) bool {
	if node.Alias != nil {
		r.aliased[node.Alias] = true
	}
	for _, child := range node.Content {
		if depth > maxDepth || !r.findAliases(child, depth+1) {
			return false
		}
	}
	return true
}

// startOf returns the offset of a node's own text, after any anchor and tag.
func (r *yamlReader) startOf(node *yaml.Node) int {
	for r.offset < len(r.source) && (r.line < node.Line || r.line == node.Line && r.column < node.Column) {
		c, size := utf8.DecodeRuneInString(r.source[r.offset:])
		r.offset += size
		r.column++
		if c == '\n' || c == '\u0085' || c == '\u2028' || c == '\u2029' {
			r.line, r.column = r.line+1, 1
		}
	}
	at := r.offset
	for node.Kind == yaml.ScalarNode && (node.Anchor != "" || node.Style&yaml.TaggedStyle != 0) && startsWithAny(r.source[at:], "&!") {
		length := strings.IndexAny(r.source[at:], yamlSpaces)
		if length < 0 {
			return len(r.source)
		}
		at = skip(r.source, at+length, yamlSpaces)
	}
	return at
}

func (r *yamlReader) node(node *yaml.Node, place yamlPlace) {
	place.shared = place.shared || r.aliased[node]
	if node.Kind == yaml.ScalarNode {
		r.entries = grown(r.entries, r.scalar(node, place))
		return
	}
	start := r.startOf(node)
	e := entry{span: span{start, start}, path: place.path, kind: group}
	if node.Kind == yaml.AliasNode {
		e.kind, e.value = shared, node.Value
	}
	r.entries = grown(r.entries, e)
	inner := yamlPlace{flow: node.Style&yaml.FlowStyle != 0, shared: place.shared}
	for i, child := range node.Content {
		switch {
		case node.Kind == yaml.SequenceNode:
			inner.path = place.path.child(strconv.Itoa(i))
			r.node(child, inner)
		case i%2 == 0:
			key, _ := r.spanOf(child)
			inner.path, inner.key, inner.keyEnd = place.path.child(child.Value), child, key.end
		default:
			r.node(child, inner)
		}
	}
}

// spanOf finds a scalar's text, and reports whether that is what the parser read.
func (r *yamlReader) spanOf(node *yaml.Node) (span, bool) {
	start := r.startOf(node)
	end := start
	switch {
	case node.Style&(yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0:
		for startsWithAny(r.source[end:], `"'`) && r.source[end] == r.source[start] { // '' is a quote within quotes.
			end = closingQuote(r.source, end, r.source[start] == '"') + 1
			if end == 0 {
				return span{start, start}, false
			}
		}
		return span{start, end}, end > start
	case node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		end = lineEnd(r.source, start)
	}
	for word := range strings.FieldsFuncSeq(node.Value, func(c rune) bool { return strings.ContainsRune(yamlSpaces, c) }) {
		at := skip(r.source, end, yamlSpaces)
		if !strings.HasPrefix(r.source[at:], word) {
			return span{start, end}, false
		}
		end = at + len(word)
	}
	return span{start, end}, true
}

func (r *yamlReader) scalar(node *yaml.Node, place yamlPlace) entry {
	e := entry{path: place.path, value: node.Value, spell: spellYAML}
	if place.flow {
		e.spell = spellFlowYAML
	}
	var found bool
	if node.Value == "" && node.Style&^yaml.TaggedStyle == 0 {
		// A missing value goes right after its colon.
		colon := skip(r.source, place.keyEnd, blanks)
		found = place.key != nil && node.Anchor == "" && node.Style == 0 && strings.HasPrefix(r.source[colon:], ":")
		at := min(colon+1, len(r.source))
		e.span, e.lead = span{at, at}, " "
	} else {
		e.span, found = r.spanOf(node)
	}
	if node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 {
		// A block becomes one line, and keeps the comment of its first.
		e.trail = strings.TrimLeft(r.source[e.start:lineEnd(r.source, e.start)], "|>+-123456789")
		e.value = strings.TrimRight(e.value, "\n")
	}
	switch {
	case !strings.HasPrefix(node.Tag, "!!") || node.Tag == "!!binary":
		e.kind = code
	case !found:
		e.kind = unclear
	case place.shared:
		e.kind = shared
	case node.Tag == "!!str":
		return r.asVariable(e, place)
	case node.Style&yaml.TaggedStyle != 0 || node.Tag == "!!bool":
		e.kind = fixed
	case node.Tag == "!!null":
		e.value = ""
	default:
		e.kind = loose
	}
	return e
}

// asVariable reads the item NAME=value of a Compose file's environment list as a key of its own.
func (r *yamlReader) asVariable(e entry, place yamlPlace) entry {
	name := assignedName(e.value)
	if place.key != nil || name == "" || e.path == nil || e.path.parent == nil || e.path.parent.name != "environment" {
		return e
	}
	inner := e.span
	if isQuoted(r.source[e.start:e.end]) {
		inner = span{e.start + 1, e.end - 1}
	}
	if r.source[inner.start:inner.end] != e.value {
		return e
	}
	e.path, e.value = e.path.parent.child(name), e.value[len(name)+1:]
	e.span = span{inner.start + len(name) + 1, inner.end}
	e.spell = func(value, _ string) (string, bool) { return value, isPlainYAML("NAME=" + value) }
	if strings.Contains(e.value, "$") {
		e.kind = code
	}
	return e
}

// isPlainYAML reports whether readers of YAML 1.1 and 1.2 all take the value for text, without quotes.
func isPlainYAML(value string) bool {
	lower := strings.ToLower(value)
	switch {
	case !madeOf(value, " .:/+=~-") || strings.Contains(value+" ", ": ") || strings.HasSuffix(value, " "):
		return false
	case startsWithAny(lower, "0123456789"):
		return strings.ContainsAny(lower, "abcdfghijklmnopqrsuvwxy") && !among(lower[:2], "0x 0o 0b")
	}
	return startsWithAny(lower, "abcdefghijklmnopqrstuvwxyz") && !among(lower, "y n yes no on off true false null")
}

func spellYAML(value, old string) (string, bool) {
	switch {
	case startsWithAny(old, "'"):
		return "'" + strings.ReplaceAll(value, "'", "''") + "'", true
	case !startsWithAny(old, `"`) && (isPlainYAML(value) || keepsFrame(value, old) && !strings.HasSuffix(value, ":")):
		return value, true
	}
	return quoted(value, `"`), true
}

// spellFlowYAML quotes a colon, which older readers refuse between brackets.
func spellFlowYAML(value, old string) (string, bool) {
	if strings.Contains(value, ":") && !startsWithAny(old, "'") {
		old = `"`
	}
	return spellYAML(value, old)
}
