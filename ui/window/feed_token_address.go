//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

// tokenAddressFeed is a local address that answers with the token.
type tokenAddressFeed struct{}

func (tokenAddressFeed) id() control.FeedKind      { return control.FeedURL }
func (tokenAddressFeed) delivery() feedDelivery    { return byAddress() }
func (tokenAddressFeed) title(control.Feed) string { return words.T("Token address") }

func (k tokenAddressFeed) offers(u *ui, a control.Account) []feedOffer {
	return []feedOffer{{
		title:  words.T("Token address"),
		text:   words.T("A private address on this computer that returns the current token."),
		choose: func() { addFeed(u, control.FeedRequest{Account: a.ID, Kind: k.id()}, u.Toasts.Fault) },
	}}
}

func (tokenAddressFeed) sections(s *feedScreen) []object {
	about := kit.Paragraph(words.T("A program that opens this address gets the current token. Keep the address as secret as the token."))
	cors := s.ui.Controls.Check(words.T("Allow web pages to read it"), s.feed.CORS, func(on bool) {
		send(s.ui, control.EditFeed, control.FeedEdit{ID: s.feed.ID, CORS: &on}, "")
	})
	corsNote := words.T("Needed only by a page that runs in a browser or in OBS.")
	confirm := kit.Buttons(s.ui.Controls.Button(words.T("Confirm"), nil, func() {
		mendFeed(s, control.FeedEdit{ID: s.feed.ID, Confirm: true}, s.ui.Toasts.Fault)
	}))
	s.follow(func() { kit.ShowIf(confirm, s.feed.Mend.NeedsConfirm()) })
	return []object{kit.Section("", about, kit.Buttons(s.copyButton), s.status, confirm, cors.WithNote(corsNote))}
}
