//go:build !nogui

package words

import (
	"encoding/json"
	"io"
	"log"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"tokentray/app/control"
	"tokentray/assets"
	"tokentray/auth/phrase"
)

// With holds the values of a sentence's {{.Placeholders}}.
type With = phrase.With

// T translates a whole sentence.
func T(pattern phrase.Pattern, values ...With) string { return Say(phrase.Of(pattern, values...)) }

// Say translates what the keeper said.
func Say(text phrase.Text) string { return text.Render(translate) }

// Given translates a provider file's words if they are a preset's. Others come back as they are.
func Given(words string) string { return Say(phrase.Given(words)) }

// Fault translates an error. Nil says nothing.
func Fault(err error) string { return Say(control.Explain(err).Message) }

// translate hands Fyne only our own sentences, because it runs each as a template.
func translate(s phrase.Sentence) string {
	_, ours := catalogue()[s.Pattern]
	if onlyLooksOurs := len(s.Values) == 0 && strings.Contains(string(s.Pattern), "{{"); !ours || onlyLooksOurs {
		return s.String()
	}
	return lang.L(string(s.Pattern), s.Values)
}

// catalogue gives Fyne the translations, and returns the patterns that they cover.
var catalogue = sync.OnceValue(func() (patterns map[phrase.Pattern]string) {
	// Fyne logs a locale that it cannot parse, such as C, at each step.
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	english, err := assets.Files.ReadFile("translations/en.json")
	if err == nil {
		err = json.Unmarshal(english, &patterns)
	}
	// English stands in for the person's language first, or Fyne would log every sentence as missing.
	if language := lang.SystemLocale().LanguageString(); language != "en" {
		_ = lang.AddTranslationsForLocale(english, fyne.Locale(language)) // Fyne does not know every locale.
	}
	if err == nil {
		err = lang.AddTranslationsFS(assets.Files, "translations")
	}
	if err != nil {
		panic(err) // They are built in.
	}
	return patterns
})
