package auth

import (
	"slices"
	"strings"

	"tokentray/auth/phrase"
)

// What a person is told of each verdict.
const (
	wrongClient     phrase.Pattern = "{{.Provider}} rejected the client ID or secret. Copy both again from your app's page there."
	wrongID         phrase.Pattern = "{{.Provider}} rejected the client ID. Copy it again from your app's page there, with the client secret if the app has one."
	secretExpired   phrase.Pattern = "Your app's client secret at {{.Provider}} has expired. Create a new one on the app's page there, and enter it."
	wantsParameter  phrase.Pattern = "{{.Provider}} wants a parameter that was not sent. Add it under [token_params] or [authorize_params] in its provider file, or update Tokentray, and connect again."
	wantsSecret     phrase.Pattern = "{{.Provider}} needs your app's client secret too. Copy it from the app's page there, and enter it."
	notPublic       phrase.Pattern = "{{.Provider}} asks for a client secret, which this way to connect does not use. In its developer settings, change your app's type to public or desktop, or register an app of that type."
	clientGone      phrase.Pattern = "Your app at {{.Provider}} has been deleted or disabled. Restore it in the developer settings, or register a new one and connect with its client ID."
	wrongFlow       phrase.Pattern = "{{.Provider}} does not let your app connect this way. Check the app's settings there."
	wrongScope      phrase.Pattern = "{{.Provider}} rejected one of the permissions. Choose other permissions."
	wrongRequest    phrase.Pattern = "{{.Provider}} rejected the request as incomplete or invalid. Check your app's settings there."
	wrongRedirect   phrase.Pattern = "Your app at {{.Provider}} has a different redirect URL. Change it to exactly the one that Tokentray shows."
	grantEnded      phrase.Pattern = "{{.Provider}} no longer accepts this sign-in. Reconnect the account."
	mayHaveEnded    phrase.Pattern = "{{.Provider}} rejected the request, and may have signed you out."
	turnedDown      phrase.Pattern = "{{.Provider}} rejected the request."
	tokenTurnedAway phrase.Pattern = "{{.Provider}} rejected the token."
	notAllowed      phrase.Pattern = "Access was denied at {{.Provider}}. Sign in again, and allow access."
	inTrouble       phrase.Pattern = "{{.Provider}} is having problems."
	tookTooLong     phrase.Pattern = "The code expired before it was entered at {{.Provider}}. Start again."
)

// BlamesRequest reports whether an explanation names a fault in the request or the app, and so not in the sign-in.
func BlamesRequest(explanation phrase.Text) bool {
	causes := []phrase.Pattern{wantsParameter, wrongFlow, wrongScope, wrongRequest, wrongRedirect}
	return len(explanation) > 0 && slices.Contains(causes, explanation[0].Pattern)
}

func (c *Client) explain(v verdict, said complaint, secretMissing bool) phrase.Text {
	p := c.Provider
	text := p.inSentence(v.text)
	switch {
	case v.kind == phrase.ClientRefused && c.SelfRegistered:
		text = p.inSentence("{{.Provider}} no longer accepts Tokentray's registration. Reconnect, and Tokentray will register again.")
	case secretMissing:
		return p.wordsForMessage(said, p.inSentence(wantsSecret))
	case v.kind == phrase.Refused && p.forApp: // There is no sign-in to make again.
		text = p.inSentence("{{.Provider}} did not give your app a token. Check the app and its secret in the developer settings, then connect again.")
	case v.text == wrongClient && said.mentions("secret") && said.mentions("expired") && !said.mentions("orexpired"):
		return p.wordsForMessage(said, p.inSentence(secretExpired))
	case v.text == wrongClient && c.Secret == "":
		text = p.inSentence(wrongID)
	case v.text == wrongRequest && said.mentions("redirectur") && said.mentions("match", "registered"):
		text = p.inSentence(wrongRedirect)
	// The standard's own wording lists every fault that there can be.
	case v.text == wrongRequest && said.asksFor("param") && !said.mentions("otherwisemalformed"):
		text = p.inSentence(wantsParameter)
	case v.text == inTrouble, v.text == turnedDown:
		text = text.And(phrase.Of(phrase.TryLater))
	}
	return p.wordsForMessage(said, p.wordsFor(v.code, text))
}

// wordsFor prefers the provider file's own words for an error code.
func (p *Provider) wordsFor(code string, otherwise phrase.Text) phrase.Text {
	if own := p.Errors[code]; own != "" {
		return phrase.Given(own)
	}
	return otherwise
}

// wordsForMessage prefers the provider file's own words for a message, which it names by its first words.
func (p *Provider) wordsForMessage(said complaint, otherwise phrase.Text) phrase.Text {
	longest := ""
	for start := range p.Errors {
		rest, found := strings.CutPrefix(said.description, start)
		if found && (rest == "" || !isWord(rest[:1], "_")) && len(start) > len(longest) {
			longest = start
		}
	}
	return p.wordsFor(longest, otherwise)
}

// inSentence returns a sentence whose one value is the provider's name.
func (p *Provider) inSentence(pattern phrase.Pattern) phrase.Text {
	return phrase.Of(pattern, phrase.With{"Provider": p.Name})
}

// namedFailure is an error of one such sentence.
func (p *Provider) namedFailure(pattern phrase.Pattern) *phrase.Error {
	return phrase.Saying(p.inSentence(pattern))
}

func (p *Provider) namedRefusal(pattern phrase.Pattern) *phrase.Error {
	return refusal(p.inSentence(pattern))
}
