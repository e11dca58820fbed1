package auth

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/auth/phrase"
)

const grantingReply = `{"access_token":"A1","refresh_token":"R-first","device_code":"D-code","verification_uri":"https://acme.example/go"}`

// sentRequest is a request with its parameters, wherever they were.
type sentRequest struct {
	*http.Request
	params url.Values
}

// converse takes a client through every request that it makes, and returns them by name.
func converse(t *testing.T, keys string, adjust ...func(*Client)) map[string]sentRequest {
	t.Helper()
	sent := map[string]sentRequest{}
	synctest.Test(t, func(t *testing.T) {
		var all []sentRequest
		c := newClient(t, "revoke_url = \"https://login.acme.example/revoke\"\n"+keys, func(w http.ResponseWriter, r *http.Request) {
			if err := r.ParseForm(); err != nil {
				t.Error(err)
			}
			all = append(all, sentRequest{r, r.Form})
			fmt.Fprint(w, grantingReply)
		})
		for _, change := range adjust {
			change(c)
		}
		page, token := signInByPaste(t, c)
		_, refreshErr := c.Refresh(t.Context(), token, RefreshOptions{Granted: []string{"read", "write"}})
		device, err := c.StartDevice(t.Context(), []string{"read"})
		if err != nil {
			t.Fatal(err)
		}
		_, pollErr := device.Wait(t.Context())
		if err := errors.Join(refreshErr, pollErr, c.Revoke(t.Context(), token)); err != nil {
			t.Fatal(err)
		}
		sent["authorize"] = sentRequest{params: page}
		for i, name := range []string{"exchange", "refresh", "device", "poll", "revoke"} {
			sent[name] = all[i]
		}
	})
	return sent
}

// signInByPaste returns the parameters of the consent page, and the token.
func signInByPaste(t *testing.T, c *Client) (page url.Values, token Token) {
	s, err := c.StartBrowser(BrowserOptions{Scopes: []string{"read"}, RedirectURI: "https://localhost:8765/back"})
	if err != nil || len(s.listeners) > 0 {
		t.Fatalf("got %v, or something listens", err)
	}
	_, query, _ := strings.Cut(s.URL, "?")
	page, _ = url.ParseQuery(query)
	pasteErr := s.Paste(s.RedirectURI + "?code=C-code&state=" + s.state + "#_")
	waitErr := s.Wait(t.Context(), func(granted Token) error {
		token = granted
		return nil
	})
	if err := errors.Join(pasteErr, waitErr); err != nil {
		t.Fatal(err)
	}
	return page, token
}

// wantIn checks that something holds for the named requests, and for no other.
func wantIn(t *testing.T, sent map[string]sentRequest, what string, holds func(sentRequest) bool, names string) {
	t.Helper()
	for name, request := range sent {
		if got := holds(request); got != slices.Contains(strings.Fields(names), name) {
			t.Errorf("%s in %s: %v, with %v", what, name, got, request.params)
		}
	}
}

func hasValue(name, value string) func(sentRequest) bool {
	return func(r sentRequest) bool { return r.params.Get(name) == value }
}

func hasName(name string) func(sentRequest) bool {
	return func(r sentRequest) bool { return r.params.Has(name) }
}

func hasHeader(name, value string) func(sentRequest) bool {
	return func(r sentRequest) bool { return r.Request != nil && r.Header.Get(name) == value }
}

func TestEachKeyReachesTheRequestsThatItShouldAndNoOther(t *testing.T) {
	sent := converse(t, `refresh_url = "https://renew.acme.example/token"
refresh_sends_scope = true
[token_params]
action = "request"
app = "{client_id}"
[token_headers]
X-Key = "key-{client_id}"
[revoke_headers]
X-Version = "7"
[rename]
client_id = "client_key"
scope = "user_scope"
`)
	const tokenRequests = "exchange refresh poll"
	wantIn(t, sent, "refresh_url", func(r sentRequest) bool { return r.Request != nil && r.Host == "renew.acme.example" }, "refresh")
	wantIn(t, sent, "a token parameter", hasValue("action", "request"), tokenRequests)
	wantIn(t, sent, "the client's id in one", hasValue("app", "id"), tokenRequests)
	wantIn(t, sent, "a token header", hasHeader("X-Key", "key-id"), tokenRequests)
	wantIn(t, sent, "a revocation header", hasHeader("X-Version", "7"), "revoke")
	wantIn(t, sent, "the new name", hasValue("client_key", "id"), "authorize device revoke "+tokenRequests)
	wantIn(t, sent, "the old name", hasName("client_id"), "")
	wantIn(t, sent, "the scopes", hasName("user_scope"), "authorize device refresh")
	wantIn(t, sent, "all that was granted", hasValue("user_scope", "read write"), "refresh")
}

func TestScopesCanGoWithTheCode(t *testing.T) {
	wantIn(t, converse(t, ""), "scope", hasValue("scope", "read"), "authorize device")
	wantIn(t, converse(t, "exchange_sends_scope = true"), "scope", hasValue("scope", "read"), "authorize device exchange")
}

func TestOneFlowsTokensCanBeKeptFromRevocation(t *testing.T) {
	c := newClient(t, `revoke_url = "https://login.acme.example/revoke"
[[flows]]
kind = "paste"
skip_revoke = true
[[flows]]
kind = "browser"
`, nil)
	provider := c.Provider
	for _, flow := range []string{FlowPaste, FlowBrowser} {
		c.Provider = provider.ForFlow(flow)
		if c.CanRevoke() != (flow == FlowBrowser) {
			t.Errorf("a token from the %s flow can be revoked: %v", flow, c.CanRevoke())
		}
	}
}

func TestTokenParametersCanGoInTheQuery(t *testing.T) {
	inQuery := func(r sentRequest) bool {
		return r.Request != nil && r.URL.Query().Has("client_secret") && r.ContentLength == 0
	}
	wantIn(t, converse(t, `body = "query"`), "the query", inQuery, "exchange refresh poll")
}

func TestBasicAlwaysSendsAnEmptySecret(t *testing.T) {
	noSecret := func(c *Client) { c.Secret = "" }
	basic := hasHeader("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte("id:")))
	wantIn(t, converse(t, `client_auth = "basic-always"`, noSecret), "Basic", basic, "exchange refresh device poll revoke")
	wantIn(t, converse(t, `client_auth = "basic"`, noSecret), "Basic", basic, "")
}

func TestPKCEIsS256UnlessTheFileSaysOtherwise(t *testing.T) {
	for key, method := range map[string]string{"": "S256", "S256": "S256", "hex": "S256", "plain": "plain"} {
		sent := converse(t, fmt.Sprintf("pkce = %q", key))
		verifier, page := sent["exchange"].params.Get("code_verifier"), sent["authorize"].params
		digest := sha256.Sum256([]byte(verifier))
		want, special := map[string]string{"hex": hex.EncodeToString(digest[:]), "plain": verifier}[key]
		if !special {
			want = base64.RawURLEncoding.EncodeToString(digest[:])
		}
		if len(verifier) < 43 || page.Get("code_challenge") != want || page.Get("code_challenge_method") != method {
			t.Errorf("%q: got %v for %q", key, page, verifier)
		}
	}
	sent := converse(t, `pkce = "off"`)
	for _, name := range []string{"code_challenge", "code_challenge_method", "code_verifier"} {
		wantIn(t, sent, name, hasName(name), "")
	}
}

func TestSecretsStayHiddenUnderOtherNames(t *testing.T) {
	const keys = "[rename]\nclient_secret = \"key\"\nrefresh_token = \"again\"\n[token_headers]\nX-Key = \"header-hush\"\n"
	for _, style := range []string{"form", "json", "query"} {
		c := newClient(t, fmt.Sprintf("body = %q\n", style)+keys, func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			w.WriteHeader(http.StatusBadRequest)
			fmt.Fprintf(w, `{"error":"odd","message":%q}`, r.Header.Get("X-Key")+" "+r.URL.RawQuery+string(body))
		})
		c.Secret = "a hush"
		_, err := c.Refresh(t.Context(), Token{Refresh: "old hush"}, RefreshOptions{})
		if err == nil || strings.Contains(err.Error(), "hush") || !strings.Contains(err.Error(), "[hidden]") {
			t.Errorf("%s: got %v", style, err)
		}
	}
}

func TestNestedTokensAreReadWhereTheyAre(t *testing.T) {
	for body, want := range map[string]string{
		`{"access_token":"bot","expires_in":5,"scope":"b","user":{"access_token":"A","refresh_token":"R2","expires_in":60,"scope":"u"}}`: "A R2 1m0s [u]",
		`{"access_token":"bot","refresh_token":"bot","expires_in":5,"user":{"access_token":"A"}}`:                                        "A R1 0s []",
		`{"access_token":"A","refresh_token":"R2","expires_in":60,"user":{"id":"U1"}}`:                                                   "A R2 1m0s []",
	} {
		c := newClient(t, `reply_path = "user"`, answering(200, body))
		token, err := c.Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{})
		if got := fmt.Sprintf("%s %s %v %v", token.Access, token.Refresh, token.Lifetime, token.Scopes); err != nil || got != want {
			t.Errorf("%s: got %s and %v", body, got, err)
		}
	}
}

func TestAnErrorInsideHTTP200IsAnError(t *testing.T) {
	const keys = `error_path = "status"
refusals = ["401"]
revoke_url = "https://acme.example/revoke"
[identity]
url = "https://acme.example/me"
`
	for body, ends := range map[string]bool{
		`{"status":401,"body":{},"error":"Token is bad"}`: true,
		`{"status":401}`:                                   true,
		`{"status":601,"body":{}}`:                         false,
		`{"ok":false,"error":"invalid_refresh_token"}`:     true,
		`{"ok":false,"error":"ratelimited"}`:               false,
		`{"ok":false}`:                                     false,
		`{"errors":[{"message":"Not today"}],"data":null}`: false,
	} {
		c, token := newClient(t, keys, answering(200, body)), Token{Access: "A1", Refresh: "R1"}
		_, refreshErr := c.Refresh(t.Context(), token, RefreshOptions{})
		_, checkErr := c.Check(t.Context(), token)
		for _, err := range []error{refreshErr, checkErr} {
			if fault, failed := errors.AsType[*phrase.Error](err); !failed || fault.Definite() != ends {
				t.Errorf("%s: got %v", body, err)
			}
		}
		if err := c.Revoke(t.Context(), token); (err == nil) != ends {
			t.Errorf("%s: revoking gave %v", body, err)
		}
	}
	for _, body := range []string{`{"status":0}`, `{"status":"OK"}`, `{"errors":[{"message":"No avatar"}],"data":{"me":1}}`} {
		if _, err := newClient(t, keys, answering(200, body)).Check(t.Context(), Token{Access: "A1"}); err != nil {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

func TestAQuestionAboutThePersonCanHaveContent(t *testing.T) {
	for content, label := range map[string]string{`{"query":"{me{name}}"}`: jsonType, "action=get": formType} {
		keys := fmt.Sprintf("[identity]\nurl = \"https://acme.example/me\"\nmethod = \"POST\"\ncontent = %q", content)
		c := newClient(t, keys, func(w http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); string(body) == content && r.Header.Get("Content-Type") == label {
				fmt.Fprint(w, `{"name":"Ada"}`)
			}
		})
		if person, _ := c.Who(t.Context(), Token{Access: "A1"}); person.Name != "Ada" {
			t.Errorf("%s was not sent as %s", content, label)
		}
	}
}

func TestARegistrationCanBeAForm(t *testing.T) {
	const keys = "register_url = \"https://acme.example/apps\"\n[register]\nbody = \"form\"\nscope_param = \"scopes\""
	c := newClient(t, keys, func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, `{"client_id":%q,"client_secret":%q}`, r.PostFormValue("redirect_uris"), r.PostFormValue("scopes"))
	})
	got, err := c.Register(t.Context(), "Tokentray", "http://localhost:1/back", []string{"read", "write"})
	if err != nil || got != (Credentials{ID: "http://localhost:1/back", Secret: "read write"}) {
		t.Errorf("got %+v and %v", got, err)
	}
}

const dialectFile = `name = "Acme"
group = "social"
authorize_url = "https://{server}/authorize"
token_url = "https://{server}/token"
refresh_url = "https://renew.acme.example/{team}/token"
redirect_uri = "https://localhost:8765/callback"
console_url = "https://{server}/apps"
pkce = "hex"
reply_path = "body"
client_auth = "basic-always"

[token_params] # A comment.
action = "{team}"

[token_headers]
"X-Team" = "{team}"

[rename]
client_id = "client_key"

[[variables]]
name = "server"
kind = "server"

[[variables]]
name = "team"
kind = "text"
default = "blue"

[[flows]]
kind = "browser"
steps = ["Open it.", "Paste it."]
step_actions = ["server console", "client_id secret"]

[[flows]]
kind = "paste"
steps = ["Paste it."]
step_actions = ["token"]
header = "X-Token: {token}"
console_url = "https://acme.example/{team}"
`

func TestABadValueIsNamedWithItsLine(t *testing.T) {
	for _, c := range [][3]string{
		{`"social"`, `"fun"`, "Line 2: group cannot be “fun”"},
		{"https://renew", "http://renew", "Line 5: refresh_url is not valid"},
		{"{team}/token", "{tem}/token", "Line 5: refresh_url uses a {variable}"},
		{"localhost:8765", "localhost:0", "Line 6: redirect_uri is not valid"},
		{`"hex"`, `"sha1"`, "Line 8: pkce cannot be “sha1”. Use one of: s256, plain, hex, off."},
		{`"hex"`, "false", "Line 8: The value of pkce is of the wrong kind"},
		{`"body"`, `"$.body"`, "Line 9: reply_path must be names joined by dots"},
		{"reply_path = \"body\"", "error_path = \"a..b\"", "Line 9: error_path must be"},
		{"basic-always", "always", "Line 10: client_auth cannot be"},
		{"pkce = \"hex\"", "revoke_headers = \"X: 1\"", "Line 8: The value of revoke_headers is of the wrong kind"},
		{"pkce = \"hex\"", "revoke_headers = { Host = \"a\" }", "Line 8: revoke_headers.Host is set by Tokentray"},
		{"pkce = \"hex\"", "revoke_headers.X = \"\"", "Line 8: revoke_headers.X needs a value"},
		{"pkce = \"hex\"", "body = \"{team}\"", "Line 8: body cannot be"},
		{"pkce = \"hex\"", "example_json = \"{\"", "Line 8: example_json must be valid JSON"},
		{"action =", "grant_type =", "Line 13: token_params.grant_type is set by Tokentray"},
		{`action = "{team}"`, `action = "{tem}"`, "Line 13: token_params.action uses a {variable}"},
		{`action = "{team}"`, `action = 1`, "Line 13: The value of token_params.action is of the wrong kind"},
		{"X-Team", "X Team", "Line 16: token_headers.X Team has a name that cannot be sent"},
		{`m" = "{team}"`, `m" = "a\nb"`, "Line 16: token_headers.X-Team needs a value of one line"},
		{"client_id =", "clientid =", "Line 19: rename.clientid is not a standard parameter"},
		{"client_key", "", "Line 19: rename.client_id must be a parameter's name"},
		{"client_key", "code", "Line 19: rename.client_id cannot be “code”"},
		{"[rename]", "[register]\nscope_param = \"scopes\"\n[rename]", "Line 19: register.scope_param must be"},
		{"[rename]", "[identity]\ncontent = \"a=b\"\n[rename]", "Line 19: identity.content can only be sent with"},
		{`kind = "text"`, `kind = "word"`, "Line 27: variables.kind cannot be"},
		{`kind = "text"`, `kind = "host"`, "Line 25: variables.suffixes must list"},
		{`"server console", `, "", "Line 33: flows.step_actions must have as many entries as steps has: 2"},
		{`["server console", "client_id secret"]`, `"console"`, "Line 33: The value of flows.step_actions is of the wrong kind"},
		{"console_url = \"https://{server}/apps\"", "", "Line 33: flows.step_actions names the console"},
		{`["token"]`, `["tokn"]`, "Line 38: flows.step_actions cannot be “tokn”"},
		{"X-Token:", "X-Token", "Line 39: flows.header must look like"},
		{"header = \"X-Token: {token}\"", "skip_validate = true", "Line 39: flows.skip_validate leaves nowhere"},
		{`example/{team}"`, `example/{tem}"`, "Line 40: flows.console_url uses a {variable}"},
	} {
		if _, err := ParseProvider([]byte(strings.Replace(dialectFile, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestTheStoredCopyAndVariablesCoverTheDialect(t *testing.T) {
	p, err := ParseProvider([]byte(dialectFile))
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := p.File()
	if again, err := ParseProvider([]byte(stored)); !reflect.DeepEqual(again, p) {
		t.Errorf("the stored copy reads as %+v and %v", again, err)
	}
	if early, other := p.Flows[0].Console(p.Variables, nil), p.Flows[1].Console(p.Variables, nil); early != "" || other != "https://acme.example/blue" {
		t.Errorf("with no server yet, the consoles are %q and %q", early, other)
	}
	for _, server := range []string{"Toot.example", "https://toot.example/@ada/1", "@ada@toot.example", "toot.example/"} {
		r, err := p.Resolve(map[string]string{"server": server, "team": "a b"})
		if err != nil {
			t.Fatal(err)
		}
		got := []string{r.TokenURL, r.RefreshURL, r.Hosts()["refresh_url"], r.TokenParams["action"], r.TokenHeaders["X-Team"], r.Flows[0].ConsoleURL}
		want := []string{"https://toot.example/token", "https://renew.acme.example/a%20b/token", "renew.acme.example", "a b", "a b", "https://toot.example/apps"}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", server, got)
		}
	}
	for _, values := range []map[string]string{{"server": "ada"}, {"server": "two words.example"}, {"server": "toot.example", "team": "é"}} {
		if _, err := p.Resolve(values); err == nil {
			t.Errorf("%v was taken", values)
		}
	}
}

func TestAnHTTPSRedirectNeedsNoPortAndSaysWhatWasMissed(t *testing.T) {
	const address = "https://acme.example/callback"
	if _, err := ChooseRedirect(address); err != nil || !RedirectIsPasted(address) || RedirectIsPasted("http://localhost:1/") {
		t.Errorf("got %v", err)
	}
	synctest.Test(t, func(t *testing.T) {
		s, err := newClient(t, "", nil).StartBrowser(BrowserOptions{RedirectURI: address})
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if err := s.Wait(ctx, nil); err == nil || !strings.Contains(err.Error(), "The sign-in timed out before an address was pasted") {
			t.Errorf("got %v", err)
		}
	})
}
