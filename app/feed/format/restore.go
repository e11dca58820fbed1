package format

import (
	"bytes"
	"cmp"
	"strings"
)

// Undo is what [Restore] needs. It holds the old value, so it is a secret. Its JSON is part of the stored format.
// Each text has one part for each place that was edited, with a NUL between them.
type Undo struct {
	Places   int    `json:"places"`
	Added    bool   `json:"added,omitempty"`
	Was      string `json:"was,omitempty"`       // The text that was replaced, quotes and all.
	Lead     string `json:"lead,omitempty"`      // What was written before the value.
	Trail    string `json:"trail,omitempty"`     // What was written after it.
	Opaque   bool   `json:"opaque,omitempty"`    // The texts' letters stand for bytes: see [reading].
	CodePage int    `json:"code_page,omitempty"` // Only an earlier release set it: see earlier.go.
}

const partSeparator = "\x00"

func (d *document) undoFor(targets []entry, added bool) Undo {
	var was, lead, trail []string
	for _, e := range targets {
		was, lead, trail = append(was, d.text[e.start:e.end]), append(lead, e.lead), append(trail, e.trail)
	}
	return Undo{
		Places: len(targets), Added: added, Opaque: d.unicode == nil, Was: strings.Join(was, partSeparator),
		Lead: strings.Join(lead, partSeparator), Trail: strings.Join(trail, partSeparator),
	}
}

// Restore puts back what the [Set] that gave the undo replaced, or takes out the key that it added.
// The value and the rest of the file may have changed since.
func Restore(name string, content []byte, key string, undo Undo) (restored []byte, err error) {
	candidates := readings(content)
	isOpaque := candidates[0].unicode == nil
	// The edit may have taken out the only bytes that were not ASCII.
	isBare := isASCII(strings.TrimPrefix(string(content), utf8Mark)) && !bytes.ContainsRune(content, 0)
	if isOpaque || isBare && (undo.Opaque || undo.CodePage != 0) {
		candidates, isOpaque = opaqueReadings(content), true
	}
	if isOpaque && undo.CodePage != 0 {
		undo = undo.withOpaqueBytes()
	}
	if undo.Opaque != isOpaque && !isASCII(undo.Was) { // The file has been saved in another encoding.
		return nil, cannotRestore(key)
	}
	// Any reading that finds the value, and is as it was with the old one in its place, gives the same bytes.
	for _, r := range candidates {
		doc, failure := list(name, content, r)
		var next []byte
		if failure == nil {
			next, failure = doc.restore(key, undo)
		}
		if failure == nil && !bytes.Equal(next, content) {
			return next, nil
		}
		if failure == nil {
			restored = next // Another reading may yet find a key to take out.
		}
		err = cmp.Or(err, failure)
	}
	if restored == nil {
		return nil, err
	}
	return restored, nil
}

func (d *document) restore(key string, undo Undo) ([]byte, error) {
	key, _ = d.spelling(key)
	places, err := d.find(key)
	switch {
	case err != nil:
		return nil, err
	case undo.Added && (len(places) == 0 || !d.entries[places[0]].path.is(key)):
		return d.content, nil
	case len(places) == 0 || len(places) != undo.Places && undo.Places != 1:
		return nil, cannotRestore(key)
	}
	was := strings.Split(undo.Was, partSeparator)
	lead, trail := strings.Split(undo.Lead, partSeparator), strings.Split(undo.Trail, partSeparator)
	if len(was) != undo.Places || len(lead) != undo.Places || len(trail) != undo.Places {
		return nil, cannotRestore(key)
	}

	splices := make([]splice, len(places))
	for i, place := range places {
		part := i % undo.Places // One assignment may have been repeated since.
		one := Undo{Added: undo.Added, Was: was[part], Lead: lead[part], Trail: trail[part]}
		splices[i] = d.undoSplice(d.entries[place], one)
	}
	restored, now, ok := d.apply(splices, places, key)
	if !ok || undo.Added != (len(now) == 0) {
		return nil, cannotRestore(key)
	}
	return restored.content, nil
}

// undoSplice undoes one place. If the person has changed what was written around the value, only the value goes.
func (d *document) undoSplice(e entry, undo Undo) splice {
	written := span{e.start - len(undo.Lead), e.end + len(undo.Trail)}
	intact := strings.HasSuffix(d.text[:e.start], undo.Lead) && strings.HasPrefix(d.text[e.end:], undo.Trail)
	switch {
	case undo.Added && intact && written.start <= e.keyStart:
		return splice{d.withSeparator(written), ""}
	case undo.Added:
		return splice{d.withSeparator(span{e.keyStart, e.end}), ""}
	case intact:
		return splice{written, undo.Was}
	case undo.Was == selfClosing:
		return splice{e.span, ""}
	}
	return splice{e.span, undo.Was}
}

// withSeparator widens an assignment by the comma or the empty line that it would leave behind.
func (d *document) withSeparator(s span) span {
	const spaces = " \t\r\n"
	if d.format.commas && d.source[s.end-1] != ',' {
		before := strings.TrimRight(d.source[:s.start], spaces)
		if after := skip(d.source, s.end, spaces); strings.HasPrefix(d.source[after:], ",") {
			s.end = after + 1
		} else if strings.HasSuffix(before, ",") {
			s.start = len(before) - 1
		}
	}
	start := lineStart(d.source, s.start)
	alone := skip(d.source, start, blanks) >= s.start && skip(d.source, s.end, blanks) == lineEnd(d.source, s.end)
	if alone && !strings.Contains(d.source[s.start:s.end], "\n") {
		return span{start, nextLine(d.source, s.end)}
	}
	return s
}
