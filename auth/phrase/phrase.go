// Package phrase carries what a person is told as whole sentences and their values,
// so that it can be translated where it is shown, by another process or years later.
//
// Start at [Of]. [Text.String] gives the English.
package phrase

import (
	"maps"
	"slices"
	"strings"
)

// Pattern is a sentence or two in English, with a {{.Placeholder}} for each value.
// It is always a constant, because it is the key to its translations.
type Pattern string

// With holds the values of a pattern's placeholders. They are never translated, and never read as a pattern.
type With map[string]string

// Sentence is a pattern and its values. Its JSON is part of the stored format.
type Sentence struct {
	Pattern Pattern `json:"pattern"`
	Values  With    `json:"values,omitempty"`
}

// Text is a run of sentences. Nil says nothing. It is never changed, so copies can share it.
type Text []Sentence

// Of returns a text of one sentence. It takes at most one set of values.
func Of(pattern Pattern, values ...With) Text {
	if len(values) > 0 {
		return Text{{pattern, values[0]}}
	}
	return Text{{Pattern: pattern}}
}

// Given returns words that are not in the source, such as a provider file's, as they are.
func Given(words string) Text {
	if words == "" {
		return nil
	}
	return Of(Pattern(words))
}

// And returns the text with more after it.
func (t Text) And(more ...Text) Text { return slices.Concat(t, slices.Concat(more...)) }

// Equal reports whether both texts have the same sentences, with the same values.
func (t Text) Equal(other Text) bool {
	return slices.EqualFunc(t, other, func(a, b Sentence) bool {
		return a.Pattern == b.Pattern && maps.Equal(a.Values, b.Values)
	})
}

// String returns the text in English.
func (t Text) String() string { return t.Render(Sentence.String) }

// Render returns the text with each sentence as write gives it.
func (t Text) Render(write func(Sentence) string) string {
	sentences := make([]string, len(t))
	for i, s := range t {
		sentences[i] = write(s)
	}
	return strings.Join(sentences, " ")
}

// String returns the sentence in English.
func (s Sentence) String() string {
	if len(s.Values) == 0 {
		return string(s.Pattern)
	}
	var pairs []string
	for name, value := range s.Values {
		pairs = append(pairs, "{{."+name+"}}", value)
	}
	return strings.NewReplacer(pairs...).Replace(string(s.Pattern))
}
