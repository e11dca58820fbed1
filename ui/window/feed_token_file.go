//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// tokenFileFeed is a file that holds the token, alone or under one key among others.
type tokenFileFeed struct{}

func (tokenFileFeed) id() control.FeedKind   { return control.FeedFile }
func (tokenFileFeed) delivery() feedDelivery { return byFile() }

func (tokenFileFeed) title(f control.Feed) string {
	values := words.With{"File": control.FileName(f.Path), "Key": f.Key}
	if f.Key != "" {
		return words.T("{{.Key}} in {{.File}}", values)
	}
	return words.T("Token in {{.File}}", values)
}

func (tokenFileFeed) offers(u *ui, a control.Account) []feedOffer {
	return []feedOffer{{
		title:  words.T("Token file"),
		text:   words.T("A file that always contains the current token, and nothing else."),
		choose: func() { u.Pages.Push(newTokenFilePage(u, a)) },
	}, {
		title:  words.T("Key in a settings file"),
		text:   words.T("Keeps the token up to date in an overlay's or bot's settings file: .env, JSON, JavaScript, Python, YAML and more."),
		choose: func() { u.Pages.Push(newSettingsKeyPage(u, a)) },
	}}
}

func (tokenFileFeed) sections(s *feedScreen) []object {
	ask(s.ui, control.GetFeed, s.feed.ID, func(control.Feed, error) {}) // The keeper asks git, and a snapshot brings any warning.
	if s.feed.ClientIDKey != "" {
		about := words.T("Tokentray keeps the token in this key up to date, and the client ID in {{.Key}}. It changes nothing else in the file.", words.With{"Key": s.feed.ClientIDKey})
		return fileFeedSections(s, about, kit.Buttons(s.copyButton))
	}
	if s.feed.Key != "" {
		return fileFeedSections(s, words.T("Tokentray keeps this key up to date, and changes nothing else in the file."), kit.Buttons(s.copyButton))
	}
	return fileFeedSections(s, words.T("Tokentray updates this file after every refresh."), kit.Buttons(s.copyButton))
}
