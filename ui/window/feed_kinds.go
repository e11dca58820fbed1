//go:build !nogui

package window

import (
	"tokentray/app/control"
	"tokentray/ui/words"
)

// feedKind is the window's side of one kind of feed. Each is in a file of its own, and has a line in feedKinds.
type feedKind interface {
	id() control.FeedKind
	// offers returns the kind's rows on the "Add feed" page, which may be none for this account.
	offers(u *ui, a control.Account) []feedOffer
	// title names a feed on its page and in the account's details.
	title(f control.Feed) string
	// sections returns the feed's page, but for the buttons at its end.
	sections(s *feedScreen) []object
	delivery() feedDelivery
}

// feedKinds is in the order in which they are offered.
func feedKinds() []feedKind {
	return []feedKind{
		overlayFeed{},
		pageFeed{},
		heartRateFileFeed{},
		tokenFileFeed{},
		tokenAddressFeed{},
		commandFeed{},
	}
}

// kindOf takes a kind that this window does not know for a token file.
func kindOf(f control.Feed) feedKind {
	for _, kind := range feedKinds() {
		if kind.id() == f.Kind {
			return kind
		}
	}
	return tokenFileFeed{}
}

// feedOffer is one row on the "Add feed" page.
type feedOffer struct {
	title, text string
	choose      func()
}

// feedDelivery is what follows from the way that a feed reaches the other program.
type feedDelivery struct {
	// copyLabel is on the button that copies the feed's address or path, and copied confirms that.
	copyLabel, copied string
	lastUsed          func(date string) string
	// hasKey is set if the feed's address holds a key that can be replaced.
	hasKey bool
}

func byAddress() feedDelivery {
	return feedDelivery{
		copyLabel: words.T("Copy address"),
		copied:    words.T("Address copied."),
		lastUsed:  func(date string) string { return words.T("Last used: {{.Date}}", words.With{"Date": date}) },
		hasKey:    true,
	}
}

func byFile() feedDelivery {
	return feedDelivery{
		copyLabel: words.T("Copy path"),
		copied:    words.T("Path copied."),
		lastUsed: func(date string) string {
			return words.T("Updated: {{.Date}}", words.With{"Date": date})
		},
	}
}
