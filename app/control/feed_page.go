package control

import (
	"path"
	"strings"

	"tokentray/auth/phrase"
)

// CheckPage takes the whole path of an HTML file. It refuses one that cannot be a [FeedPage], and gives any warning.
var CheckPage = Call[string, phrase.Text]{"check-page"}

// IsHTML goes by a file's name.
func IsHTML(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return extension == ".html" || extension == ".htm"
}

// The size of a page that was given none, which is OBS's own default.
const DefaultPageWidth, DefaultPageHeight = 800, 600

// The inputs of a page that a [phrase.Error] can point at.
const (
	FieldQuery = "query"
	FieldSize  = "size"
)

// Page is how a [FeedPage] is shown.
type Page struct {
	// Query is the address that the page was used with. Only its parameters are kept, with a stand-in for each token.
	// [Feed.Summary] leaves it out.
	Query  string `json:"query,omitempty"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	// AlwaysShown keeps the page up while there is no reading.
	AlwaysShown bool `json:"always_shown,omitempty"`
}
