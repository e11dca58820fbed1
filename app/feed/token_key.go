package feed

import (
	"tokentray/app/feed/format"
	"tokentray/app/feed/guess"
	"tokentray/app/feed/tokenvalue"
	"tokentray/auth/phrase"
)

// heldAt returns each assignment of the key that would be overwritten, but for those that hold our own value.
func heldAt(file guess.File, path, key, ours string) (held []format.Key) {
	if key == "" {
		return nil
	}
	values, _ := format.Values(path, file.Content, key) // The preview tells of a key that cannot be read.
	for _, value := range values {
		if _, token := tokenvalue.Split(value); ours == "" || token != ours && value != ours {
			held = append(held, format.Key{Path: keyAt(file.Keys, key).Path, Value: value})
		}
	}
	return held
}

// refuseGuesswork refuses what no consent makes right. With a chosen prefix, the token's place in the old value is not needed.
func refuseGuesswork(held []format.Key, hasPrefix bool) error {
	for _, key := range held {
		named := phrase.With{"Key": phrase.Printable(key.Path)}
		if tokenvalue.IsReference(key.Value) {
			return phrase.Failure("The value of “{{.Key}}” refers to a variable or another source, so the file was not changed. Choose the file that sets it. If the token belongs here, replace the value with empty quotes.", named)
		}
		if tokenvalue.IsUnclear(key.Value) && !hasPrefix {
			return phrase.Failure("The value of “{{.Key}}” has more than one place for a token, so the file was not changed. Keep only one of them, or give the token a key of its own.", named)
		}
	}
	return nil
}

func occupied(file guess.File, held []format.Key, by guess.Role) phrase.Text {
	for _, key := range held {
		if guess.HoldsMore(key) {
			return phrase.Of("The key “{{.Key}}” contains an address or other settings with no token in them, and all of that would be replaced. Choose the token's key, or first fill it in as the program's guide shows, with any word in place of the token.",
				phrase.With{"Key": phrase.Printable(key.Path)})
		}
		if file.IsOccupied(key, by) {
			return phrase.Of("The key “{{.Key}}” seems to contain a password, another service's token or another setting, which would be replaced. Choose another key, or delete its value first.",
				phrase.With{"Key": phrase.Printable(key.Path)})
		}
	}
	return nil
}

func misfitForClientID(file guess.File, key string) phrase.Text {
	if key == "" || guess.RoleOf(keyAt(file.Keys, key)) < guess.RefreshToken {
		return nil
	}
	return phrase.Of("The key “{{.Key}}” is for a secret or a refresh token, not for a client ID. Choose another key.",
		phrase.With{"Key": phrase.Printable(key)})
}

// misfit says why the key is surely for something else than a token.
func misfit(file guess.File, named phrase.With) phrase.Text {
	switch guess.RoleOf(file.Key) {
	case guess.WholeSignIn:
		return renewsItself()
	case guess.RefreshToken:
		return phrase.Of("The key “{{.Key}}” is for a refresh token, which Tokentray never shares. A program that asks for one refreshes tokens by itself, and needs no feed.", named)
	case guess.Secret:
		return phrase.Of("The key “{{.Key}}” is for a secret, not for a token. Choose the token's key.", named)
	default:
		return nil
	}
}

func doubtOfKey(file guess.File, named phrase.With) phrase.Text {
	switch {
	case guess.RoleOf(file.Key) == guess.ClientID:
		return phrase.Of("The key “{{.Key}}” seems to be for a client ID, not for a token. Choose the token's key.", named)
	case file.IsAnothers(file.Key):
		return phrase.Of("The key “{{.Key}}” seems to be for a service other than {{.Provider}}. Choose another key, or another account.", named)
	}
	return nil
}

// wrongUser says so if the file names someone other than that user. It quotes no login, since it may be on stream.
func wrongUser(file guess.File, login string) phrase.Text {
	key := file.OtherUser(login)
	if key == "" {
		return nil
	}
	return phrase.Of("“{{.Key}}” in this file names a different user. With this account's token, the program acts as this account, or cannot sign in. Use the bot's own account, or change that key.",
		phrase.With{"Key": phrase.Printable(key)})
}

func firstSaid(texts ...phrase.Text) phrase.Text {
	for _, text := range texts {
		if text != nil {
			return text
		}
	}
	return nil
}
