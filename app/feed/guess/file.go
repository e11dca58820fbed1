package guess

import (
	"slices"
	"strings"
	"unicode"

	"tokentray/app/feed/format"
)

// File is a settings file, with the key that is to take a provider's token.
type File struct {
	Content  []byte
	Text     string
	Keys     []format.Key
	Key      format.Key
	Provider string
	// ProviderName may say more than the id of a provider file does.
	ProviderName string
}

// ownerWords returns the words of a key that say whose it is, such as “twitch”.
func ownerWords(key format.Key) []string {
	return strings.Fields(commonWords().ReplaceAllString(strings.ToLower(key.Path), " "))
}

func (f File) names(key format.Key) bool {
	return strings.Contains(joined(key.Path), joined(f.Provider))
}

// Likeliest returns the one key that stands out for the provider's token, or "".
func (f File) Likeliest() string {
	for _, suits := range []func(format.Key) bool{
		func(key format.Key) bool { return RoleOf(key) == Token && f.names(key) },
		func(key format.Key) bool { return RoleOf(key) == Token && !f.IsAnothers(key) },
		func(key format.Key) bool {
			return RoleOf(key) == Password && (f.names(key) || len(ownerWords(key)) == 0)
		},
		func(key format.Key) bool { return strings.HasSuffix(joined(key.Path), joined(f.Provider)+"key") },
	} {
		found := slices.DeleteFunc(slices.Clone(f.Keys), func(key format.Key) bool { return !suits(key) })
		switch len(found) {
		case 0:
		case 1:
			return found[0].Path
		default:
			return ""
		}
	}
	return ""
}

// Beside finds the key with a role that belongs with the token's: each word that says whose it is
// is in the token's key, or is the provider's name. The one with most such words wins.
func (f File) Beside(role Role) (found format.Key, ok bool) {
	owner, most := joined(f.Key.Path)+" "+joined(f.Provider), -1
	for _, key := range f.Keys {
		if key.Path == f.Key.Path || RoleOf(key) != role {
			continue
		}
		words := ownerWords(key)
		isAnothers := slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(owner, word) })
		if len(words) > most && !isAnothers {
			found, most = key, len(words)
		}
	}
	return found, most >= 0
}

func (f File) has(role Role) bool {
	_, found := f.Beside(role)
	return found
}

// SignsInItself reports whether the program keeps a refresh token, or a record of its own sign-in, or has an
// application's id and secret and no place for a token.
func (f File) SignsInItself() bool {
	takesOurToken := func(key format.Key) bool { return RoleOf(key) == Token && !f.IsAnothers(key) }
	hasPlace := slices.Contains(f.Keys, f.Key) || slices.ContainsFunc(f.Keys, takesOurToken)
	listsScopes := strings.Contains(strings.ReplaceAll(f.Text, " ", ""), `"scopes":[`)

	keepsRefreshToken := f.has(RefreshToken) || RoleOf(f.Key) == WholeSignIn
	recordsItsSignIn := listsScopes && f.has(User) && !f.has(ClientID)
	hasOnlyAnApp := !hasPlace && f.has(ClientID) && f.has(Secret)
	return keepsRefreshToken || recordsItsSignIn || hasOnlyAnApp
}

// IsForChat reports whether the token seems to be a chat password. prefix is what will stand before it.
func (f File) IsForChat(prefix string) bool {
	name := joined(f.Key.Path)
	namesChat := strings.Contains(name, "irc") || strings.Contains(name, "tmi") || strings.HasSuffix(name, "oauth")
	return isChatPrefix(prefix) || namesChat || f.has(User) || f.isPassword()
}

// MayLackPrefix reports whether a chat password goes in bare, though the file has a hint of a prefix.
func (f File) MayLackPrefix(prefix string) bool {
	mentions := func(hint string) bool { return strings.Contains(f.Text, hint) }
	hasHint := slices.ContainsFunc([]string{`"oauth:`, "'oauth:", "`oauth:", "=oauth:", "chat:read"}, mentions)
	return prefix == "" && f.IsForChat(prefix) && (f.isPassword() || hasHint)
}

func (f File) isPassword() bool {
	return RoleOf(f.Key) == Password && strings.Contains(joined(f.Key.Path), "pass")
}

func isChatPrefix(prefix string) bool { return strings.HasSuffix(strings.ToLower(prefix), ChatPrefix) }

// NamedScopes returns those of the provider's scopes that the file mentions. A plain word could be anything.
func (f File) NamedScopes(known []string) []string {
	// A list may stand in a sign-in address, or be escaped as Java's properties and PHP's JSON are.
	unescape := strings.NewReplacer("%3a", ":", "%2f", "/", "%20", " ", "%2c", " ", "%2b", " ", `\:`, ":", `\/`, "/")
	endsWord := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(":_-./", r)
	}
	named := map[string]bool{}
	for word := range strings.FieldsFuncSeq(unescape.Replace(strings.ToLower(f.Text)), endsWord) {
		named[strings.Trim(word, ":-./")] = true
	}
	return slices.DeleteFunc(slices.Clone(known), func(scope string) bool {
		isPlainWord := !strings.ContainsAny(scope, ":-")
		return isPlainWord || !named[strings.ToLower(scope)]
	})
}

// HoldsAClientID reports whether the file has one within some value, where no feed can set it.
func (f File) HoldsAClientID() bool {
	text := strings.ToLower(f.Text)
	inHeader := strings.Contains(text, "=client-id=") || strings.Contains(text, "=client-id:")
	inAddress := strings.Contains(strings.ToLower(f.Key.Value), "client_id=")
	return inHeader || inAddress
}
