package feed

import (
	"tokentray/app/control"
	"tokentray/app/feed/port"
	"tokentray/auth/phrase"
)

// tokenAddress gives the current token to whoever asks with its key.
type tokenAddress struct {
	passive
	keyed
	CORS bool `json:"cors,omitempty"`
}

func (a *tokenAddress) edit(changes *control.FeedEdit) {
	a.keyed.edit(changes)
	applyChange(&a.CORS, &changes.CORS)
}

func (a *tokenAddress) describe() description {
	return description{
		Feed: control.Feed{CORS: a.CORS, GivesToken: true}, door: port.Door{Route: port.Token, FeedKey: a.FeedKey},
		consent: phrase.Of("This token address was imported, and gives no token until you confirm it. Whoever had the address can then use it again. If it may have leaked, create a new feed key first."),
	}
}
