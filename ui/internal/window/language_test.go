//go:build !nogui

package window

import (
	"encoding/json"
	"regexp"
	"strings"

	"fyne.io/fyne/v2/lang"

	"tokentray/app/control"
	"tokentray/assets"
	"tokentray/ui/internal/words"
)

// speakInBrackets gives Fyne a language that is English with each sentence in brackets.
func (s *session) speakInBrackets() (undo func()) {
	english, _ := assets.Files.ReadFile("translations/en.json")
	var sentences map[string]string
	if err := json.Unmarshal(english, &sentences); err != nil {
		s.Fatal(err)
	}
	for sentence := range sentences {
		sentences[sentence] = "⟦" + sentence + "⟧"
	}
	bracketed, _ := json.Marshal(sentences)
	speak := func(language []byte) {
		if err := lang.AddTranslationsForLocale(language, "en"); err != nil {
			s.Fatal(err)
		}
	}
	speak(bracketed)
	return func() { speak(english) }
}

var (
	innermost = regexp.MustCompile(`⟦[^⟦⟧]*⟧`)
	// english is two plain words in a row, or one with a capital. Addresses, scopes and colours are neither.
	english = regexp.MustCompile(`(?m)(^| )([a-z]{2,} [a-z]{2,}|[A-Z][a-z]+)([ .,]|$)`)
)

// wantNoEnglish fails on words that are neither translated nor among the names.
func (s *session) wantNoEnglish(names *regexp.Regexp) {
	s.Helper()
	s.frame.toast.Hide() // It may be from before the language changed.
	text := s.text()
	for innermost.MatchString(text) {
		text = innermost.ReplaceAllString(text, "")
	}
	if found := english.FindString(names.ReplaceAllString(text, "")); found != "" {
		s.Errorf("%q is not translated, in:\n%s", found, s.text())
	}
}

func everyWordGoesThroughTheTranslations(s *session) {
	defer s.speakInBrackets()()
	list, _ := control.Providers.Do(s.ctx, s.Client, control.None{})
	known := []string{"Tokentray", "Acme", "Practice account"}
	for _, provider := range list.Providers {
		known = append(known, regexp.QuoteMeta(provider.Name))
	}
	names := regexp.MustCompile(strings.Join(known, "|"))
	names.Longest()
	look := func(p *page, awaited string) {
		s.Helper()
		s.push(p)
		s.sees(awaited)
		s.wantNoEnglish(names)
		s.back()
	}
	a := s.snapshot.Accounts[0]
	look(s.accountsPage(), "⟦Connected⟧")
	look(s.detailsPage(a.ID), "⟦Connected.⟧")
	look(s.doctorPage(), "⟦They are free.⟧")
	look(s.welcomePage(), "⟦Live heart rate")
	for _, p := range []*page{s.settingsPage(), s.addFeedPage(a), s.feedPage(s.snapshot.Feeds[0]), s.fileFeedPage(a, control.FeedFile, true)} {
		look(p, "⟦")
	}
	for _, provider := range list.Providers {
		for _, flow := range provider.Flows {
			look(s.newSetupForm(provider, "", flow.Kind).page, "⟦Connect⟧")
		}
	}
	s.pick("workfront-webhooks")
	s.press(words.T("Connect"))
	s.sees("⟦A value is needed.⟧\n")
	s.wantNoEnglish(names)
}
