package feed

import (
	"maps"
	"slices"

	"tokentray/app/control"
	"tokentray/app/feed/guess"
	"tokentray/auth"
)

// ReadBotFile says which of the providers, by id, and which of the accounts suit a bot's settings file.
func (h *Hub) ReadBotFile(
	request control.BotFileRequest, providers map[string]*auth.Provider, accounts []control.Account,
) (bot control.BotFile, err error) {
	var file guess.File
	if request.Path != "" {
		if file, err = readSettings(h.around.Disk, request.Path, ""); err != nil {
			return bot, err
		}
	}
	ids := []string{request.Provider}
	if request.Provider == "" {
		ids = providersOf(file, providers)
	}
	signsInItself := len(ids) == 0 && seenBy(file, "").SignsInItself()
	for _, id := range ids {
		if provider, known := providers[id]; known {
			seen := seenBy(file, id)
			bot.Providers = append(bot.Providers, control.BotProvider{ID: id, Name: provider.Name, Scopes: scopesToAsk(seen, provider)})
			signsInItself = signsInItself || seen.SignsInItself()
		}
	}
	if signsInItself {
		bot.Caution = renewsItself()
	}
	var others []control.BotAccount
	for _, a := range accounts {
		if len(ids) > 0 && !slices.Contains(ids, a.Provider) {
			continue
		}
		details, _ := h.accounts.Details(a.ID) // One that has just gone has no login.
		seen := seenBy(file, a.Provider)
		offer := control.BotAccount{Account: a, Login: details.Login, NamesAnother: seen.OtherUser(details.Login) != ""}
		if offer.IsNamed = seen.NamesUser(details.Login); offer.IsNamed {
			bot.Accounts = append(bot.Accounts, offer)
		} else {
			others = append(others, offer)
		}
	}
	bot.Accounts = append(bot.Accounts, others...)
	return bot, nil
}

// seenBy returns the file with the key that would take the provider's token.
func seenBy(file guess.File, provider string) guess.File {
	file.Provider = provider
	file.Key = keyAt(file.Keys, file.Likeliest())
	return file
}

// providersOf returns the providers that the file points to. If it has a token key for some, it returns only those.
func providersOf(file guess.File, providers map[string]*auth.Provider) []string {
	var named, withKey []string
	for _, id := range slices.Sorted(maps.Keys(providers)) {
		file.Provider = id
		irc := providers[id].IRCScopes
		isOfChat := len(irc) > 0 && (seenBy(file, id).JoinsChat() || slices.Contains(file.NamedScopes(irc), irc[0]))
		if !file.NamesProvider() && !isOfChat {
			continue
		}
		named = append(named, id)
		if file.Likeliest() != "" {
			withKey = append(withKey, id)
		}
	}
	if len(withKey) > 0 {
		return withKey
	}
	return named
}

// scopesToAsk returns what the file names, and what a chat bot needs. It is empty if only the person can tell.
func scopesToAsk(file guess.File, provider *auth.Provider) []string {
	scopes, irc := file.NamedScopes(provider.KnownScopes()), provider.IRCScopes
	if len(irc) == 0 || slices.Contains(scopes, irc[0]) || !file.IsForChat("") && !file.JoinsChat() {
		return scopes
	}
	// A file that names none does not say whether its bot uses IRC, so it gets the provider's whole set for chat bots.
	isForBots := func(purpose auth.Purpose) bool {
		return !slices.ContainsFunc(irc, func(scope string) bool { return !slices.Contains(purpose.Scopes, scope) })
	}
	if i := slices.IndexFunc(provider.Purposes, isForBots); i >= 0 && len(scopes) == 0 {
		return provider.Purposes[i].Scopes
	}
	return append(scopes, irc...)
}
