package standin

import "slices"

const standardReply = `{"access_token":"ACCESS","refresh_token":"REFRESH","token_type":"Bearer","expires_in":LIFE,"scope":"SCOPE"}`

// dialect is one provider's way of speaking. Addresses are a host and a path.
// In a reply, ACCESS, REFRESH, LIFE, SCOPE and NAME take their values.
type dialect struct {
	// preset is the id of the preset that is tested against this dialect, and expect what that test should see.
	preset string
	expect Expectation

	authorize, token, device string
	// refresh is the address for refreshes, where token takes none.
	refresh string
	// json and query say that a token request's parameters come that way, and not as a form.
	json, query bool
	// client is how a token request authenticates: "body", "basic", "public" (no secret), "either" (any of those),
	// or "basic-always" (Basic, with the secret or with none).
	client string
	// app is the same for the client credentials grant, where there is one. That takes scopes only if appScope is set, and then needs them.
	app      string
	appScope bool
	// anyClient is set where a program chooses its own client id.
	anyClient bool
	// names gives the provider's own name for a standard parameter, which it then refuses under the standard one.
	names map[string]string
	// pkce is "plain", "hex", "off" (refused), or empty for S256.
	pkce      string
	separator string
	// asks lists further parameters that the consent page needs, and mayAsk those that it allows.
	// In such a table, an empty value stands for any.
	asks   map[string]string
	mayAsk []string
	// chooser is the NAME=VALUE that has the consent page ask who is signing in.
	chooser string
	// tokenAsks and tokenHeaders are needed in each token request.
	tokenAsks, tokenHeaders map[string]string
	// loopback is the only host that a redirect may have, where there is such a rule.
	loopback  string
	httpsOnly bool
	// deviceScope names the scopes in the device flow, where they go with each poll too. userCode is what it shows.
	deviceScope, userCode string

	// refreshScope is the scope without which no refresh token is given.
	refreshScope string

	redirectOnRefresh, scopeOnRefresh bool
	keepsRefresh, killsOnRefresh      bool
	lifetime                          int
	// deviceReply and refreshReply default to reply, and that to standardReply.
	reply, deviceReply, refreshReply string
	// The standard errors apply where these are empty. deadToken is an API's answer, and defaults to a bare 401.
	badClient, badCode, badRefresh, pending, denied, deadToken answer
	// deadHeaders come with deadToken.
	deadHeaders map[string]string

	who []api
	// personalHeader is the whole header that carries a personal token, up to the token, if it is not the api's own.
	personalHeader string
	revoke         revocation
	register       registration
	// extra adds routes for what none of the above can describe.
	extra func(*World)
}

// api is a request with the access token.
type api struct {
	method, address string
	// header goes before the token in Authorization, and defaults to "Bearer ". also names one more that must be there.
	header, also string
	// body is text that the request's body must hold.
	body, reply string
	// scope lists the scopes that a token from a sign-in needs.
	scope string
	// personalReply answers a personal token, if that differs.
	personalReply string
	// noPersonal is set where personal tokens are turned away.
	noPersonal bool
}

type revocation struct {
	method, address string
	// params is where the parameters are: "form", "json", "query", or "bearer" for none.
	params string
	// client is as in a dialect, or "id" or "none". field is the token's parameter, if that is not "token".
	client, field string
	// token is the kind that it takes, "access" or "refresh", or empty for either.
	token   string
	headers map[string]string
	reply   string
}

// registration is where a client registers itself: by RFC 7591, unless formScope is set.
type registration struct {
	address string
	// formScope is the name of the scopes in a registration that is a form.
	formScope string
	// secret is set where the client is given one.
	secret bool
	// noDevice is set where the device grant cannot be asked for.
	noDevice bool
}

// Expectation is what a preset should be able to do at its stand-in. Each list holds kinds of flow.
type Expectation struct {
	// Values fill the preset's variables.
	Values map[string]string
	// Nameless is set where the provider does not say whose a token is.
	Nameless bool
	// NoRefresh lists the flows that give no refresh token, besides pasting.
	NoRefresh []string
	// NoRevocation lists the flows whose tokens cannot be revoked, though others can.
	NoRevocation []string
	// VagueRefusal is set where the documentation gives no sure sign of a dead refresh token.
	VagueRefusal bool
	// VagueCheck is set where it gives none of a dead access token, so that only a refresh may end the sign-in.
	VagueCheck bool
	// NoSecret is set where the person's application has no secret, though others may.
	NoSecret bool

	// Validates is set where an application's token can be checked too.
	Validates bool

	checks, revokes, ready bool
}

// Checks reports whether the provider can be asked about a flow's token.
func (e Expectation) Checks(flow string) bool { return e.checks && (flow != "app" || e.Validates) }

// Ready reports whether a person can sign in without registering an application.
func (e Expectation) Ready() bool { return e.ready }

// Refreshes reports whether a flow's token can be renewed.
func (e Expectation) Refreshes(flow string) bool {
	return flow != "paste" && !slices.Contains(e.NoRefresh, flow)
}

// Revokes reports whether a flow's tokens can be revoked.
func (e Expectation) Revokes(flow string) bool {
	return e.revokes && !slices.Contains(e.NoRevocation, flow)
}

// Expect returns the expectation for a preset, if it has a stand-in.
func Expect(preset string) (Expectation, bool) {
	for _, d := range dialects() {
		if d.preset == preset {
			e := d.expect
			e.checks, e.revokes = len(d.who) > 0, d.revoke.address != ""
			e.ready = d.anyClient || d.register.address != ""
			return e, true
		}
	}
	return Expectation{}, false
}

// dialects lists every stand-in. New ones are added through [moreDialects].
func dialects() []dialect {
	return slices.Concat(coreDialects(), cronofyDialects(), streamingDialects(), workDialects(), todoistDialects(), moreDialects())
}
