package format

import (
	"regexp"
	"slices"
	"strings"
)

// IsForPages reports whether a file of that name is a web page, or a script that one could load.
func IsForPages(name string) bool {
	return among(extensionOf(name), "js mjs jsx ts tsx html htm vue svelte")
}

// comesFromAddress reports whether a script takes a value from its page's address, at once or by way of one variable.
func (d *document) comesFromAddress(value entry) bool {
	if value.kind != code || !IsForPages(d.name) {
		return false
	}
	readsAddress := regexp.MustCompile(`(?i)param(s|eter\w*)?\b|\blocation\.|query(string|variable)?\b`)
	expression := d.source[value.start:value.end]
	names := strings.FieldsFunc(expression, func(r rune) bool { return !isNameRune(r) })
	slices.Sort(names)
	return readsAddress.MatchString(expression) || slices.ContainsFunc(d.entries, func(e entry) bool {
		if e.kind != code || e.path == nil {
			return false
		}
		_, isUsed := slices.BinarySearch(names, e.path.name)
		return isUsed && readsAddress.MatchString(d.source[e.start:e.end])
	})
}
