package format

import (
	"slices"
	"strings"
)

// kind is what stands where a value can.
type kind uint8

const (
	text    kind = iota // A string, or a placeholder for one such as null.
	loose               // A number or truth value in a format where a string may take its place.
	fixed               // A number or truth value that a program relies on.
	code                // Worked out when the file is read.
	unclear             // Text whose end depends on who reads it.
	shared              // Text that other keys refer to.
	group               // Holds other values. Its span is empty, at the place where a new member goes.
)

// span is a range of bytes in a document's text.
type span struct{ start, end int }

// entry is one value of a file. A value with no path cannot be edited, but is still compared and masked.
type entry struct {
	span  // With the value's quotes.
	path  *path
	kind  kind
	value string
	spell speller
	// What must be written around a new value, such as the space that an empty YAML value lacks.
	lead, trail string
	passesOn    bool // Code that is only a name like its own, as in token: config.token.
	takesKeys   bool // A group that a key can be added to, in formats where not all are.
	keyStart    int  // Where the assignment starts, in formats that can add one.
}

// speller writes a value in the manner of the old one, which comes with its quotes.
// It reports false if the format cannot hold the value safely.
type speller func(value, old string) (string, bool)

// path is a key's name, and those of the groups around it. Members share their group's path, so that listing stays linear.
type path struct {
	parent *path
	name   string
	depth  int
	length int // Of the dotted form.
}

func (p *path) child(name string) *path {
	if p == nil {
		return &path{name: name, depth: 1, length: len(name)}
	}
	return &path{parent: p, name: name, depth: p.depth + 1, length: p.length + 1 + len(name)}
}

func (p *path) tooDeep() bool { return p != nil && p.depth > maxDepth }

func (p *path) String() string {
	var names []string
	for ; p != nil; p = p.parent {
		names = append(names, p.name)
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// endsWith reports whether the key is the path's last names. A name may itself have parts, as in
// twitch.token, Twitch:Token or $token.
func (p *path) endsWith(key string) bool {
	for ; p != nil; p = p.parent {
		if before, ok := strings.CutSuffix(p.name, key); ok {
			return before == "" || strings.ContainsAny(before[len(before)-1:], ".:$")
		}
		rest, ok := strings.CutSuffix(key, p.name)
		if !ok || !strings.HasSuffix(rest, ".") {
			return false
		}
		key = rest[:len(rest)-1]
	}
	return false
}

func (p *path) is(key string) bool { return p != nil && p.length == len(key) && p.endsWith(key) }

// same reports whether a value has been read alike twice. Its group is an entry too, so the last name is enough.
func (e entry) same(other entry) bool {
	if e.path == nil || other.path == nil {
		return e.path == other.path && e.value == other.value
	}
	isSamePath := e.path.name == other.path.name && e.path.length == other.path.length
	return isSamePath && e.kind == other.kind && e.value == other.value
}

// grown is append that doubles the list. With append itself, a file at the size limit takes much more memory and time.
func grown[Item entry | token](list []Item, item Item) []Item {
	if len(list) == cap(list) {
		list = slices.Grow(list, len(list))
	}
	return append(list, item)
}
