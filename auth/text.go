package auth

import (
	"encoding/base64"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"tokentray/auth/phrase"
)

// Clean strips what copying adds to an id, secret, token or address:
// spaces, line ends, quotes, invisible characters and a leading "Bearer ".
func Clean(pasted string) string {
	s := strings.Map(func(r rune) rune {
		if isInvisible(r) || r == '\n' || r == '\r' {
			return -1
		}
		return r
	}, pasted)
	for {
		before := s
		s = strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("“”„‘’«»", r) })
		// A lone straight quote may be part of a secret; only a pair is wrapping.
		for _, pair := range []string{`""`, "''", "``", "<>"} {
			if len(s) >= 2 && s[0] == pair[0] && s[len(s)-1] == pair[1] {
				s = s[1 : len(s)-1]
			}
		}
		for _, prefix := range []string{"authorization:", "bearer "} {
			if len(s) > len(prefix) && strings.EqualFold(s[:len(prefix)], prefix) {
				s = s[len(prefix):]
			}
		}
		if s == before {
			return s
		}
	}
}

// SplitScopes reads scopes separated by spaces or commas.
func SplitScopes(list string) (scopes []string) {
	for scope := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		scope = phrase.Printable(Clean(scope))
		if scope != "" && !slices.Contains(scopes, scope) && len(scopes) < 500 {
			scopes = append(scopes, scope)
		}
	}
	return scopes
}

func isInvisible(r rune) bool { return unicode.Is(unicode.Cf, r) }

// isToken reports whether s holds only what RFC 6749 allows in a token.
func isToken(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' })
}

// isWord reports whether s is made of ASCII letters, digits and the extra characters.
func isWord(s, extra string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(extra, r)
	})
}

var longRun = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Za-z0-9_+=%~-]{20,}|[\w.+-]+@[\w.-]+\w`) })

// redact hides the secrets, anything shaped like one, and e-mail addresses in text from a provider: some echo the request.
func redact(text string, secrets []string) string {
	for _, secret := range secrets {
		if len(secret) < 4 {
			continue
		}
		inForm := url.QueryEscape(secret)
		inAddress := strings.ReplaceAll(inForm, "+", "%20")
		for _, spelling := range []string{secret, inForm, inAddress, base64.StdEncoding.EncodeToString([]byte(secret))} {
			text = strings.ReplaceAll(text, spelling, "[hidden]")
		}
	}
	return phrase.Printable(longRun().ReplaceAllStringFunc(text, func(run string) string {
		if strings.ContainsAny(run, "0123456789@") {
			return "[hidden]"
		}
		return run
	}))
}
