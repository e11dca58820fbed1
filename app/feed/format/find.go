package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

const maxKeyLength = 300

func isKey(key string) bool {
	return strings.TrimSpace(key) != "" && len(key) <= maxKeyLength &&
		!strings.ContainsFunc(key, func(r rune) bool { return !unicode.IsPrint(r) })
}

// find returns the places of the entries that a key names, if they can be edited. A missing key has none.
func (d *document) find(key string) ([]int, error) {
	if !isKey(key) {
		return nil, notAKey(key)
	}
	places, other := d.match(key)
	if other >= 0 {
		return nil, ambiguous(key, d.entries[places[0]].path, d.entries[other].path)
	}
	if place := d.obstacle(places); place >= 0 {
		line := lineAt(d.source, d.entries[place].start)
		if d.comesFromAddress(d.entries[place]) {
			return nil, fromAddress(key, line)
		}
		return nil, notEditable(key, d.entries[place].kind, line)
	}
	return places, nil
}

// match returns the places whose path is the key, or else those whose path ends in it.
// If those have different paths, other is a place whose path is not the first one's; otherwise it is -1.
func (d *document) match(key string) (places []int, other int) {
	if whole := d.named(key); len(whole) > 0 && d.entries[whole[0]].kind != group {
		return whole, -1
	}
	endings := d.endingIn(key)
	if len(endings) == 0 {
		return nil, -1
	}
	first := d.entries[endings[0]].path.String()
	for _, place := range endings {
		if d.entries[place].path.is(key) {
			return []int{place}, -1 // A group, whose whole path counts as any other's.
		}
		if !d.entries[place].path.is(first) {
			other = cmp.Or(other, place)
		}
	}
	if other > 0 {
		return endings, other
	}
	return d.named(first), -1
}

// named returns the places whose whole path is the key.
func (d *document) named(key string) (places []int) {
	for i, e := range d.entries {
		if e.path.is(key) || d.format.ignoresCase && e.path != nil && strings.EqualFold(e.path.name, key) {
			places = append(places, i)
		}
	}
	return d.meant(places)
}

// endingIn leaves out what a person would not mean: the section around a key of the same name,
// and code that only passes the value on.
func (d *document) endingIn(key string) []int {
	var places, passing []int
	for i, e := range d.entries {
		switch last := len(places) - 1; {
		case !e.path.endsWith(key) || e.path.length > maxKeyLength:
		case e.passesOn:
			passing = append(passing, i)
		case last >= 0 && d.entries[places[last]].kind == group && d.entries[places[last]].path == e.path.parent:
			places[last] = i
		default:
			places = append(places, i)
		}
	}
	if len(places) == 0 {
		return passing
	}
	return places
}

// meant narrows down the assignments of one key. It prefers a name that holds a dot to a nested name that is spelled
// the same, and of a list of headers it leaves the one with the token.
func (d *document) meant(places []int) []int {
	isOtherHeader := func(place int) bool { return !isAuthorization(d.entries[place].value) }
	if len(places) > 1 && strings.Contains(strings.ToLower(d.entries[places[0]].path.name), "header") {
		if ours := slices.DeleteFunc(slices.Clone(places), isOtherHeader); len(ours) > 0 {
			places = ours
		}
	}
	least := maxKeyLength + 1
	for _, place := range places {
		least = min(least, d.entries[place].path.depth)
	}
	return slices.DeleteFunc(places, func(place int) bool { return d.entries[place].path.depth > least })
}

// obstacle returns the place of an entry that stands in the way of editing all of them, or -1.
func (d *document) obstacle(places []int) int {
	for _, place := range places {
		if d.entries[place].kind > loose {
			return place
		}
	}
	for i, place := range places {
		differs := d.entries[place].value != d.entries[places[0]].value
		if i > 0 && d.format.repeats == never || differs && d.format.repeats == ifAlike {
			return place
		}
	}
	return -1
}

// slotFor returns an entry with an empty span, whose lead and trail add the key.
func (d *document) slotFor(key string) (entry, error) {
	// Many readers ignore case, and would find the key twice. To the others it is likely a slip.
	for _, e := range d.entries {
		if e.path == nil || e.kind > loose || e.path.length > maxKeyLength {
			continue
		}
		if strings.EqualFold(e.path.name, key) || e.path.length == len(key) && strings.EqualFold(e.path.String(), key) {
			return entry{}, otherCase(key, e.path)
		}
	}
	if d.format.add == nil {
		return entry{}, noSuchKey(key)
	}
	return d.format.add(d, key)
}

// groupFor returns the innermost group that the key starts with, and the rest of the key.
func (d *document) groupFor(key string) (found entry, rest string) {
	rest = key
	for _, e := range d.entries {
		if e.kind != group || e.path == nil {
			continue
		}
		n := e.path.length
		if n+1 < len(key) && key[n] == '.' && len(key)-n-1 < len(rest) && e.path.is(key[:n]) {
			found, rest = e, key[n+1:]
		}
	}
	return found, rest
}
