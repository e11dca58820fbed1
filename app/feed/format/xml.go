package format

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

const selfClosing = "/>"

type element struct {
	tag        string
	start      span // The start tag.
	inner      span
	attributes []attribute
	children   []*element
	text       []byte
	annotated  bool // It holds a comment or an instruction.
}

type attribute struct {
	span        // The value, with its quotes.
	name, value string
}

func listXML(source string) ([]entry, error) {
	document, err := parseXML(source)
	if err != nil {
		return nil, err
	}
	r := xmlReader{source: source}
	r.children(document, nil)
	return r.entries, nil
}

func parseXML(source string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(source))
	// The source is UTF-8 already, whatever it declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	open := []*element{{}}
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		}
		if err != nil {
			return nil, invalid("XML", lineAt(source, int(decoder.InputOffset())))
		}
		current, end := open[len(open)-1], int(decoder.InputOffset())
		switch token := token.(type) {
		case xml.StartElement:
			child := &element{tag: token.Name.Local, start: span{start, end}, attributes: attributesOf(token, source, start)}
			current.children = append(current.children, child)
			open = append(open, child)
			if len(open) > maxDepth {
				return nil, tooDeep()
			}
		case xml.EndElement:
			current.inner, open = span{current.start.end, start}, open[:len(open)-1]
		case xml.CharData:
			if len(open) == 1 && strings.TrimSpace(string(token)) != "" {
				return nil, invalid("XML", lineAt(source, skip(source, start, " \t\r\n")))
			}
			current.text = append(current.text, token...)
		default:
			current.annotated = true
		}
	}
}

// attributesOf finds the values in a tag that the decoder has accepted, where quotes stand around nothing else.
func attributesOf(tag xml.StartElement, source string, at int) []attribute {
	attributes := make([]attribute, 0, len(tag.Attr))
	for _, a := range tag.Attr {
		open := at + strings.IndexAny(source[at:], `"'`)
		at = closingQuote(source, open, false) + 1
		if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" {
			attributes = append(attributes, attribute{span{open, at}, a.Name.Local, a.Value})
		}
	}
	return attributes
}

// attribute returns the index of the first attribute with one of the names, in any case, or -1.
func (e *element) attribute(names string) int {
	return slices.IndexFunc(e.attributes, func(a attribute) bool { return among(strings.ToLower(a.name), names) })
}

func (e *element) hasTag(tags string) bool { return among(strings.ToLower(e.tag), tags) }

// valueChild returns the element's only child, if that is a <value>.
func (e *element) valueChild() *element {
	if len(e.children) == 1 && e.children[0].hasTag("value") {
		return e.children[0]
	}
	return nil
}

// namesNext reports whether a child is the first of a pair such as <key>Token</key><string/>.
func (e *element) namesNext(i int) bool {
	return i >= 0 && i+1 < len(e.children) && len(e.children[i].children) == 0 &&
		e.children[i].hasTag("key name") && e.children[i+1].hasTag("string value")
}

type xmlReader struct {
	source  string
	entries []entry
}

// children names each element by its tag, or by its key where the tag says nothing, as in <add key="Token" value=""/>.
// Elements with the same tag are told apart by their names, or by their order.
func (r *xmlReader) children(parent *element, scope *path) {
	total, seen := map[string]int{}, map[string]int{}
	for _, e := range parent.children {
		total[e.tag]++
	}
	for i, e := range parent.children {
		name, label := scope.child(e.tag), e.attribute("key name")
		generic := e.attribute("value") >= 0 || e.valueChild() != nil || e.hasTag("add setting entry string property param option item")
		switch {
		case label >= 0 && generic:
			name = scope.child(e.attributes[label].value)
		case label >= 0 && total[e.tag] > 1:
			name = name.child(e.attributes[label].value)
		case parent.namesNext(i):
			continue
		case parent.namesNext(i - 1):
			name, label = scope.child(string(parent.children[i-1].text)), -1
		case total[e.tag] > 1:
			name = name.child(strconv.Itoa(seen[e.tag]))
		default:
			label = -1
		}
		seen[e.tag]++
		r.element(e, name, label)
	}
}

// element lists an element, apart from the attribute that gave it its name.
func (r *xmlReader) element(e *element, name *path, label int) {
	value := -1
	if len(e.children) == 0 && strings.TrimSpace(string(e.text)) == "" {
		value = e.attribute("value")
	}
	for i, a := range e.attributes {
		found := entry{span: a.span, path: name.child(a.name), value: a.value, spell: spellAttribute}
		if i == value {
			found.path = name
		}
		if i != label {
			r.entries = grown(r.entries, found)
		}
	}
	selfClosed := strings.HasSuffix(r.source[:e.start.end], selfClosing)
	otherAttributes := len(e.attributes) > 1 || len(e.attributes) == 1 && label < 0
	switch {
	case value >= 0:
	case e.valueChild() != nil:
		r.element(e.valueChild(), name, -1)
	case len(e.children) > 0 || selfClosed && otherAttributes && e.attribute("nil") < 0:
		r.entries = grown(r.entries, entry{span: span{e.start.end, e.start.end}, path: name, kind: group, value: string(e.text)})
		r.children(e, name)
	default:
		r.entries = grown(r.entries, r.content(e, name, selfClosed))
	}
}

func (r *xmlReader) content(e *element, name *path, selfClosed bool) entry {
	found := entry{span: e.inner, path: name, value: string(e.text), spell: spellXML}
	raw := r.source[e.inner.start:e.inner.end]
	const openData, closeData = "<![CDATA[", "]]>"
	switch {
	case e.annotated:
		found.kind = unclear
	case e.attribute("nil") >= 0:
		found.kind = fixed
	case selfClosed:
		tag := r.source[e.start.start+1 : e.start.end]
		found.span = span{e.start.end - len(selfClosing), e.start.end}
		found.lead, found.trail = ">", "</"+tag[:strings.IndexAny(tag, " \t\r\n/")]+">"
	case raw == openData+found.value+closeData:
		found.span = span{e.inner.start + len(openData), e.inner.end - len(closeData)}
		found.spell = func(value, _ string) (string, bool) { return value, !strings.Contains(value, closeData) }
	}
	return found
}

func spellXML(value, _ string) (string, bool) {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&apos;").Replace(value), true
}

func spellAttribute(value, old string) (string, bool) {
	spelled, ok := spellXML(value, old)
	return old[:1] + spelled + old[:1], ok
}
