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
const StandIn = standInStem + "0000"

const standInStem = "00000000-0000-4000-8000-00000000"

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
	escape    = lazily(`%[0-9A-Fa-f]{2}`)
)

// Parameters returns what follows the file's name in a pasted address, from its ? or #, with [StandIn] for whatever
// is plainly a token. It takes the parameters alone too, and its own result.
func Parameters(pasted string) (string, error) {
	text := auth.Clean(pasted)
	switch start := strings.IndexAny(text, "?#"); {
	case isTooLong(text):
		return "", errTooLong()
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
	text = withoutNamedSecrets(chatToken().ReplaceAllString(withStandIns(escaped.String()), "${1}"+StandIn))
	if isTooLong(text) { // A stand-in can be longer than what it stands for.
		return "", errTooLong()
	}
	return text, nil
}

// isTooLong counts an escape as one byte, so that what was taken as it was pasted is taken as it was stored.
func isTooLong(text string) bool {
	const longest = 16 << 10
	return len(text) > 3*longest || len(escape().ReplaceAllString(text, "%")) > longest
}

func errTooLong() error {
	return phrase.Failure("That address is too long. Paste only the one that you used for this overlay.").At(control.FieldQuery)
}

// withStandIns numbers the stand-ins of different tokens, so that a page for several people can be noticed.
func withStandIns(text string) string {
	numbers := map[string]int{}
	return tokenShape().ReplaceAllStringFunc(text, func(token string) string {
		if _, isKnown := numbers[token]; !isKnown {
			numbers[token] = len(numbers)
		}
		return fmt.Sprintf("%s%04d", standInStem, numbers[token])
	})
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
		value := secretValue().FindStringSubmatch(text)
		isStandIn := value != nil && len(value[0]) == len(StandIn) && strings.HasPrefix(text, standInStem)
		if value != nil && !isStandIn {
			kept.WriteString(value[1] + StandIn)
			text = text[len(value[0]):]
		}
	}
}
