package auth

import (
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"tokentray/auth/phrase"
)

var (
	// assignment matches NAME=value, "name": value and Name: value. Base64 has nothing but = after an =,
	// and the colons inside tokens have no space or quote after them.
	assignment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?s)^\{?\s*([\w$:. -]+?|"[^"]+"|'[^']+')\s*(?:=\s*([^=].*)|:([\s"'].*))$`)
	})
	// label matches a name that no secret starts with by chance.
	label = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i:token|secret|key|password|(^|[_. -]|client|app)id)$|[ "']|^[A-Z]+(_[A-Z]+)+$`)
	})
	// mask matches what a page shows in the place of a secret, or of most of one.
	mask = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`[•●∙·⋅◦○∗…]|\*{4}|^\*+$|^.{0,12}\.{3}.{0,8}$`)
	})
)

// ReadCredential takes a token, a client ID or a secret out of what was copied, such as a line of a settings file.
// It may be empty.
func ReadCredential(pasted string) (string, error) {
	text := strings.TrimSpace(width.Fold.String(strings.Map(dropInvisible, pasted)))
	if parts := assignment().FindStringSubmatch(text); parts != nil && label().MatchString(parts[1]) {
		text = strings.TrimRight(parts[2]+parts[3], ",;} \t\r\n")
		if len(strings.Fields(Clean(strings.ReplaceAll(text, "\n", " ")))) > 1 {
			return "", phrase.Failure("More than one value was pasted. Copy only the one, with nothing before or after it.")
		}
	}
	// A comma or semicolon may be part of a secret, unless it follows the closing quote.
	if bare := strings.TrimRight(text, ",; "); bare != strings.Trim(bare, "\"'`“”") && Clean(bare) != bare {
		text = bare
	}
	switch text = Clean(text); {
	case mask().MatchString(text):
		return "", phrase.Failure("That is a hidden or shortened value. Show it in full on the provider's page, or create a new one, and copy that.")
	case text != "" && !isToken(text):
		return "", phrase.Failure("That has characters that no token, client ID or secret has. Copy it again, with nothing before or after it.")
	}
	return text, nil
}

func dropInvisible(r rune) rune {
	if isInvisible(r) {
		return -1
	}
	return r
}
