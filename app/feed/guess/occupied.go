package guess

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"tokentray/app/feed/format"
	"tokentray/app/feed/tokenvalue"
)

// shortestToken tells a word such as “old” from a token. A password can be shorter.
const shortestToken = 8

type occupantRules struct{ service, password, key, placeholder, tokenLogin *regexp.Regexp }

var occupants = sync.OnceValue(func() occupantRules {
	return occupantRules{
		// The services whose tokens often share a file with another's. Short names count only at the start.
		service: regexp.MustCompile(`twitch|discord|spotify|google|youtube|pulsoid|hyperate|streamlabs|streamelements|` +
			`github|gitlab|slack|telegram|twitter|reddit|patreon|tiktok|facebook|instagram|dropbox|notion|raindrop|resend|` +
			`openai|anthropic|elevenlabs|huggingface|stripe|twilio|sentry|cloudflare|ngrok|` +
			`vercel|netlify|heroku|docker|mapbox|airtable|shopify|paypal|^(kick|aws|npm|hf)`),
		password: regexp.MustCompile(`pass|pwd|pw$|secret|credential`),
		key:      regexp.MustCompile(`apikey|key(id)?\d*$|auth$`),
		// In brackets, or with a telling word and no digit.
		placeholder: regexp.MustCompile(`(?i)^$|^[<\[({].*[>\])}]$|^(none|null)$|^\D*(your|(\b|_)(here|hier|aqu[ií])|paste|insert|` +
			`change.?(me|this)|replace|todo|example|placeholder|token|xxx|\.\.\.|…|\*\*\*|ここ|トークン)\D*$`),
		tokenLogin: regexp.MustCompile(`(?i)://([^/]*(oauth|token)[^/]*)?$`),
	}
})

func (f File) isOwn(word string) bool {
	own := strings.ReplaceAll(joined(f.Provider+f.ProviderName), "google", "googleyoutube")
	return strings.Contains(own, word)
}

// IsAnothers reports whether a key names a well-known service that is not the provider. The innermost name decides.
func (f File) IsAnothers(key format.Key) bool {
	for _, name := range slices.Backward(strings.Split(key.Path, ".")) {
		named := occupants().service.FindAllString(joined(name), -1)
		if f.names(format.Key{Path: name}) || slices.ContainsFunc(named, f.isOwn) {
			return false
		}
		if len(named) > 0 {
			return true
		}
	}
	return false
}

// IsOccupied reports whether the key holds something that its program needs beside what is to go there, which has
// the given role: a password, a name, or another service's token.
// An empty value or a placeholder is nothing.
func (f File) IsOccupied(key format.Key, by Role) bool {
	rules, role := occupants(), RoleOf(key)
	frame, held := tokenvalue.Split(key.Value)
	name := lastName(key)
	isLogin := strings.HasPrefix(frame.After, "@") && !rules.tokenLogin.MatchString(frame.Before)
	switch {
	case rules.placeholder.MatchString(held):
		return false
	case isLogin:
		return true
	case f.IsAnothers(key):
		return role != Token || len(held) >= shortestToken
	case role == by:
		return false
	case role == Token, role == ClientID, role == User, rules.password.MatchString(name):
		return true
	}
	isForeign := func(word string) bool { return !f.isOwn(word) }
	return rules.key.MatchString(name) && !f.names(key) && slices.ContainsFunc(ownerWords(key), isForeign)
}

// HoldsMore reports whether the token would replace a whole address, header or list of settings.
func HoldsMore(key format.Key) bool {
	frame, token := tokenvalue.Split(key.Value)
	name, rest, isPair := strings.Cut(strings.Replace(strings.TrimRight(token, "="), "=", ":", 1), ":")
	isAddressOrHeader := !strings.Contains(name, " ") && (strings.HasPrefix(rest, "//") || strings.Contains(name, "-"))
	isSetting := isPair && rest != "" && !strings.ContainsAny(name, "<[") && (isAddressOrHeader || strings.Contains(token, "="))
	// Under a token's own key, a plain address is a hint of where to get one.
	mayBeHint := RoleOf(key) <= Password && (!strings.HasPrefix(rest, "//") || !strings.Contains(token, "="))
	return strings.HasPrefix(token, "Basic ") || frame == tokenvalue.Frame{} && isSetting && !mayBeHint
}
