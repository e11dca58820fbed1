//go:build !nogui

package words

import (
	"strings"
	"testing"
	"time"

	"tokentray/auth/phrase"
)

func TestMain(m *testing.M) {
	Use("en") // Whatever this computer speaks.
	m.Run()
}

// speak uses a language as on a computer that has, or lacks, a font for it.
func speak(t *testing.T, code string, hasFont bool) {
	t.Cleanup(func() { Use("en") })
	speaker := translatorFor(firstKnown([]string{code}), func(Language) bool { return hasFont })
	active.Store(new(func() translator { return speaker }))
}

func TestTheSettingComesFirstAndThenTheSystemsLanguagesInTheirOrder(t *testing.T) {
	for wanted, want := range map[string]string{
		"es de-DE": "es", "en ja-JP": "en", "system de-AT": "de", "system es-419 en-US": "es",
		"system fr-FR de-CH": "de", "system en-GB de": "en", "system fi-FI": "en", "system": "en",
	} {
		if got := firstKnown(strings.Fields(wanted)).Code; got != want {
			t.Errorf("%s: got %s, want %s", wanted, got, want)
		}
	}
}

func TestDatesFollowTheLanguageAlsoInWhatTheKeeperSaid(t *testing.T) {
	for code, day := range map[string]string{"en": "4 Mar 2027", "es": "04/03/2027", "de": "04.03.2027", "ja": "2027/03/04"} {
		speak(t, code, true)
		values := With{"Time": "2027-03-04 17:05", "Date": "2027-03-04", "Name": "2027-03-04"}
		got := Say(phrase.Text{{Pattern: "{{.Time}}, {{.Date}}, {{.Name}}", Values: values}})
		if want := day + " 17:05, " + day + ", 2027-03-04"; got != want || values["Date"] != "2027-03-04" {
			t.Errorf("%s: got %q, want %q, and the values are now %v", code, got, want, values)
		}
		if got := Date(time.Date(2027, 3, 4, 17, 5, 0, 0, time.Local)); got != day+" 17:05" {
			t.Errorf("%s: got %q", code, got)
		}
	}
}

func TestASentenceWithNoTranslationStaysEnglishAmongTheOthers(t *testing.T) {
	speak(t, "ja", true)
	if got := Say(phrase.Of("Copied.").And(phrase.Given("This is new."), phrase.Of("Copied."))); got != "コピーしました。This is new. コピーしました。" {
		t.Errorf("got %q", got)
	}
}

func TestWithoutAFontTheLanguageStaysEnglishAndSaysWhy(t *testing.T) {
	if speak(t, "ja", false); T("Copied.") != "Copied." || InUse() != "en" || !strings.Contains(FontProblem(), "no Japanese font") {
		t.Errorf("got %q in %s, and %q", T("Copied."), InUse(), FontProblem())
	}
	if speak(t, "ja", true); InUse() != "ja" || FontProblem() != "" {
		t.Errorf("got %s, and %q", InUse(), FontProblem())
	}
	if unwritten := (Language{name: "\U0010fffd", englishName: "Private", letters: "\U0010fffd"}); unwritten.Name() != "Private" {
		t.Error("a font was found for a letter that does not exist")
	}
}
