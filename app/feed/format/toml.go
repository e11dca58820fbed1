package format

import (
	"errors"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// tomlReader lists each table once, however often it is named.
type tomlReader struct {
	entries []entry
	tables  map[tomlName]int // The table's place in the entries.
	items   map[*path]int    // How many items an array of tables has so far.
	tooDeep bool
}

type tomlName struct {
	parent *path
	name   string
}

func listTOML(source string) ([]entry, error) {
	r := tomlReader{entries: []entry{{kind: group}}, tables: map[tomlName]int{}, items: map[*path]int{}}
	var parser unstable.Parser
	parser.Reset([]byte(source))
	table := 0
	for !r.tooDeep && parser.NextExpression() {
		node := parser.Expression()
		end := tomlSpan(node).end
		if node.Kind == unstable.KeyValue {
			r.keyValue(node, r.entries[table].path)
		} else {
			table, end = r.header(node)
		}
		r.entries[table].span, r.entries[table].takesKeys = span{end, end}, true
	}
	if r.tooDeep {
		return nil, tooDeep()
	}
	if parser.Error() == nil {
		return r.entries, nil
	}
	at := len(source)
	if failure, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok && len(failure.Highlight) > 0 {
		at = int(parser.Range(failure.Highlight).Offset)
	}
	return nil, invalid("TOML", lineAt(source, at))
}

func tomlSpan(node *unstable.Node) span {
	return span{int(node.Raw.Offset), int(node.Raw.Offset + node.Raw.Length)}
}

// table returns the place of a table, which it lists if it is new.
func (r *tomlReader) table(parent *path, name string, at int) int {
	place, known := r.tables[tomlName{parent, name}]
	if !known {
		place = len(r.entries)
		r.tables[tomlName{parent, name}] = place
		r.entries = grown(r.entries, entry{span: span{at, at}, path: parent.child(name), kind: group})
		r.tooDeep = r.tooDeep || r.entries[place].path.tooDeep()
	}
	return place
}

// header returns the place of the table that [a.b] or [[a.b]] opens, and where its name ends.
func (r *tomlReader) header(node *unstable.Node) (table, end int) {
	for keys := node.Key(); keys.Next() && !r.tooDeep; {
		end = tomlSpan(keys.Node()).end
		table = r.table(r.entries[table].path, string(keys.Node().Data), end)
		array := r.entries[table].path
		if keys.IsLast() && node.Kind == unstable.ArrayTable {
			r.items[array]++
		}
		if count := r.items[array]; count > 0 {
			table = r.table(array, strconv.Itoa(count-1), end)
		}
	}
	return table, end
}

func (r *tomlReader) keyValue(node *unstable.Node, scope *path) {
	start := tomlSpan(node).start
	for keys := node.Key(); keys.Next() && !r.tooDeep; {
		if name := string(keys.Node().Data); keys.IsLast() {
			r.value(node.Value(), scope.child(name), start)
		} else {
			table := r.table(scope, name, start)
			scope = r.entries[table].path
		}
	}
}

func (r *tomlReader) value(node *unstable.Node, name *path, keyStart int) {
	e := entry{span: tomlSpan(node), path: name, value: string(node.Data), keyStart: keyStart, spell: spellTOML}
	if node.Kind != unstable.Array && node.Kind != unstable.InlineTable {
		if node.Kind != unstable.String {
			e.kind = fixed
		}
		r.entries = grown(r.entries, e)
		return
	}
	r.entries = grown(r.entries, entry{span: span{keyStart, keyStart}, path: name, kind: group})
	r.tooDeep = r.tooDeep || name.tooDeep()
	for i, members := 0, node.Children(); members.Next() && !r.tooDeep; i++ {
		if node.Kind == unstable.Array {
			r.value(members.Node(), name.child(strconv.Itoa(i)), keyStart)
		} else {
			r.keyValue(members.Node(), name)
		}
	}
}

func spellTOML(value, old string) (string, bool) {
	_, quote := pythonQuoting(old) // TOML has the same four.
	if quote[0] == '\'' && !strings.Contains(value, "'") {
		return quote + value + quote, true
	}
	return quoted(value, strings.ReplaceAll(quote, "'", `"`)), true
}

// addTOML adds a last line to the table that the key names, or to the keys above all tables.
func addTOML(d *document, key string) (entry, error) {
	table, name := d.groupFor(key)
	if table.path == nil {
		table = d.entries[0]
	}
	switch {
	case strings.Contains(name, "."):
		return entry{}, noGroupFor(key)
	case !madeOf(name, "-"):
		return entry{}, notAKey(key)
	case len(d.entries) == 1:
		return d.newLineAt(len(d.source), name+" = ", spellTOML), nil
	case !table.takesKeys:
		return entry{}, noSectionFor(key)
	}
	if strings.ContainsFunc(name, func(r rune) bool { return r > '~' }) {
		name = quoted(name, `"`)
	}
	return d.newLineAt(nextLine(d.source, table.start), name+" = ", spellTOML), nil
}
