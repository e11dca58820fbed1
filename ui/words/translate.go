//go:build !nogui

package words

import (
	"maps"
	"strings"
	"time"

	"tokentray/auth/phrase"
)

// With holds the values of a sentence's {{.Placeholders}}.
type With = phrase.With

// T translates a whole sentence.
func T(pattern phrase.Pattern, values ...With) string { return Say(phrase.Of(pattern, values...)) }

// Say translates what the keeper said.
func Say(text phrase.Text) string {
	// Japanese has no space after its full stop.
	return strings.ReplaceAll(text.Render(inUse().write), "。 ", "。")
}

// Given translates a provider file's words if they are a preset's. Others come back as they are.
func Given(words string) string { return Say(phrase.Given(words)) }

// Fault translates an error. Nil says nothing.
func Fault(err error) string { return Say(phrase.Explain(err).Message) }

// Date writes a day and its time, and nothing for the zero time.
func Date(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format(inUse().date + clock)
}

const clock = " 15:04"

// write leaves a sentence that has no translation in English.
func (t translator) write(s phrase.Sentence) string {
	// A provider's text can equal one of our patterns, but it comes without values.
	if foreign := len(s.Values) == 0 && strings.Contains(string(s.Pattern), "{{"); foreign {
		return s.String()
	}
	if translated := t.lookUp(s.Pattern); translated != "" {
		s.Pattern = translated
	}
	// The keeper knows no language, so its dates come, and are stored, in one form.
	for _, name := range []string{"Date", "Time"} {
		if s.Values[name] == "" {
			continue
		}
		for _, rest := range []string{"", clock} {
			if date, err := time.Parse(time.DateOnly+rest, s.Values[name]); err == nil {
				s.Values = maps.Clone(s.Values)
				s.Values[name] = date.Format(t.date + rest)
			}
		}
	}
	return s.String()
}
