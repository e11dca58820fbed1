//go:build !nogui

package words

import (
	"bytes"
	"log"
	"testing"
	"testing/fstest"

	"fyne.io/fyne/v2/lang"

	"tokentray/assets"
	"tokentray/auth/phrase"
)

func TestTheSystemsLanguagePicksTheFileAndWhatItLacksStaysEnglish(t *testing.T) {
	t.Cleanup(func() { _, _ = load(assets.Files) }) // It runs once the environment is back.
	files := fstest.MapFS{
		"translations/en.json": {Data: []byte(`{"{{.Time}} left": "{{.Time}} left", "Copied.": "Copied."}`)},
		"translations/de.json": {Data: []byte(`{"{{.Time}} left": "noch {{.Time}}"}`)},
		"translations/nl.json": {Data: []byte(`{"{{.Time}} left": "nog {{.Time}}", "Copied.": ""}`)},
	}
	var logged bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	t.Setenv("LANGUAGE", "")
	text := phrase.Of("{{.Time}} left", With{"Time": "5 s"}).And(phrase.Of("Copied."))
	// Fyne has German and French for its own dialogs, and neither Dutch nor Finnish.
	for _, c := range []struct{ locale, want, fynesCancel string }{
		{"de_AT.UTF-8", "noch 5 s Copied.", "Abbrechen"},
		{"nl_NL.UTF-8", "nog 5 s Copied.", ""},
		{"fr_FR.UTF-8", "5 s left Copied.", "Annuler"},
		{"fi_FI.UTF-8", "5 s left Copied.", "Cancel"},
		{"en_GB.UTF-8", "5 s left Copied.", "Cancel"},
		{"C", "5 s left Copied.", "Cancel"},
	} {
		t.Setenv("LC_ALL", c.locale)
		loaded, err := load(files)
		if got := text.Render(loaded.translate); err != nil || got != c.want || logged.Len() > 0 {
			t.Errorf("%s: got %q and %v, and the log %q", c.locale, got, err, &logged)
		}
		if c.fynesCancel != "" && lang.L("Cancel") != c.fynesCancel {
			t.Errorf("%s: Fyne's own dialogs say %q", c.locale, lang.L("Cancel"))
		}
	}
}
