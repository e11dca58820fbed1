package auth

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

// Person is whose token it is. A value is empty when the provider does not say.
type Person struct {
	Name, Email string
	// ID stays the same when the person changes their name or their Login.
	ID, Login string
	// ClientID is the application that the token was issued to.
	ClientID string
}

// Who asks the provider whose token this is, and else reads what it can from the token.
// Beside an error, the person holds what could be learnt all the same: a sign-in never fails for want of a name.
func (c *Client) Who(ctx context.Context, token Token) (Person, error) {
	if c.Provider.forApp {
		return Person{}, nil
	}
	profile, validation, err := c.askWho(ctx, token)
	find := func(docs []gjson.Result, paths []string, usual ...string) (text string) {
		if len(paths) == 0 {
			paths = usual
		}
		for _, doc := range docs {
			text = cmp.Or(text, firstText(doc, paths, token))
		}
		return text
	}
	stated := []gjson.Result{profile, validation, token.reply, jwtClaims(token.reply.Get("id_token").Str)}
	// An access token's claims are meant for the API, and its subject need not be the id that the others give.
	all, paths := append(stated, jwtClaims(token.Access)), c.Provider.Identity
	return Person{
		Name:     find(all, paths.Name, "name", "preferred_username", "email", "sub"),
		Email:    find(all, paths.Email, "email"),
		ID:       find(stated, paths.ID, "sub"),
		Login:    find(stated, paths.Login, "preferred_username"),
		ClientID: firstText(validation, c.Provider.Validate.ClientID, token),
	}, err
}

// askWho asks the validation address, which often names the person too, and the identity address.
func (c *Client) askWho(ctx context.Context, token Token) (profile, validation gjson.Result, err error) {
	p, asker := c.Provider, *c
	if p.Validate.URL != "" {
		var r *reply
		if r, err = c.ask(ctx, p.Validate.apiCall, token); err == nil {
			validation = r.doc
		}
	}
	if p.Identity.URL == "" {
		return profile, validation, err
	}
	// A pasted token comes without its client id, which the identity address may want.
	asker.ID = cmp.Or(c.ID, firstText(validation, p.Validate.ClientID, token))
	r, profileErr := asker.ask(ctx, p.Identity.apiCall, token)
	switch {
	case profileErr == nil:
		return r.doc, validation, nil
	case p.Validate.URL == "":
		err = profileErr
	case err == nil:
		fault := p.namedFailure("The token works, but Tokentray could not get your name from {{.Provider}}.")
		if quote := phrase.Explain(profileErr).Quote; quote != nil {
			err = fault.And(quote) // Its own sentence would say that the token was rejected.
		} else {
			err = fault.Because(profileErr)
		}
	}
	return profile, validation, err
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
		isInText := func(secret string) bool { return len(secret) > 3 && strings.Contains(text, secret) }
		holdsToken := slices.ContainsFunc(token.secrets(), isInText)
		text = phrase.Printable(text)
		if text != "" && !holdsToken {
			return text
		}
	}
	return ""
}

// Check asks whether the provider still accepts the access token,
// and returns the token with the lifetime and scopes that the provider reports.
// [phrase.Error.TurnedDown] tells a token that was turned away from a question that got no answer.
func (c *Client) Check(ctx context.Context, token Token) (Token, error) {
	api := c.Provider.Validate.apiCall
	if api.URL == "" {
		r, err := c.ask(ctx, c.Provider.Identity.apiCall, token)
		if err != nil {
			return Token{}, err
		}
		token.Date = r.date()
		return token, nil
	}
	r, err := c.ask(ctx, api, token)
	if err != nil {
		return Token{}, err
	}
	if fault := c.Provider.faultInSuccess(r); fault != nil {
		return Token{}, fault
	}
	token.Lifetime, token.Scopes, token.Date = r.lifetime(), r.scopes(), r.date()
	return token, nil
}

// ask makes an API request, and returns its reply if that is a success.
func (c *Client) ask(ctx context.Context, api apiCall, token Token) (*reply, error) {
	r, err := c.call(ctx, api, token)
	if err != nil {
		return nil, err
	}
	if !r.succeeded() {
		return nil, c.tokenFault(r, api.RefusalStatuses)
	}
	return r, nil
}
