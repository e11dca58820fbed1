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
	doc, key, err := open(name, content, key)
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
	doc, key, err := open(name, content, key)
	if err != nil {
		return Change{}, err
	}
	change, err := doc.set(key, value)
	if doc.readsTwoWays(key, value, change) {
		return Change{}, unsureOfCodePage()
	}
	return change, err
}

// readsTwoWays reports whether another reading in which the file is valid would not lead to this change, or refusal.
func (d *document) readsTwoWays(key, value string, change Change) bool {
	all := readings(d.content)
	if len(all) == 1 {
		return shiftsToJapanese(d.content)
	}
	for _, r := range all { // One at a time, since each takes much memory.
		other, err := list(d.name, d.content, r)
		if err != nil {
			continue
		}
		if otherChange, _ := other.set(d.keyIn(other, key), value); !bytes.Equal(otherChange.Content, change.Content) {
			return true
		}
	}
	return false
}

// keyIn returns a key as another reading spells it. One with opaque bytes is known there by the place of its value.
func (d *document) keyIn(other *document, key string) string {
	places, _ := d.match(key)
	if isASCII(key) || len(places) == 0 {
		return key
	}
	for _, e := range other.entries {
		if e.path != nil && e.kind != group && e.start == d.entries[places[0]].start {
			return e.path.String()
		}
	}
	return key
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
