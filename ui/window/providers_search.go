//go:build !nogui

package window

import (
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"tokentray/app/control"
	"tokentray/ui/words"
)

// How well a typed word fits a provider, from the best. Typos come after inGroup, by their number of slips.
const (
	wholeWord = iota
	startsWord
	inName
	inDescription
	inGroup
	noFit = 100
)

// searchItems returns the goals and providers that fit every typed word, the best first.
// Typos are forgiven only when nothing fits as it was typed.
func searchItems(all []providerItem, search string) []providerItem {
	fits, best := map[string]int{}, noFit
	for _, item := range all {
		p := item.provider
		for _, typed := range searchWords(search) {
			fits[p.ID] = max(fits[p.ID], fitOf(p, typed))
		}
		best = min(best, fits[p.ID])
	}
	found := slices.DeleteFunc(slices.Clone(all), func(item providerItem) bool {
		fit := fits[item.provider.ID]
		return fit == noFit || fit > max(best, inGroup)
	})
	slices.SortStableFunc(found, func(a, b providerItem) int { return fits[a.provider.ID] - fits[b.provider.ID] })
	return found
}

// searchWords reads "Twitch.tv" as "twitch".
func searchWords(search string) (typed []string) {
	for word := range strings.FieldsSeq(search) {
		name, _, _ := strings.Cut(strings.TrimPrefix(word, "www."), ".")
		typed = append(typed, wordsOf(name)...)
	}
	return typed
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func fitOf(p control.Provider, typed string) int {
	name := wordsOf(p.Name + " " + p.ID)
	description := wordsOf(words.Given(p.Description))
	starts := func(word string) bool { return strings.HasPrefix(word, typed) }
	switch {
	case slices.Contains(name, typed):
		return wholeWord
	case slices.ContainsFunc(name, starts):
		return startsWord
	case strings.Contains(strings.Join(wordsOf(p.Name), ""), typed):
		return inName
	case slices.ContainsFunc(description, starts):
		return inDescription
	case slices.ContainsFunc(wordsOf(groupName(p.Group)), starts):
		return inGroup
	}
	// A slip in the name outranks one in the description.
	return min(typoFit(typed, name), typoFit(typed, description)+1, noFit)
}

// typoFit forgives one slip in a word of four letters, and two in one of seven. The word may be unfinished.
func typoFit(typed string, candidates []string) int {
	letters, fit := []rune(typed), noFit
	forgiven := min((len(letters)-1)/3, 2)
	for _, candidate := range candidates {
		beginning := []rune(candidate)
		beginning = beginning[:min(len(beginning), len(letters))]
		if count := min(slips(letters, candidate), slips(letters, string(beginning))); count <= forgiven {
			fit = min(fit, inGroup+2*count)
		}
	}
	return fit
}

// slips is the edit distance, but that two swapped letters count as one.
func slips(typed []rune, word string) int {
	count := levenshtein.ComputeDistance(string(typed), word)
	for i := 1; i < len(typed) && count > 1 && count <= 3; i++ {
		swapped := slices.Clone(typed)
		swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
		count = min(count, 1+levenshtein.ComputeDistance(string(swapped), word))
	}
	return count
}
