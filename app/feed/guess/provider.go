package guess

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"tokentray/app/feed/format"
)

var (
	// nameWord finds the words of TWITCH_TOKEN and of twitchToken.
	nameWord   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]+`) })
	loginShape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w.-]+$`) })
)

// NamesProvider reports whether a key has the provider's name. A short name counts only as a word of its own, and
// one of a single letter only in a token's key: DROPBOX_TOKEN is not Box's, nor is window.x X's.
func (f File) NamesProvider() bool {
	const longName = 6
	name := joined(f.Provider)
	return slices.ContainsFunc(f.Keys, func(key format.Key) bool {
		isName := func(word string) bool { return strings.EqualFold(word, name) }
		if len(name) >= longName {
			return f.names(key)
		}
		return slices.ContainsFunc(nameWord().FindAllString(key.Path, -1), isName) && (len(name) > 1 || RoleOf(key) == Token)
	})
}

// JoinsChat reports whether the file looks like an IRC bot's: it has the prefix, or a user and a channel.
func (f File) JoinsChat() bool {
	hasPrefix := func(key format.Key) bool { return strings.HasPrefix(strings.ToLower(key.Value), "oauth:") }
	isChannel := func(key format.Key) bool {
		name := joined(key.Path)
		return strings.Contains(name, "channel") && !strings.HasSuffix(name, "id")
	}
	return slices.ContainsFunc(f.Keys, hasPrefix) || f.IsForChat("") && slices.ContainsFunc(f.Keys, isChannel)
}

// NamesUser reports whether the user beside the token is that login.
func (f File) NamesUser(login string) bool {
	user, _ := f.Beside(User)
	return login != "" && strings.EqualFold(strings.TrimLeft(user.Value, "@#"), login)
}

// OtherUser returns the key beside the token's that has someone else's login, or "". A placeholder is nobody's.
func (f File) OtherUser(login string) string {
	user, _ := f.Beside(User)
	name := strings.TrimLeft(user.Value, "@#")
	isPlaceholder := occupants().placeholder.MatchString(name) || len(ownerWords(format.Key{Path: name})) == 0
	if login == "" || f.NamesUser(login) || isPlaceholder || !loginShape().MatchString(name) {
		return ""
	}
	return user.Path
}
