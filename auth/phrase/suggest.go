package phrase

import (
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// DidYouMean asks whether the nearest of the names was meant, or says nothing if none is near.
func DidYouMean(typed string, names []string) Text {
	typed = strings.ToLower(typed)
	length := utf8.RuneCountInString(typed)
	// Two swapped letters count as two slips.
	best, bestDistance := "", min(length/2, 2)+1
	for _, name := range names {
		distance := levenshtein.ComputeDistance(typed, strings.ToLower(name))
		if length >= 3 && strings.Contains(strings.ToLower(name), typed) {
			distance = 0
		}
		if distance < bestDistance {
			best, bestDistance = name, distance
		}
	}
	if best == "" {
		return nil
	}
	return Of("Did you mean “{{.Name}}”?", With{"Name": best})
}
