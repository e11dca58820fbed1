//go:build !nogui

package words

import (
	"encoding/json"
	"io"
	"log"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-text/typesetting/fontscan"
	"github.com/jeandeaual/go-locale"

	"tokentray/assets"
	"tokentray/auth/phrase"
)

// Language is one that Tokentray speaks. All but English have a file in assets/translations, named after the code.
type Language struct {
	Code, name, englishName string
	// date is a layout of package time.
	date string
	// letters are some that Fyne's own font lacks, so that the system must have a font for them.
	letters string
}

// Languages starts with English.
var Languages = []Language{
	{"en", "English", "English", "2 Jan 2006", ""},
	{"es", "Español", "Spanish", "02/01/2006", ""},
	{"de", "Deutsch", "German", "02.01.2006", ""},
	{"ja", "日本語", "Japanese", "2006/01/02", "あア語"},
}

// Name is the language's own name for itself, if that can be drawn.
func (l Language) Name() string {
	if !l.hasFont() {
		return l.englishName
	}
	return l.name
}

func (l Language) hasFont() bool {
	if l.letters == "" {
		return true
	}
	// This is the index in which Fyne looks. Where it cannot be made, Fyne has no system font either.
	fonts, _ := fontscan.SystemFonts(log.New(io.Discard, "", 0), "")
	return slices.ContainsFunc(fonts, func(font fontscan.Footprint) bool {
		return !strings.ContainsFunc(l.letters, func(letter rune) bool { return !font.Runes.Contains(letter) })
	})
}

// translator writes sentences in one language.
type translator struct {
	Language
	lookUp func(phrase.Pattern) phrase.Pattern
	// withoutFont names the language that was wanted instead, if any.
	withoutFont string
}

// active is loaded when a sentence first needs it, since a first look through the system's fonts can take seconds.
var active atomic.Pointer[func() translator]

func init() { Use("system") }

func inUse() translator { return (*active.Load())() }

// Use takes the language setting: a language's code, or anything else for the system's.
func Use(setting string) {
	active.Store(new(sync.OnceValue(func() translator {
		system, _ := locale.GetLocales() // With none, it is English.
		return translatorFor(firstKnown(append([]string{setting}, system...)), Language.hasFont)
	})))
}

// UseMadeUp speaks a language that has every sentence, so that a test can see what is not translated.
func UseMadeUp(translate func(phrase.Pattern) phrase.Pattern) {
	active.Store(new(func() translator { return translator{Language: Language{date: time.DateOnly}, lookUp: translate} }))
}

// InUse returns the code of the language in which sentences come.
func InUse() string { return inUse().Code }

// FontProblem says why they come in English and not in the language that was wanted, or nothing.
func FontProblem() string {
	if name := inUse().withoutFont; name != "" {
		return "Tokentray is in English, because this computer has no " + name + " font. Install one, and restart the computer."
	}
	return ""
}

// firstKnown takes locales such as de-AT, in the order of preference.
func firstKnown(locales []string) Language {
	for _, wanted := range locales {
		code, _, _ := strings.Cut(wanted, "-")
		if i := slices.IndexFunc(Languages, func(l Language) bool { return l.Code == code }); i >= 0 {
			return Languages[i]
		}
	}
	return Languages[0]
}

func translatorFor(l Language, hasFont func(Language) bool) (t translator) {
	if t.Language = l; !hasFont(l) {
		t.Language, t.withoutFont = Languages[0], l.englishName
	}
	var sentences map[phrase.Pattern]phrase.Pattern
	if file, err := assets.Files.ReadFile("translations/" + t.Code + ".json"); err == nil {
		_ = json.Unmarshal(file, &sentences) // It is built in, and a test reads it.
	}
	t.lookUp = func(english phrase.Pattern) phrase.Pattern { return sentences[english] }
	return t
}
