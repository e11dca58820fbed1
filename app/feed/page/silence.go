package page

// This file looks for the reason why a page has not asked for a heart rate.

import (
	"bytes"
	"io"
	"path"
	"slices"
	"strings"
)

// tokenName leaves out names such as twitchToken and cancelToken.
const tokenName = `\b(?:pulsoid\w*|heart\w*|hr|access|api|o?auth|bearer|my|user|default)?_?(?:token|widget_?id)`

var (
	// packageImport is one that only a build tool can follow: of a package by its name, or of a style.
	packageImport = lazily(`(?m)^\s*import\s(?:[\w\s{},*$]+\sfrom\s*)?["'](?:[\w@][^"':]*|[^"']+\.s?css)["']\s*;?\s*$`)
	// unfilledToken is a token's variable with nothing in it, or with words such as YOUR_TOKEN_HERE.
	unfilledToken = lazily("(?i)" + tokenName + "[\"']?\\s*[:=]\\s*(?:null\\b|undefined\\b|false\\b|" +
		"[\"'`](?:[^\"'`\\n]{0,40}(?:your|here|paste|insert|xxx)[^\"'`\\n]{0,40})?[\"'`])|(?:let|var)\\s+" + tokenName + "\\s*;")
)

// IsSource reports whether a file is of a kind that browsers run only once it is built.
func IsSource(name string) bool {
	return slices.Contains([]string{".ts", ".tsx", ".mts", ".vue", ".svelte", ".scss", ".sass"}, extension(name))
}

// IsCode reports whether a file can hold a page's code or settings.
func IsCode(name string) bool {
	return slices.Contains([]string{"text/html", "text/javascript", "application/json"}, ContentType(name))
}

// IsIcon reports whether a request's path is for a tab's icon, or for anything else that only a browser wants.
func (f Folder) IsIcon(file string) bool {
	name := path.Base(file)
	isUsualIcon := strings.Contains(name, "favicon") || strings.HasPrefix(name, "apple-touch-icon")
	return isUsualIcon || path.Ext(name) == ".map" || strings.HasPrefix(file, "/.well-known/") || f.outline().icons[name]
}

// Examine takes the paths of the code that a page has loaded. It returns one that is not built, and the one that is
// likeliest to lack a token: the smallest, since libraries have empty tokens of other kinds.
func (f Folder) Examine(paths []string) (unbuilt, unfilled string) {
	const mostRead = 1 << 20
	smallest, mapsImports := mostRead+1, false
	for _, name := range paths {
		file, _, err := f.Find(name)
		if err != nil {
			continue
		}
		code, _ := io.ReadAll(io.LimitReader(file, mostRead)) // What cannot be read is no evidence.
		file.Close()
		code, _ = narrowed(code)
		mapsImports = mapsImports || bytes.Contains(code, []byte("importmap"))
		if unbuilt == "" && !mapsImports && packageImport().Match(code) {
			unbuilt = name
		}
		if len(code) < smallest && unfilledToken().Match(code) {
			unfilled, smallest = name, len(code)
		}
	}
	return unbuilt, unfilled
}
