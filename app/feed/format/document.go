package format

import (
	"cmp"
	"strings"
)

// document is a file that has been read in one encoding.
type document struct {
	reading
	name    string
	content []byte
	format  format
	source  string // The text with each lone CR as LF, which is what formats read. Offsets are the same.
	entries []entry
}

// open reads the file in the likeliest encoding in which it makes sense. The code page is one that it was once in, or 0.
// others are the less likely readings.
func open(name string, content []byte, codePage int) (doc *document, others []reading, err error) {
	all := readingsSince(content, codePage)
	for i, r := range all {
		doc, failure := list(name, content, r)
		if failure == nil {
			return doc, all[i+1:], nil
		}
		err = cmp.Or(err, failure)
	}
	return nil, nil, cmp.Or(err, notText())
}

func list(name string, content []byte, r reading) (d *document, err error) {
	d = &document{reading: r, name: name, content: content, source: withoutLoneCR(r.text)}
	d.format = formatOf(name, d.source)
	d.entries, err = d.format.list(d.source)
	return d, err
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
	edited, err := list(d.name, content, reading{out.String(), d.encode, d.codePage})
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
