//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/auth/phrase"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

func addFeedPage(u *ui, a control.Account) *kit.Page {
	var sections []object
	for _, kind := range feedKinds() {
		for _, offer := range kind.offers(u, a) {
			card, _ := u.Controls.Option(offer.title, offer.text, offer.choose)
			sections = append(sections, card)
		}
	}
	p := &kit.Page{Title: words.T("Add feed")}
	acceptDrops(u, p, func(path string) { feedDroppedFile(u, a, path) })
	return p.Scrolling(sections...)
}

// addFeed opens the new feed's page, with its address or path on the clipboard.
func addFeed(u *ui, request control.FeedRequest, failed func(error)) {
	addFeedThen(u, request, failed, func(feed control.Feed) { copyIfNeeded(u, feed) })
}

// copyIfNeeded leaves out a program that is run, or whose own settings are fed: it needs nothing pasted into it.
func copyIfNeeded(u *ui, feed control.Feed) {
	if feed.Key == "" && feed.Location() != "" {
		copyFeed(u, feed)
	}
}

func addFeedThen(u *ui, request control.FeedRequest, failed func(error), then func(control.Feed)) {
	ask(u, control.AddFeed, request, func(feed control.Feed, err error) {
		switch {
		case phrase.Explain(err).Field == control.FieldForce:
			request.Force = true
			askToForce(u, err, func() { addFeedThen(u, request, failed, then) })
		case err != nil:
			failed(err)
		default:
			openFeed(u, feed)
			then(feed)
		}
	})
}

// askToForce gives the reason why a token is not written. Cancel has the focus.
func askToForce(u *ui, reason error, force func()) {
	u.Dialogs.Ask(kit.Question{
		Title:     words.T("Write the token to this file?"),
		Text:      words.Fault(reason),
		Action:    words.T("Write it anyway"),
		Dangerous: true,
		Then:      force,
	})
}

// openFeed shows a feed's page, with its account's behind it.
func openFeed(u *ui, feed control.Feed) {
	u.Pages.Home()
	u.Pages.Push(detailsPage(u, feed.AccountID))
	u.Pages.Push(feedPage(u, feed))
}
