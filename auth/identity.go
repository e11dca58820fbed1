package auth

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// Identify returns whose token this is. Either value is empty when the provider does not say:
// a sign-in never fails for want of a name.
func (c *Client) Identify(ctx context.Context, token Token) (name, email string) {
	who := c.Provider.Identity
	var sources []gjson.Result
	ask := func(api apiCall) {
		if api.URL == "" {
			return
		}
		if r, err := c.call(ctx, api, token); err == nil && r.ok() {
			sources = append(sources, r.doc)
		}
	}
	if ask(who.apiCall); len(sources) == 0 {
		ask(c.Provider.Validate.apiCall)
	}
	sources = append(sources, token.reply, jwtClaims(token.reply.Get("id_token").Str), jwtClaims(token.Access))
	if len(who.Name) == 0 {
		who.Name = []string{"name", "preferred_username", "email", "sub"}
	}
	if len(who.Email) == 0 {
		who.Email = []string{"email"}
	}
	for _, doc := range sources {
		name = cmp.Or(name, firstText(doc, who.Name, token))
		email = cmp.Or(email, firstText(doc, who.Email, token))
	}
	return name, email
}

// firstText returns the text at the first path that has some. A list is joined with spaces.
func firstText(doc gjson.Result, paths []string, token Token) string {
	for _, path := range paths {
		var words []string
		for _, item := range doc.Get(path).Array() {
			if item.Type == gjson.String || item.Type == gjson.Number {
				words = append(words, item.String())
			}
		}
		text := strings.Join(words, " ")
		holdsToken := slices.ContainsFunc(token.secrets(), func(s string) bool { return len(s) > 3 && strings.Contains(text, s) })
		if text = Printable(text); text != "" && !holdsToken {
			return text
		}
	}
	return ""
}

// Check asks whether the provider still accepts the access token,
// and returns the token with the lifetime and scopes that the provider reports.
func (c *Client) Check(ctx context.Context, token Token) (Token, error) {
	api := c.Provider.Validate.apiCall
	if api.URL == "" {
		api = c.Provider.Identity.apiCall
	}
	r, err := c.call(ctx, api, token)
	if err != nil {
		return Token{}, err
	}
	if r.status == http.StatusUnauthorized && !r.webPage || r.ok() && r.field("active").Type == gjson.False && api.URL == c.Provider.Validate.URL {
		return Token{}, c.Provider.namedFailure(Refused, grantEnded)
	}
	if !r.ok() || !r.doc.Exists() || r.field("result").Type == gjson.False || r.text("error") != "" {
		return Token{}, c.fault(r)
	}
	if c.Provider.Validate.URL != "" {
		token.Lifetime, token.Scopes = r.lifetime(), r.scopes()
	}
	return token, nil
}
