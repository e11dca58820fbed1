package auth

import (
	"cmp"
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

// Token is what a provider granted.
type Token struct {
	Access, Refresh string
	// A lifetime of zero is unknown.
	Lifetime, RefreshLifetime time.Duration
	// RefreshWait is how long from now the refresh token says that it may not be used.
	RefreshWait time.Duration
	// Date is the time of the reply by the provider's clock, or zero if it gave none.
	Date time.Time
	// Scopes is empty when the provider did not say.
	Scopes []string
	// ScopesBlank is set for a list that is there and empty. By RFC 6749, only one that is left out means “as asked”.
	ScopesBlank bool
	// Overdue is set when the only expiry that the reply gives is in the past.
	Overdue bool
	// Details holds the reply's fields that the provider file asks to keep, by their labels.
	Details map[string]string

	reply gjson.Result
}

func (t Token) secrets() []string { return []string{t.Access, t.Refresh} }

// RefreshOptions holds what only some providers take with a refresh.
type RefreshOptions struct {
	RedirectURI string
	// Scopes narrows the new access token.
	Scopes []string
	// Granted is all that the sign-in was given, for a provider that wants scopes with every refresh.
	Granted []string
}

// Refresh spends old.Refresh. The result's Refresh is the one to keep, also beside an error:
// a reply that is spoilt otherwise may still have replaced it.
func (c *Client) Refresh(ctx context.Context, old Token, options RefreshOptions) (Token, error) {
	params := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {old.Refresh}}
	if c.Provider.RefreshSendsRedirect && options.RedirectURI != "" {
		params.Set("redirect_uri", options.RedirectURI)
	}
	if c.Provider.RefreshSendsScope {
		c.setScopes(params, "scope", options.Granted)
	}
	c.setScopes(params, "scope", options.Scopes)
	token, err := c.requestToken(ctx, params, old.secrets()...)
	for token.Refresh == "" && c.addWhatIsAskedFor(err, params, options) {
		token, err = c.requestToken(ctx, params, old.secrets()...)
	}
	// Where tokens always rotate, the old one is spent even if no new one came, and sending it again counts as theft.
	if err != nil || !c.Provider.RefreshAlwaysRotates {
		token.Refresh = cmp.Or(token.Refresh, old.Refresh)
	}
	return token, err
}

// addWhatIsAskedFor adds a parameter that a refresh was turned down for lacking. Such a refusal spends nothing.
func (c *Client) addWhatIsAskedFor(err error, params url.Values, options RefreshOptions) (added bool) {
	fault := phrase.Explain(err)
	if !fault.TurnedDown() || fault.MayHaveSpent() {
		return false
	}
	scopes := strings.Join(options.Granted, c.Provider.ScopeSeparator)
	known := map[string]string{"redirect_uri": options.RedirectURI, "scope": scopes}
	for name, value := range known {
		word := fold(c.Provider.paramName(name))
		said := complaint{description: fault.Words}
		asked := said.asksFor(word) || fault.Code == "invalid_request" && said.mentions(word)
		if asked && value != "" && !params.Has(name) {
			params.Set(name, value)
			added = true
		}
	}
	return added
}

func (c *Client) setScopes(params url.Values, name string, scopes []string) {
	if len(scopes) > 0 {
		params.Set(name, strings.Join(scopes, c.Provider.ScopeSeparator))
	}
}

// tokenRequest builds a request for tokens, by whichever grant.
func (c *Client) tokenRequest(params url.Values) request {
	p, address := c.Provider, c.Provider.TokenURL
	if params.Get("grant_type") == "refresh_token" {
		address = cmp.Or(p.RefreshURL, address)
	}
	return c.post(submission{
		address: address, style: p.Body, clientAuth: c.clientAuth(),
		params: params, ownParams: p.TokenParams, headers: p.TokenHeaders,
	})
}

func (c *Client) requestToken(ctx context.Context, params url.Values, secrets ...string) (Token, error) {
	req := c.tokenRequest(params)
	req.secrets = append(req.secrets, secrets...)
	r, err := c.send(ctx, req)
	if err != nil {
		return Token{}, err
	}
	return c.readToken(r)
}

// readToken calls a reply a success when it holds a token. No other field can spoil it.
func (c *Client) readToken(r *reply) (Token, error) {
	if !r.ok() {
		return Token{}, c.fault(r, c.Provider.RefusalStatuses...)
	}
	part := c.Provider.tokenPart(r)
	token := Token{Refresh: part.token("refresh_token"), Access: part.token("access_token")}
	token.RefreshWait = r.waitBeforeUse(token.Refresh)
	if token.Access == "" {
		r.secrets = append(r.secrets, token.Refresh)
		return token, c.fault(r)
	}
	token.reply, token.Date = r.doc, r.date()
	token.Lifetime = cmp.Or(part.lifetime(), jwtLifetime(token.Access, r.now()))
	token.Overdue = token.Lifetime == 0 && part.isOverdue(token.Access)
	statedLifetime := readDuration(part.field("refresh_token_expires_in", "refresh_expires_in"))
	token.RefreshLifetime = cmp.Or(statedLifetime, time.Duration(c.Provider.RefreshTokenLifetime))
	token.Scopes = part.scopes()
	token.ScopesBlank = len(token.Scopes) == 0 && part.field("scope", "scopes").Exists()
	token.Details = map[string]string{}
	for path, label := range c.Provider.Keep {
		if text := firstText(r.doc, []string{path}, token); text != "" {
			token.Details[phrase.Printable(label)] = text
		}
	}
	return token, nil
}

// token returns the named token, or nothing if it is corrupt.
func (r *reply) token(name string) string {
	text := r.text(name)
	if !isToken(text) || text == "null" || text == "undefined" {
		return ""
	}
	return text
}

func (r *reply) scopes() []string {
	var names []string
	// Array gives a lone value as a list of one.
	for _, item := range r.field("scope", "scopes").Array() {
		if item.Type == gjson.String {
			names = append(names, item.Str)
		}
	}
	return SplitScopes(strings.Join(names, " "))
}

// PastedToken cleans a personal token and, where the provider can say, checks it and learns its expiry.
func (c *Client) PastedToken(ctx context.Context, pasted string) (Token, error) {
	access, err := ReadCredential(pasted)
	if err != nil {
		return Token{}, err
	}
	token := Token{Access: strings.TrimRight(access, ",;")} // Unlike a secret, no token ends so.
	if token.Access == "" {
		return Token{}, c.Provider.namedFailure("The token is empty. Copy one from {{.Provider}}, and paste it.")
	}
	if strings.Contains(token.Access, " ") {
		return Token{}, c.Provider.namedFailure("That does not look like a token. Copy it again from {{.Provider}}, with nothing before or after it.")
	}
	token.Lifetime = jwtLifetime(token.Access, time.Now())
	if !c.Provider.CanCheck() {
		return token, nil
	}
	checked, err := c.Check(ctx, token)
	if fault := phrase.Explain(err); fault.TurnedDown() {
		fault.Message = c.Provider.inSentence("{{.Provider}} rejected this token. Copy it again, or create a new one.").And(fault.Quote)
	}
	return checked, err
}
