package page

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// StandIn takes a token's place. It is a version 4 UUID, as Pulsoid's tokens are, since some pages check.
const StandIn = "00000000-0000-4000-8000-000000000000"

// longValue is longer than a switch's, and ends where an address or a JSON string within the address would end it.
const longValue = `(?:[^&#%]|%2[^236]|%[^2]){6,}`

var (
	// tokenShape is a UUID or a JWT, wherever it stands.
	tokenShape = lazily(`(?i:[0-9a-f]{8}(?:(?:-|%2d)[0-9a-f]{4}){3}(?:-|%2d)[0-9a-f]{12})|eyJ[\w-]+\.eyJ[\w-]+\.[\w-]+`)
	// nameBeforeValue finds a name in the address, in an address within it, or in JSON. It passes over other escapes.
	nameBeforeValue = lazily(`(?i)((?:[\w.+\[\]-]|%5b|%5d|%20)+)(?:=|%3d|%22(?:%20)?(?::|%3a)(?:%20)?%22)|%[0-9a-f]{2}`)
	secretValue     = lazily(`(?i)^(oauth(?::|%3a)|bearer(?:\+|%20))?` + longValue)
	chatToken       = lazily(`(?i)(oauth(?::|%3a))` + longValue)
	// randomKey tells weatherKey=3f9a… from hotKey=ControlLeft.
	randomKey = lazily(`^[\w-]{20,}`)
)

// Parameters returns what follows the file's name in a pasted address, from its ? or #, with [StandIn] for whatever
// is plainly a token. It takes the parameters alone too, and its own result.
func Parameters(pasted string) (string, error) {
	const longest = 16 << 10
	text := auth.Clean(pasted)
	switch start := strings.IndexAny(text, "?#"); {
	case len(text) > longest:
		return "", phrase.Failure("That address is too long. Paste only the one that you used for this overlay.").At(control.FieldQuery)
	case start >= 0 && !strings.Contains(text[:start], "="):
		text = text[start:]
	case text == "" || !strings.Contains(text, "=") && (strings.ContainsAny(text, `/\`) || control.IsHTML(text)):
		return "", nil
	default:
		text = "?" + text
	}
	var escaped strings.Builder
	for _, c := range []byte(text) {
		if c <= ' ' || c > '~' || strings.IndexByte(`"<>`, c) >= 0 {
			fmt.Fprintf(&escaped, "%%%02X", c)
		} else {
			escaped.WriteByte(c)
		}
	}
	text = tokenShape().ReplaceAllString(escaped.String(), StandIn)
	return withoutNamedSecrets(chatToken().ReplaceAllString(text, "${1}"+StandIn)), nil
}

func withoutNamedSecrets(text string) string {
	var kept strings.Builder
	for {
		at := nameBeforeValue().FindStringSubmatchIndex(text)
		if at == nil {
			return kept.String() + text
		}
		var name string
		if at[2] >= 0 {
			name, _ = url.QueryUnescape(text[at[2]:at[3]]) // The pattern lets no broken escape through.
		}
		kept.WriteString(text[:at[1]])
		text = text[at[1]:]
		isRandomKey := slices.Contains(wordsOf(name), "key") && randomKey().MatchString(text)
		if !isRandomKey && !namesSecret(name) {
			continue
		}
		if value := secretValue().FindStringSubmatch(text); value != nil {
			kept.WriteString(value[1] + StandIn)
			text = text[len(value[0]):]
		}
	}
}
