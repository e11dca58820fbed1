package auth

// This file checks a file's keys before it is decoded, and notes where each one stands. The decoder's strict mode
// does not serve: it lets keys differ only in letter case, renders the whole file again for each unknown key, and
// gives no line for a value that decodes and is wrong all the same, such as an http:// address.

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/pelletier/go-toml/v2/unstable"

	"tokentray/auth/phrase"
)

// maxDepth is how deep lists and inline tables may nest. A provider needs four levels at most.
const maxDepth = 16

func tooDeep() *phrase.Error {
	return phrase.Failure("Lists and tables are nested more than {{.Count}} deep. Check that it is the right file.",
		phrase.With{"Count": strconv.Itoa(maxDepth)})
}

// tomlKey is a key of a file, or the file itself.
type tomlKey struct {
	parent *tomlKey
	name   string
	// known is its path among [knownKeys].
	known string
	// before is the file's text up to the key.
	before string
	// keys are a table's, in lower case. items are the tables of an array.
	keys  map[string]*tomlKey
	items []*tomlKey
}

func (k *tomlKey) line() int {
	if k.parent == nil {
		return 0
	}
	return 1 + strings.Count(k.before, "\n")
}

func (k *tomlKey) faultHere(pattern phrase.Pattern) *phrase.Error {
	name := k.name
	for outer := k.parent; outer.parent != nil; outer = outer.parent {
		name = outer.name + "." + name
	}
	return onLine(k.line(), keyFault(phrase.Printable(name), pattern))
}

// locate gives a fault the line of its key, or else that of the nearest table around it.
func (k *tomlKey) locate(fault *phrase.Error) error {
	for name := range strings.SplitSeq(strings.ToLower(fault.Field), ".") {
		if k.keys[name] == nil {
			break
		}
		if k = k.keys[name]; len(k.items) > 0 {
			k = k.items[min(max(fault.Item, 1), len(k.items))-1]
		}
	}
	return onLine(k.line(), fault)
}

type keyReader struct {
	text  string
	known []string
}

// readKeys stops in silence at a syntax error, which the decoder explains.
func readKeys(text string, into reflect.Type) (file *tomlKey, fault *phrase.Error) {
	r, file := keyReader{text, knownKeys(into, "")}, &tomlKey{}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for table := file; fault == nil && parser.NextExpression(); {
		switch node := parser.Expression(); {
		case isDeeperThan(node, maxDepth):
			fault = onLine(parser.Shape(node.Raw).Start.Line, tooDeep())
		case node.Kind == unstable.KeyValue:
			fault = r.readValue(table, node)
		default:
			table, fault = r.enter(file, node)
		}
	}
	return file, fault
}

func isDeeperThan(node *unstable.Node, levels int) bool {
	if node.Kind == unstable.Array || node.Kind == unstable.InlineTable {
		levels--
	}
	for children := node.Children(); levels >= 0 && children.Next(); {
		if isDeeperThan(children.Node(), levels) {
			return true
		}
	}
	return levels < 0
}

// enter follows the dotted key of a header or an assignment.
func (r keyReader) enter(key *tomlKey, node *unstable.Node) (*tomlKey, *phrase.Error) {
	var next *tomlKey
	for parts := node.Key(); parts.Next(); key = key.keys[strings.ToLower(next.name)] {
		if len(key.items) > 0 {
			key = key.items[len(key.items)-1]
		}
		next = &tomlKey{parent: key, name: string(parts.Node().Data), before: r.text[:parts.Node().Raw.Offset]}
		if fault := r.add(next); fault != nil {
			return nil, fault
		}
	}
	if node.Kind == unstable.ArrayTable {
		return key.addItem(next.before), nil
	}
	return key, nil
}

func (r keyReader) add(key *tomlKey) *phrase.Error {
	table, name := key.parent, strings.ToLower(key.name)
	if earlier := table.keys[name]; earlier != nil {
		if earlier.name != key.name {
			return key.faultHere("{{.Key}} is given twice. Delete one of them.")
		}
		return nil
	}
	if key.known = table.known + "/*"; !slices.Contains(r.known, key.known) {
		key.known = table.known + "/" + name
	}
	if !slices.Contains(r.known, key.known) {
		return key.faultHere("{{.Key}} is not a known key.").And(suggestKey(name, r.known))
	}
	if table.keys == nil {
		table.keys = map[string]*tomlKey{}
	}
	table.keys[name] = key
	return nil
}

func (k *tomlKey) addItem(before string) *tomlKey {
	item := &tomlKey{parent: k.parent, name: k.name, known: k.known, before: before}
	k.items = append(k.items, item)
	return item
}

// readValue reads the keys in an assignment, a list or an inline table.
func (r keyReader) readValue(key *tomlKey, node *unstable.Node) (fault *phrase.Error) {
	if node.Kind == unstable.KeyValue {
		if key, fault = r.enter(key, node); fault != nil {
			return fault
		}
		return r.readValue(key, node.Value())
	}
	for children := node.Children(); fault == nil && children.Next(); {
		inner := key
		if node.Kind == unstable.Array && children.Node().Kind == unstable.InlineTable {
			inner = key.addItem(r.text[:children.Node().Raw.Offset])
		}
		fault = r.readValue(inner, children.Node())
	}
	return fault
}

// knownKeys lists a type's keys as paths such as /flows/kind. A star stands for any name.
func knownKeys(t reflect.Type, path string) (keys []string) {
	switch t.Kind() {
	case reflect.Slice:
		return knownKeys(t.Elem(), path)
	case reflect.Map:
		return append(knownKeys(t.Elem(), path+"/*"), path+"/*")
	case reflect.Struct:
		for field := range t.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("toml"), ","); field.Anonymous {
				keys = append(keys, knownKeys(field.Type, path)...)
			} else if key != "" && key != "-" {
				keys = append(append(keys, path+"/"+key), knownKeys(field.Type, path+"/"+key)...)
			}
		}
	}
	return keys
}

func suggestKey(typed string, known []string) phrase.Text {
	advice, best := phrase.Of("Delete it, or check its spelling."), 4
	for _, path := range known {
		key := path[strings.LastIndex(path, "/")+1:]
		switch distance := levenshtein.ComputeDistance(phrase.Printable(typed), key); {
		case key == "*":
		case distance == 0:
			return phrase.Of("It belongs elsewhere: keys of the provider itself go above the first [table].")
		case distance < best:
			advice, best = phrase.Of("Did you mean {{.Key}}?", phrase.With{"Key": key}), distance
		}
	}
	return advice
}
