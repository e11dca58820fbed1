package format

import (
	"cmp"
	"strings"
)

// document is a file in one reading.
type document struct {
	reading
	name    string
	content []byte
	text    string
	source  string // What formats read: the text, with each lone CR as LF and no punctuation left in a pair of bytes.
	format  format
	entries []entry
}

// open takes the first reading in which the file has the key, or else the first in which it is valid.
// The key comes back as that reading spells it.
func open(name string, content []byte, key string) (doc *document, spelled string, err error) {
	for _, r := range readings(content) {
		listed, failure := list(name, content, r)
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		if spelled, found := listed.spelling(key); found || key == "" {
			return listed, spelled, nil
		}
		doc = cmp.Or(doc, listed)
	}
	if doc == nil {
		return nil, "", err
	}
	return doc, key, nil
}

func list(name string, content []byte, r reading) (d *document, err error) {
	text, source, ok := r.decode(content)
	if !ok {
		return nil, notText()
	}
	d = &document{reading: r, name: name, content: content, text: text, source: source, format: formatOf(name, source)}
	d.entries, err = d.format.list(source)
	return d, err
}

// spelling returns the key as the document spells it, if it has the key.
func (d *document) spelling(key string) (spelled string, found bool) {
	if !isKey(key) {
		return key, false
	}
	candidates := []string{key}
	if d.unicode == nil {
		candidates = spellings(key)
	}
	for _, candidate := range candidates {
		if places, _ := d.match(candidate); len(places) > 0 {
			return candidate, true
		}
	}
	return key, false
}

// splice is new text for a span.
type splice struct {
	span
	text string
}

// apply makes splices, which are in order, and lists the result. It reports whether every entry is as it was, apart
// from the key's: those were at the given places, and are now at the returned ones.
func (d *document) apply(splices []splice, places []int, key string) (edited *document, now []int, ok bool) {
	var out strings.Builder
	done := 0
	for _, s := range splices {
		if s.start < done {
			return nil, nil, false
		}
		out.WriteString(d.text[done:s.start])
		out.WriteString(s.text)
		done = s.end
	}
	out.WriteString(d.text[done:])
	content, ok := d.encode(out.String())
	if !ok {
		return nil, nil, false
	}
	edited, err := list(d.name, content, d.reading)
	if err != nil {
		return nil, nil, false
	}
	if len(places) > 0 {
		key = d.entries[places[0]].path.String()
	}
	now = edited.named(key)
	return edited, now, sameApartFrom(d.entries, places, edited.entries, now)
}

func sameApartFrom(a []entry, skipA []int, b []entry, skipB []int) bool {
	if len(a)-len(skipA) != len(b)-len(skipB) {
		return false
	}
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case len(skipA) > 0 && skipA[0] == i:
			i, skipA = i+1, skipA[1:]
		case len(skipB) > 0 && skipB[0] == j:
			j, skipB = j+1, skipB[1:]
		case a[i].same(b[j]):
			i, j = i+1, j+1
		default:
			return false
		}
	}
	return true
}
