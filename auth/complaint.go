package auth

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

// complaint is what a reply says is wrong. Either part may be empty.
type complaint struct {
	code, description string
	// loose is set when the code is only a message of one word.
	loose bool
}

// complaint reads the error in whichever dialect it comes.
func (r *reply) complaint() complaint {
	said := r.usualComplaint()
	if code := r.ownErrorCode(); code != "" {
		return complaint{code: code, description: cmp.Or(said.description, said.code)}
	}
	return said
}

// ownErrorCode reads the provider file's error_path. Providers write success there as 0, false or ok.
func (r *reply) ownErrorCode() string {
	if r.errorPath == "" {
		return ""
	}
	code := strings.ToLower(r.doc.Get(r.errorPath).String())
	if code == "0" || code == "false" || code == "ok" {
		return ""
	}
	return code
}

// succeeded reports whether an API did what was asked. Many say that they did not inside an HTTP 200.
func (r *reply) succeeded() bool {
	flaggedFalse := r.field("result").Type == gjson.False || r.field("ok").Type == gjson.False
	onlyErrors := r.field("errors").Get("0").IsObject() && r.doc.Get("data").Type == gjson.Null // GraphQL.
	return r.ok() && !r.webPage && !flaggedFalse && !onlyErrors && r.text("error") == "" && r.ownErrorCode() == ""
}

func (r *reply) usualComplaint() complaint {
	if inner := r.field("error"); inner.IsObject() {
		code := cmp.Or(inner.Get("code").Str, inner.Get("type").Str)
		return complaint{code: strings.ToLower(code), description: inner.Get("message").Str}
	}
	if first := r.field("errors").Get("0"); first.IsObject() {
		var words []string
		for _, name := range []string{"resource", "field", "code", "detail", "message"} {
			words = append(words, strings.Fields(first.Get(name).Str)...)
		}
		return complaint{description: strings.Join(words, " ")}
	}
	code := r.text("error")
	if r.field("error").Type == gjson.True {
		code = r.text("type", "code")
	}
	if number := r.field("error_code"); code == "" && (number.Type == gjson.Number || number.Type == gjson.String) {
		code = number.String()
	}
	description := r.text("error_description", "error_message", "message")
	if !r.ok() || r.webPage {
		description = cmp.Or(description, r.plainText)
	}
	if !isWord(code, "_-.") {
		code, description = "", cmp.Or(description, code)
	}
	if code == "" && isWord(description, "_") && !r.webPage {
		return complaint{code: strings.ToLower(description), loose: true}
	}
	return complaint{code: strings.ToLower(code), description: description}
}

// is reports whether a provider file's entry is this complaint's code, or the whole of its description.
func (c complaint) is(named string) bool {
	return named != "" && (strings.EqualFold(named, c.code) || strings.EqualFold(named, c.description))
}

func (c complaint) mentions(parts ...string) bool {
	words := fold(c.code + " " + c.description)
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(words, part) })
}

// asksFor reports whether it says that the request lacks something of that name.
func (c complaint) asksFor(names ...string) bool {
	return c.mentions(names...) && c.mentions("missing", "required", "mustcontain", "mustinclude", "notprovided")
}

func (c complaint) asksForSecret() bool { return c.asksFor("secret") }

// guessCode returns the standard code that the description suggests, if any.
func (c complaint) guessCode() string {
	has := complaint{description: c.description}.mentions
	switch {
	case c.asksForSecret():
		return "invalid_client"
	case !has("invalid", "expired", "revoked", "incorrect", "notfound"),
		has("temporar", "tryagain", "missing", "malformed", "granttype"):
		return ""
	// The client comes first, because this reading keeps the refresh token.
	case has("clientid", "clientsecret", "invalidclient", "applicationinvalid"):
		return "invalid_client"
	case has("refreshtoken", "invalidgrant", "devicecode", "invalidtoken", "invalidaccesstoken"):
		return "invalid_grant"
	}
	return ""
}

// quote gives the provider's own words in brackets, with no secret in them, or else the status.
func (c complaint) quote(r *reply) phrase.Text {
	said := strings.Trim(redact(c.code+": "+c.description, r.secrets), ": ")
	return phrase.Of(phrase.Quoted, phrase.With{"Said": cmp.Or(said, "HTTP "+strconv.Itoa(r.status))})
}
