package format

import (
	"strings"

	"tokentray/app/feed/tokenvalue"
)

// Key names a value that could take a token.
type Key struct {
	Path  string
	Line  int
	Value string
}

// Keys lists a file's keys that could take a token, in its order.
func Keys(name string, content []byte) (keys []Key, err error) {
	if err := CheckSize(content); err != nil {
		return nil, err
	}
	doc, _, err := open(name, content, "")
	if err != nil {
		return nil, err
	}
	var paths []string
	places := map[string][]int{}
	for i, e := range doc.entries {
		if e.path == nil || e.path.length > maxKeyLength {
			continue
		}
		dotted := e.path.String()
		if places[doc.folded(dotted)] == nil {
			paths = append(paths, dotted)
		}
		places[doc.folded(dotted)] = append(places[doc.folded(dotted)], i)
	}
	counted, line := 0, 1
	for _, dotted := range paths {
		own := doc.meant(places[doc.folded(dotted)])
		e := doc.entries[own[0]]
		canBeSet := e.kind == text && doc.obstacle(own) < 0 && !tokenvalue.IsReference(e.value)
		if !canBeSet || !isKey(dotted) || mayBeSecret(dotted) {
			continue
		}
		line += strings.Count(doc.source[counted:max(counted, e.start)], "\n")
		line -= strings.Count(doc.source[min(counted, e.start):counted], "\n")
		counted = e.start
		keys = append(keys, Key{dotted, line, e.value})
	}
	return keys, nil
}

func (d *document) folded(key string) string {
	if d.format.ignoresCase {
		return strings.ToLower(key)
	}
	return key
}

// mayBeSecret keeps a token out of the list where it reads as a name, as a line of base64 that ends in = does.
func mayBeSecret(dotted string) bool {
	const shortestSecret = 20
	for part := range strings.FieldsFuncSeq(dotted, func(r rune) bool { return strings.ContainsRune("._- :", r) }) {
		digits := len(part) - len(strings.Map(withoutDigits, part))
		if len(part) >= shortestSecret && digits > 1 && digits < len(part) {
			return true
		}
	}
	return false
}

func withoutDigits(r rune) rune {
	if r >= '0' && r <= '9' {
		return -1
	}
	return r
}
