// Package format changes one value in a person's settings file, and no other byte.
//
// Start at [Set]. Each format only lists a file's values and spells a new one. An edit is accepted when a second
// listing shows that nothing else changed. The package works on bytes, and never runs a file.
//
// Only [Keys] calls [CheckSize] itself, so that a file can be restored however large it has become.
// Every function takes the file's name, whose extension decides the format together with the content.
// Errors are [phrase.Error] values that never quote a value.
package format

import (
	"bytes"
	"strings"
)

// Change is an edit that has been checked, and not yet written.
type Change struct {
	Content []byte // The whole new file.
	Path    string // The key's full path.
	Line    int    // Where the value is, from 1.
	// The line's text on either side of the new value, for a preview. Other values and comments are masked.
	Before, After string
	Added         bool // The key was not there.
	Undo          Undo
}

// Values returns all that [Set] would overwrite: the value of each of a key's assignments, in order.
// A missing key has none, and a placeholder such as null is empty.
func Values(name string, content []byte, key string) (values []string, err error) {
	doc, _, err := open(name, content, 0)
	if err != nil {
		return nil, err
	}
	places, err := doc.find(key)
	for _, place := range places {
		values = append(values, doc.entries[place].value)
	}
	return values, err
}

// Set gives a key a value of printable ASCII. It adds a missing key only where that is certainly right.
func Set(name string, content []byte, key, value string) (Change, error) {
	if strings.ContainsFunc(value, func(r rune) bool { return r < ' ' || r > '~' }) {
		return Change{}, cannotHold()
	}
	doc, others, err := open(name, content, 0)
	if err != nil {
		return Change{}, err
	}
	change, err := doc.set(key, value)
	if err != nil {
		return Change{}, err
	}
	for _, r := range others { // One at a time, since each takes much memory.
		doc, err := list(name, content, r)
		if err != nil {
			continue
		}
		other, err := doc.set(key, value)
		if err != nil || !bytes.Equal(other.Content, change.Content) {
			return Change{}, unsureOfCodePage()
		}
	}
	return change, nil
}

func (d *document) set(key, value string) (Change, error) {
	places, err := d.find(key)
	if err != nil {
		return Change{}, err
	}
	targets := make([]entry, len(places))
	for i, place := range places {
		targets[i] = d.entries[place]
	}
	added := len(places) == 0
	if added {
		slot, err := d.slotFor(key)
		if err != nil {
			return Change{}, err
		}
		targets = []entry{slot}
	}

	splices := make([]splice, len(targets))
	for i, target := range targets {
		spelled, ok := target.spell(value, d.text[target.start:target.end])
		if !ok {
			return Change{}, cannotHold()
		}
		splices[i] = splice{target.span, target.lead + spelled + target.trail}
	}
	edited, written, ok := d.apply(splices, places, key)
	if !ok || len(written) != len(targets) {
		return Change{}, wouldChangeMore(key)
	}
	for _, place := range written {
		if e := edited.entries[place]; e.kind != text || e.value != value {
			return Change{}, cannotHold()
		}
	}

	shown := edited.entries[written[0]]
	before, after := edited.preview(shown)
	return Change{
		Content: edited.content, Path: shown.path.String(), Line: lineAt(edited.source, shown.start),
		Before: before, After: after, Added: added, Undo: d.undoFor(targets, added),
	}, nil
}
