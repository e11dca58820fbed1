package auth

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

const (
	wrongClient   phrase.Pattern = "{{.Provider}} does not accept the client id or secret. Copy both again from its console."
	wrongFlow     phrase.Pattern = "{{.Provider}} does not let this application sign in this way. Check the application's settings in its console."
	wrongScope    phrase.Pattern = "{{.Provider}} does not accept one of the permissions asked for. Choose other permissions."
	wrongRequest  phrase.Pattern = "{{.Provider}} found something missing or wrong in the request. Check the application's settings in its console."
	wrongRedirect phrase.Pattern = "{{.Provider}} has another redirect address on record. Register the exact address that Tokentray shows."
	grantEnded    phrase.Pattern = "{{.Provider}} no longer accepts this sign-in. Sign in again."
	notAllowed    phrase.Pattern = "Access was not allowed at {{.Provider}}. Try again, and choose to allow it."
	inTrouble     phrase.Pattern = "{{.Provider}} is having trouble."
	tookTooLong   phrase.Pattern = "The code ran out before it was entered at {{.Provider}}. Start again."
)

// knownErrors are the codes that mean the same everywhere.
var knownErrors = map[string]struct {
	kind Kind
	text phrase.Pattern
}{
	"invalid_grant":                {Refused, grantEnded},
	"invalid_token":                {Refused, grantEnded},
	"bad_refresh_token":            {Refused, grantEnded},
	"invalid_refresh_token":        {Refused, grantEnded},
	"expired_token":                {Refused, tookTooLong},
	"token_expired":                {Refused, grantEnded},
	"interaction_required":         {Refused, grantEnded},
	"access_denied":                {passing, notAllowed},
	"authorization_declined":       {passing, notAllowed},
	"invalid_client":               {ClientRefused, wrongClient},
	"incorrect_client_credentials": {ClientRefused, wrongClient},
	"unauthorized_client":          {ClientRefused, wrongFlow},
	"server_error":                 {passing, inTrouble},
	"temporarily_unavailable":      {passing, inTrouble},
	"invalid_scope":                {passing, wrongScope},
	"invalid_request":              {passing, wrongRequest},
	"redirect_uri_mismatch":        {passing, wrongRedirect},
}

// inSentence returns a sentence whose one value is the provider's name.
func (p *Provider) inSentence(pattern phrase.Pattern) phrase.Text {
	return phrase.Of(pattern, phrase.With{"Provider": p.Name})
}

// namedFailure is an error of one such sentence.
func (p *Provider) namedFailure(kind Kind, pattern phrase.Pattern) *Error {
	return &Error{Kind: kind, Message: p.inSentence(pattern)}
}

// wordsFor prefers the provider file's own words for an error code.
func (p *Provider) wordsFor(code string, otherwise phrase.Text) phrase.Text {
	if own := p.Errors[code]; own != "" {
		return phrase.Given(own)
	}
	return otherwise
}

// complaint returns the reply's error code and description, in whichever dialect they come.
func (r *reply) complaint() (code, description string) {
	if inner := r.field("error"); inner.IsObject() {
		return cmp.Or(inner.Get("code").Str, inner.Get("type").Str), inner.Get("message").Str
	}
	if first := r.field("errors").Get("0"); first.IsObject() {
		return "", strings.TrimSpace(strings.Join([]string{first.Get("field").Str, first.Get("code").Str, first.Get("detail").Str}, " "))
	}
	code = r.text("error")
	if number := r.field("error_code"); code == "" && (number.Type == gjson.Number || number.Type == gjson.String) {
		code = number.String()
	}
	description = r.text("error_description", "error_message", "message")
	if !isWord(code, "_-.") {
		code, description = "", cmp.Or(description, code)
	}
	if code == "" && isWord(description, "_") {
		code, description = description, ""
	}
	return strings.ToLower(code), description
}

// codeFromWords gives a standard code to an error that has only a description.
func codeFromWords(description string) string {
	words := fold(description)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(words, part) })
	}
	switch {
	case !has("invalid", "expired", "revoked", "incorrect", "notfound"), has("temporar", "tryagain", "missing", "malformed"):
		return ""
	case has("clientid", "clientsecret", "invalidclient"): // First, because this reading keeps the refresh token.
		return "invalid_client"
	case has("refreshtoken", "invalidgrant", "devicecode", "invalidtoken", "invalidaccesstoken"):
		return "invalid_grant"
	}
	return ""
}

// fault explains a reply that did not give what was asked for. Only a definite refusal is other than passing.
func (c *Client) fault(r *reply) *Error {
	p, later := c.Provider, phrase.Of(tryLater)
	values := phrase.With{"Provider": p.Name, "Status": strconv.Itoa(r.status)}
	fault := failure(passing, "{{.Provider}} sent a reply that could not be used (HTTP {{.Status}}).", values).and(later)
	fault.RetryAfter = r.retryAfter()
	code, description := r.complaint()
	switch {
	case r.status == http.StatusTooManyRequests:
		fault.Message = p.wordsFor(code, p.inSentence("{{.Provider}} is limiting requests for now.")).And(later)
		fault.code = "slow_down"
	case r.status >= 500 || r.status == http.StatusRequestTimeout:
		fault.Message = phrase.Of("{{.Provider}} is having trouble (HTTP {{.Status}}).", values).And(later)
		fault.ReplyLost = true
	case r.status >= 300 && r.status < 400:
		fault.Message = p.inSentence("The request to {{.Provider}} was redirected to a place that may not have its secrets. If this network has a login page, open it in the browser.")
	case r.webPage:
		fault.Message = p.inSentence("A web page answered in place of {{.Provider}}. If this network has a login page, open it in the browser.")
	case code == "" && description == "":
		fault.ReplyLost = r.ok()
	default:
		c.explain(fault, code, description, r.secrets)
	}
	return fault
}

func (c *Client) explain(fault *Error, code, description string, secrets []string) {
	p := c.Provider
	fault.code = code
	fault.Message = p.inSentence("{{.Provider}} turned the request down. Check the application's settings in its console, or try again later.")
	if _, standard := knownErrors[code]; (!standard || code == "invalid_request") && p.Errors[code] == "" {
		fault.code = cmp.Or(codeFromWords(description), code)
	}
	if known, found := knownErrors[fault.code]; found {
		if fault.Kind, fault.Message = known.kind, p.inSentence(known.text); known.text == inTrouble {
			fault.Message = fault.Message.And(phrase.Of(tryLater))
		}
	}
	if slices.Contains(p.Refusals, code) {
		fault.Kind, fault.Message = Refused, p.inSentence(grantEnded)
	}
	said := strings.Trim(redact(code+": "+description, secrets), ": ")
	fault.Message = p.wordsFor(fault.code, fault.Message).And(phrase.Of("({{.Said}})", phrase.With{"Said": said}))
}
