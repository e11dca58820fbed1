package auth

import (
	"encoding/base64"
	"net/url"
	"strings"

	"tokentray/auth/phrase"
)

// explainErrorPage reads a pasted address at which the provider kept the browser, and returns nil for any other.
func (c *Client) explainErrorPage(page string, query url.Values) *phrase.Error {
	p := c.Provider
	if query.Get("code") != "" || query.Get("error") != "" {
		return nil
	}
	code, isError := "", strings.Contains(strings.ToLower(page), "/error")
	for name := range query {
		if strings.Contains(strings.ToLower(name), "error") {
			isError = true
			if packed := packedCode(query.Get(name)); packed != "" {
				code = packed
			}
		}
	}
	if !isError {
		return nil
	}
	why := p.inSentence("That is the address of an error page at {{.Provider}}.").And(p.wordsFor("access_denied", phrase.Of("Follow the advice on that page.")))
	if code != "" {
		why = c.callbackFault(url.Values{"error": {code}}).WhileRetrying()
	}
	return phrase.Saying(why.And(phrase.Of(stillWaiting)))
}

// packedCode reads an error code as Google packs it: the first string of a protocol buffer, in base64.
func packedCode(value string) string {
	const firstString = '\n'
	// An address is often cut short, and the start is all that is needed.
	data, _ := base64.RawURLEncoding.DecodeString(strings.NewReplacer("+", "-", " ", "-", "/", "_", "=", "").Replace(value))
	if len(data) < 2 || data[0] != firstString || len(data) < 2+int(data[1]) {
		return ""
	}
	if code := string(data[2:][:data[1]]); isWord(code, "_") {
		return code
	}
	return ""
}
