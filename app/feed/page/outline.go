package page

import (
	"bytes"
	"encoding/binary"
	"net/url"
	"path"
	"regexp"
	"sync"
	"unicode/utf8"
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
	iconTag     = lazily(`(?i)<link\s[^>]*\brel\s*=\s*["']?[\w -]*icon[^>]*>`)
	hrefPart    = lazily(`(?i)\shref\s*=\s*(?:"([^"?#]{1,255})|'([^'?#]{1,255})|([^\s>?#]{1,255}))`)
	widgetFrame = lazily(`(?i)\b(?:src|data|url)\W{1,5}https?://[\w.]*(?:pulsoid\.net|stromno\.com)/widget/`)
	comment     = lazily(`(?s)<!--.*?-->`)
	folderPath  = lazily(`\A[^"'<>\n]*/`)
)

// outline is all that we need to know of an HTML file, and is small whatever the file's size.
type outline struct {
	// ContentType has the browser take the file for the same encoding as from disk.
	ContentType string
	// FramesWidget is set if the page shows Pulsoid's own widget, whose heart rate never passes through here.
	FramesWidget bool

	encoding textEncoding
	// scriptAt is where our script goes, and policiesAt where each content security policy starts, in characters.
	scriptAt   int
	policiesAt []int
	// icons has the file names of the tab's icons, and folders those that the page links to from its site's root.
	icons, folders map[string]bool
}

// outlineOf overwrites html.
func outlineOf(html []byte) outline {
	o := outline{ContentType: "text/html"}
	html, o.encoding = narrowed(html)
	o.scriptAt = len(prologue().Find(html))
	declaresEncoding := false
	for _, at := range metaTag().FindAllIndex(html, -1) {
		meta := bytes.ToLower(html[at[0]:at[1]])
		declaresEncoding = declaresEncoding || bytes.Contains(meta, []byte("charset"))
		content := contentPart().FindIndex(html[at[0]:at[1]])
		if content != nil && at[0] >= o.scriptAt && bytes.Contains(meta, []byte("content-security-policy")) {
			o.policiesAt = append(o.policiesAt, at[0]+content[1])
		}
	}
	// Browsers guess every encoding for a page from a server, but UTF-8 only for one from disk.
	if !declaresEncoding && utf8.Valid(html) && bytes.ContainsFunc(html, func(r rune) bool { return r >= utf8.RuneSelf }) {
		o.ContentType += "; charset=utf-8"
	}
	o.icons, o.folders = iconsOf(html), foldersOf(html)
	if bytes.Contains(html, []byte("/widget/")) { // The pattern takes seconds over a large page.
		for _, at := range comment().FindAllIndex(html, -1) {
			clear(html[at[0]:at[1]])
		}
		o.FramesWidget = widgetFrame().Match(html)
	}
	return o
}

// narrowed turns UTF-16 into one byte for each unit, with a space for all but ASCII, so that places in it still count.
func narrowed(html []byte) ([]byte, textEncoding) {
	var order interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}
	switch {
	case bytes.HasPrefix(html, []byte("\xff\xfe")):
		order = binary.LittleEndian
	case bytes.HasPrefix(html, []byte("\xfe\xff")):
		order = binary.BigEndian
	default:
		return html, textEncoding{}
	}
	for i := range len(html) / 2 {
		unit := order.Uint16(html[2*i:])
		if unit >= utf8.RuneSelf {
			unit = ' '
		}
		html[i] = byte(unit)
	}
	return html[:len(html)/2], textEncoding{order}
}

// mostLinks bounds what an outline keeps.
const mostLinks = 1000

func iconsOf(html []byte) map[string]bool {
	icons := map[string]bool{}
	for _, tag := range iconTag().FindAll(html, mostLinks) {
		if href := hrefPart().FindSubmatch(tag); href != nil {
			name := path.Base(string(bytes.Join(href[1:], nil)))
			if unescaped, err := url.PathUnescape(name); err == nil {
				name = unescaped
			}
			icons[name] = true
		}
	}
	return icons
}

// foldersOf finds "project/" and "project/assets/" in src="/project/assets/app.js".
func foldersOf(html []byte) map[string]bool {
	const longest = 255
	folders := map[string]bool{}
	for _, start := range []string{`"/`, `'/`, `=/`} {
		_, rest, found := bytes.Cut(html, []byte(start))
		for ; found && len(folders) < mostLinks; _, rest, found = bytes.Cut(rest, []byte(start)) {
			link := folderPath().Find(rest[:min(len(rest), longest)])
			for i, c := range link {
				if c == '/' {
					folders[string(link[:i+1])] = true
				}
			}
		}
	}
	return folders
}
