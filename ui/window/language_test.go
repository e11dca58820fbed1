//go:build !nogui

package window

import (
	"regexp"
	"strings"

	"fyne.io/fyne/v2"

	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

var (
	innermost = regexp.MustCompile(`⟦[^⟦⟧]*⟧`)
	// english is two plain words in a row, or one with a capital. Addresses, scopes and colours are neither.
	english = regexp.MustCompile(`(?m)(^| )([a-z]{2,} [a-z]{2,}|[A-Z][a-z]+)([ .,]|$)`)
)

// wantNoEnglish fails on words that are neither translated nor among the names.
func (s *session) wantNoEnglish(names *regexp.Regexp) {
	s.Helper()
	s.Toasts.Hide() // It may be from before the language changed.
	text := s.text()
	for innermost.MatchString(text) {
		text = innermost.ReplaceAllString(text, "")
	}
	if found := english.FindString(names.ReplaceAllString(text, "")); found != "" {
		s.Errorf("%q is not translated, in:\n%s", found, s.text())
	}
}

func everyWordGoesThroughTheTranslations(s *session) {
	words.UseMadeUp(func(english phrase.Pattern) phrase.Pattern { return "⟦" + english + "⟧" })
	defer words.Use("en")
	s.window.Resize(fyne.NewSize(4000, 660)) // Breaking lines is slow, and changes no word.
	list, _ := control.Providers.Do(s.Context(), s.client, control.None{})
	known := []string{"Tokentray", "Acme", "Practice account"}
	for _, provider := range list.Providers {
		known = append(known, regexp.QuoteMeta(provider.Name))
	}
	names := regexp.MustCompile(strings.Join(known, "|"))
	names.Longest()
	look := func(p *kit.Page, awaited string) {
		s.Helper()
		s.Pages.Push(p)
		s.sees(awaited)
		s.wantNoEnglish(names)
		s.Pages.Back()
	}
	a := s.snapshot.Accounts[0]
	look(accountsPage(s.ui), "⟦renews in")
	look(detailsPage(s.ui, a.ID), "⟦Connected.⟧")
	look(doctorPage(s.ui), "⟦The ports are available.⟧")
	look(welcomePage(s.ui), "⟦Live heart rate")
	for _, p := range []*kit.Page{settingsPage(s.ui), addFeedPage(s.ui, a), feedPage(s.ui, s.snapshot.Feeds[0]), newSettingsKeyPage(s.ui, a),
		newOverlayPage(s.ui, a), newCommandPage(s.ui, a),
		newOBSScreen(s.ui, s.snapshot.Feeds[0]).page, byHandPage(s.ui, s.snapshot.Feeds[0])} {
		look(p, "⟦")
	}
	for _, provider := range list.Providers {
		s.eachSetupPage(provider, func(string) { s.wantNoEnglish(names) })
	}
	pickProvider(s.ui, "workfront-webhooks")
	s.goToLastStep()
	s.press(words.T("Connect"))
	s.sees("⟦Enter a value.⟧\n")
	s.wantNoEnglish(names)
}
