package format

import "strings"

// Undo is what [Restore] needs. It holds the old value, so it is a secret. Its JSON is part of the stored format.
// Each text has one part for each place that was edited, with a NUL between them.
type Undo struct {
	Places   int    `json:"places"`
	Added    bool   `json:"added,omitempty"`
	Was      string `json:"was,omitempty"`       // The text that was replaced, quotes and all.
	Lead     string `json:"lead,omitempty"`      // What was written before the value.
	Trail    string `json:"trail,omitempty"`     // What was written after it.
	CodePage int    `json:"code_page,omitempty"` // What the texts were read in, unless that was Unicode.
}

const partSeparator = "\x00"

func (d *document) undoFor(targets []entry, added bool) Undo {
	var was, lead, trail []string
	for _, e := range targets {
		was, lead, trail = append(was, d.text[e.start:e.end]), append(lead, e.lead), append(trail, e.trail)
	}
	return Undo{
		Places: len(targets), Added: added, CodePage: d.codePage, Was: strings.Join(was, partSeparator),
		Lead: strings.Join(lead, partSeparator), Trail: strings.Join(trail, partSeparator),
	}
}

// Restore puts back what the [Set] that gave the undo replaced, or takes out the key that it added.
// The value and the rest of the file may have changed since.
func Restore(name string, content []byte, key string, undo Undo) ([]byte, error) {
	doc, _, err := open(name, content, undo.CodePage)
	if err != nil {
		return nil, err
	}
	places, err := doc.find(key)
	switch {
	case err != nil:
		return nil, err
	case undo.Added && (len(places) == 0 || !doc.entries[places[0]].path.is(key)):
		return content, nil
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
		splices[i] = doc.undoSplice(doc.entries[place], Undo{Added: undo.Added, Was: was[part], Lead: lead[part], Trail: trail[part]})
	}
	restored, now, ok := doc.apply(splices, places, key)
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
