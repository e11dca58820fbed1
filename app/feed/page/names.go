package page

import (
	"slices"
	"strings"
)

var (
	word = lazily(`\p{Lu}?\p{Ll}+|\p{Lu}+\p{Ll}*|[\p{Lo}\p{Lm}]+`)
	// capitals finds where a word follows an abbreviation, as in OBSPass.
	capitals = lazily(`(\p{Lu})(\p{Lu}\p{Ll}{2})`)

	// secretWord takes words that were run together, as in accesstoken, where no ordinary word is spelled so.
	secretWord = lazily(`^(?:pass|passe|pwd?|o?auth|authorization|bearer|jwt|credential|cred)s?$|` +
		`token(?:$|[^i])|secret(?:$|[^aei])|passw[oöd]|passphrase|kennw|contraseñ|senha|парол|パスワード`)
	// secretKey takes all the words together. Other keys are those of keyboards and colours.
	secretKey = lazily(`^key$|(?:api|app|access|auth|client|licen[cs]e|private|stream)key`)
	// A name that starts or ends with these is about something else, as showToken, token_type and battlePass are.
	otherStart = lazily(`^(?:show|hide|has|battle|season|low|high|band)$`)
	otherEnd   = lazily(`^(?:colou?r|type|mode|size|style|label|name|url|through)$`)
)

// wordsOf splits a name at its capitals and at all that is not a letter, and gives the words in lower case.
func wordsOf(name string) []string {
	words := word().FindAllString(capitals().ReplaceAllString(name, "$1 $2"), -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// namesSecret judges by whole words, so that secretKey does and compass does not.
func namesSecret(name string) bool {
	words := wordsOf(name)
	if len(words) == 0 || otherStart().MatchString(words[0]) || otherEnd().MatchString(words[len(words)-1]) {
		return false
	}
	return slices.ContainsFunc(words, secretWord().MatchString) || secretKey().MatchString(strings.Join(words, ""))
}

func namesSecretFile(name string) bool {
	others := []string{"keys", "cookies", "login", "logins", "account", "accounts", "recovery", "codes", "wallet"}
	return namesSecret(name) || slices.ContainsFunc(wordsOf(name), func(w string) bool { return slices.Contains(others, w) })
}
