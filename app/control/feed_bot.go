package control

import "tokentray/auth/phrase"

// ReadBotFile says what a bot's settings file asks for, before there is an account for it.
var ReadBotFile = Call[BotFileRequest, BotFile]{"read-bot-file"}

// BotFileRequest has the id of a provider if the person has chosen one, and then it needs no path.
type BotFileRequest struct {
	Path     string `json:"path,omitempty"`
	Provider string `json:"provider,omitempty"`
}

// BotFile is what could give a bot its token. It holds none of the file's values.
type BotFile struct {
	// Providers are those that the file points to, or the chosen one.
	Providers []BotProvider `json:"providers,omitempty"`
	// Accounts are those providers' accounts, or all if there is no provider. Those that the file names come first.
	Accounts []BotAccount `json:"accounts,omitempty"`
	// Caution is to be read before any sign-in.
	Caution phrase.Text `json:"caution,omitempty"`
}

// BotProvider is a provider, with the permissions that the file calls for there.
type BotProvider struct {
	ID     string   `json:"id"`
	Name   string   `json:"name"`
	Scopes []string `json:"scopes,omitempty"`
}

// BotAccount is an account that a bot could use.
type BotAccount struct {
	Account
	Login string `json:"login,omitempty"`
	// IsNamed is set if the file has that login, and NamesAnother if it has someone else's.
	IsNamed      bool `json:"is_named,omitempty"`
	NamesAnother bool `json:"names_another,omitempty"`
}
