package page

import (
	"bytes"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"tokentray/app/feed/format"
)

// lazily keeps the compiling out of every command's start.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	// A script before the doctype would put the page into quirks mode.
	prologue    = lazily(`(?is)\A\x{FEFF}?(?:\s|<!--.*?-->|<\?[^>]*>)*(?:<!doctype[^>]*>)?`)
	metaTag     = lazily(`(?i)<meta\s(?:[^>"']|"[^"]*"|'[^']*')*>`)
	contentPart = lazily(`(?i)\scontent\s*=\s*["']`)
	widgetFrame = lazily(`(?i)\b(?:src|data|url)\W{1,5}https?://[\w.]*(?:pulsoid\.net|stromno\.com)/widget/`)
	comment     = lazily(`(?s)<!--.*?-->`)
)

// FramesWidget reports whether the page shows Pulsoid's own widget, whose heart rate never passes through here.
func FramesWidget(html []byte) bool {
	return widgetFrame().MatchString(comment().ReplaceAllString(format.Text(html), ""))
}

// WithScript returns the page with a tag, which is ASCII, before all its own, and the type to send it as.
// The browser then takes it for the same encoding as from disk.
func WithScript(html []byte, tag string) (page []byte, contentType string) {
	orders := map[string]unicode.Endianness{"\xff\xfe": unicode.LittleEndian, "\xfe\xff": unicode.BigEndian}
	if order, isUTF16 := orders[string(html[:min(2, len(html))])]; isUTF16 {
		utf16 := unicode.UTF16(order, unicode.UseBOM)
		text, _ := utf16.NewDecoder().Bytes(html) // It replaces what it cannot read, as a browser does.
		text, _ = WithScript(text, tag)
		page, _ = utf16.NewEncoder().Bytes(text) // UTF-16 holds every character.
		return page, "text/html"
	}
	declaresEncoding := false
	html = metaTag().ReplaceAllFunc(html, func(meta []byte) []byte {
		lower := bytes.ToLower(meta)
		declaresEncoding = declaresEncoding || bytes.Contains(lower, []byte("charset"))
		content := contentPart().FindIndex(meta)
		if content == nil || !bytes.Contains(lower, []byte("content-security-policy")) {
			return meta
		}
		// The script must reach Tokentray. Of two rules with one name, the first counts.
		return slices.Concat(meta[:content[1]], []byte("connect-src * data: blob:; "), meta[content[1]:])
	})
	contentType = "text/html"
	// Browsers guess every encoding for a page from a server, but UTF-8 only for one from disk.
	if !declaresEncoding && utf8.Valid(html) && utf8.RuneCount(html) < len(html) {
		contentType += "; charset=utf-8"
	}
	at := len(prologue().Find(html))
	return slices.Concat(html[:at], []byte(tag), html[at:]), contentType
}
