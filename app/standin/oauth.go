package standin

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

type grant struct {
	code, challenge, redirect string
	scope                     string
	// confidential is set when the grant was obtained with the secret.
	confidential, viaDevice, revoked bool
	polls                            int
	access, spent                    []string
	refresh                          string
	expires                          time.Time
}

const (
	deviceGrant = "urn:ietf:params:oauth:grant-type:device_code"
	appGrant    = "client_credentials"
)

func (w *World) route(d dialect) {
	w.consentPages = append(w.consentPages, d.authorize)
	w.routes[d.authorize] = func(rw http.ResponseWriter, r *http.Request) { w.authorize(d, rw, r) }
	w.routes[d.token] = func(rw http.ResponseWriter, r *http.Request) { w.token(d, rw, r) }
	w.routes[d.refresh] = w.routes[d.token]
	w.routes[d.device] = func(rw http.ResponseWriter, r *http.Request) { w.startDevice(d, rw, r) }
	w.routes[d.revoke.address] = func(rw http.ResponseWriter, r *http.Request) {
		// Where one address gives tokens and revokes them, the method tells which is meant.
		if d.revoke.address == d.token && r.Method != d.revoke.method {
			w.token(d, rw, r)
			return
		}
		w.revoke(d, rw, r)
	}
	w.routes[d.register.address] = func(rw http.ResponseWriter, r *http.Request) { w.register(d.register, rw, r) }
	for _, call := range d.who {
		w.routes[call.address] = func(rw http.ResponseWriter, r *http.Request) { w.identify(d, call, rw, r) }
	}
	if d.extra != nil {
		d.extra(w)
	}
}

func (w *World) secret(kind string) string {
	w.serial++
	return fmt.Sprintf("%s%s%d%s", Mark, kind, w.serial, strings.Repeat("x", w.behaviour.Padding))
}

func (w *World) knows(d dialect, client string) bool {
	return client == ClientID || d.anyClient && client != "" || slices.Contains(w.registered, client)
}

// consentFault says what is wrong with a request for the consent page, if anything is.
func (d dialect) consentFault(query url.Values, redirect *url.URL) string {
	needed := map[string]string{"response_type": "code", "client_id": "", "redirect_uri": "", "state": ""}
	switch d.pkce {
	case "off":
	case "plain":
		needed["code_challenge"], needed["code_challenge_method"] = "", "plain"
	default:
		needed["code_challenge"], needed["code_challenge_method"] = "", "S256"
	}
	maps.Copy(needed, d.asks)
	allowed := slices.Concat(slices.Collect(maps.Keys(needed)), d.mayAsk, []string{"scope"})
	if name, value, _ := strings.Cut(d.chooser, "="); slices.Contains(strings.Fields(query.Get(name)), value) {
		allowed = append(allowed, name)
		delete(needed, name)
	}
	if slices.Contains(strings.Fields(query.Get("scope")), "openid") {
		allowed = append(allowed, "nonce")
	}
	switch {
	case wrongSeparator(d.separator, query.Get("scope")):
		return "scope"
	case redirect.Hostname() != cmp.Or(d.loopback, redirect.Hostname()), d.httpsOnly && redirect.Scheme != "https":
		return "redirect_uri"
	}
	return cmp.Or(lacking(query.Get, needed), stranger(query, allowed...))
}

// authorize is the consent page, with the person's answer given at once.
func (w *World) authorize(d dialect, rw http.ResponseWriter, r *http.Request) {
	query := d.standardNames(r.URL.Query())
	redirect, err := url.Parse(query.Get("redirect_uri"))
	if err != nil || !w.knows(d, query.Get("client_id")) {
		w.refuse(rw, r, "the client or its redirect address is unknown")
		return
	}
	if fault := d.consentFault(query, redirect); fault != "" {
		w.refuse(rw, r, "a parameter is wrong, missing or unknown: "+fault)
		return
	}
	back := url.Values{"state": {query.Get("state")}, "iss": {"https://" + r.Host}}
	if deny := w.behaviour.Deny; deny != "" {
		back.Set("error", deny)
	} else {
		g := &grant{
			code: w.secret("code"), challenge: query.Get("code_challenge"),
			redirect: query.Get("redirect_uri"), scope: query.Get("scope"),
		}
		w.grants = append(w.grants, g)
		back.Set("code", g.code)
	}
	redirect.RawQuery = back.Encode()
	http.Redirect(rw, r, redirect.String(), http.StatusFound)
}

func (d dialect) tokenStyle() string {
	switch {
	case d.json:
		return "json"
	case d.query:
		return "query"
	}
	return "form"
}

// tokenFault says what is wrong with a token request, if anything is.
func (d dialect) tokenFault(r *http.Request, params url.Values) string {
	needed := map[string]string{"grant_type": ""}
	maps.Copy(needed, d.tokenAsks)
	optional, address := []string{"client_id", "client_secret"}, d.token
	need := func(name string, wanted bool) {
		if wanted {
			needed[name] = ""
		}
	}
	switch params.Get("grant_type") {
	case "authorization_code":
		needed["code"], needed["redirect_uri"] = "", ""
		need("code_verifier", d.pkce != "off")
	case "refresh_token":
		needed["refresh_token"] = ""
		need("redirect_uri", d.redirectOnRefresh)
		need("scope", d.scopeOnRefresh)
		optional, address = append(optional, "scope"), cmp.Or(d.refresh, d.token)
	case appGrant:
		need("scope", d.appScope)
		if d.app == "" || wrongSeparator(d.separator, params.Get("scope")) {
			return "grant_type or scope"
		}
	case deviceGrant:
		needed["device_code"] = ""
		need(d.deviceScope, d.deviceScope != "")
	default:
		return "grant_type"
	}
	if r.Method != http.MethodPost || r.Host+r.URL.Path != address {
		return "the method or the address"
	}
	allowed := slices.AppendSeq(optional, maps.Keys(needed))
	return cmp.Or(lacking(params.Get, needed), lacking(r.Header.Get, d.tokenHeaders), stranger(params, allowed...))
}

func (w *World) token(d dialect, rw http.ResponseWriter, r *http.Request) {
	params, ok := readParams(r, d.tokenStyle())
	params = d.standardNames(params)
	if params.Get("grant_type") == appGrant {
		d.client = d.app
	}
	id, secret, allowed := credentials(r, params, d.client)
	if fault := d.tokenFault(r, params); !ok || !allowed || fault != "" {
		w.refuse(rw, r, "this is not as documented: "+cmp.Or(fault, "the body or the client's authentication"))
		return
	}
	kind := params.Get("grant_type")
	needsSecret := (d.client == "body" || d.client == "basic") && kind != deviceGrant
	switch {
	case !w.knows(d, id) || (needsSecret || secret != "") && secret != w.behaviour.Secret:
		cmp.Or(d.badClient, invalidClient).write(rw)
	case kind == "authorization_code":
		w.redeem(d, params, secret != "").write(rw)
	case kind == appGrant:
		g := &grant{}
		w.grants = append(w.grants, g)
		w.issue(d, g, `{"access_token":"ACCESS","token_type":"bearer","expires_in":LIFE}`, "").write(rw)
	case kind == "refresh_token":
		w.refresh(d, params, secret != "").write(rw)
	default:
		w.poll(d, params).write(rw)
	}
}

var (
	invalidGrant  = answer{400, `{"error":"invalid_grant"}`}
	invalidClient = answer{401, `{"error":"invalid_client"}`}
)

func (w *World) find(wanted func(*grant) bool) *grant {
	if i := slices.IndexFunc(w.grants, func(g *grant) bool { return !g.revoked && wanted(g) }); i >= 0 {
		return w.grants[i]
	}
	return nil
}

func (w *World) grantOfAccess(token string) *grant {
	if token == PersonalToken && !w.personalIssued {
		w.personalIssued = true
		w.grants = append(w.grants, &grant{code: token, access: []string{token}, expires: time.Now().Add(time.Hour)})
	}
	return w.find(func(g *grant) bool { return slices.Contains(g.access, token) && time.Now().Before(g.expires) })
}

// proves reports whether a PKCE verifier goes with a challenge.
func (d dialect) proves(verifier, challenge string) bool {
	digest := sha256.Sum256([]byte(verifier))
	proof := base64.RawURLEncoding.EncodeToString(digest[:])
	switch d.pkce {
	case "off":
		return true
	case "plain":
		proof = verifier
	case "hex":
		proof = hex.EncodeToString(digest[:])
	}
	return len(verifier) >= 43 && proof == challenge
}

func (w *World) redeem(d dialect, params url.Values, confidential bool) answer {
	g := w.find(func(g *grant) bool { return g.code == params.Get("code") && g.access == nil })
	if g == nil || g.redirect != params.Get("redirect_uri") || !d.proves(params.Get("code_verifier"), g.challenge) {
		return cmp.Or(d.badCode, invalidGrant)
	}
	g.confidential = confidential
	return w.issue(d, g, d.reply, g.scope)
}

func (w *World) refresh(d dialect, params url.Values, confidential bool) answer {
	token := params.Get("refresh_token")
	if reused := w.find(func(g *grant) bool { return slices.Contains(g.spent, token) }); reused != nil {
		reused.revoked = true
	}
	g := w.find(func(g *grant) bool { return g.refresh == token })
	switch {
	case g == nil:
		return cmp.Or(d.badRefresh, invalidGrant)
	case g.confidential != confidential:
		return invalidClient
	case !d.covers(g.scope, params.Get("scope")):
		return answer{400, `{"error":"invalid_scope"}`}
	}
	return w.issue(d, g, cmp.Or(d.refreshReply, d.reply), cmp.Or(params.Get("scope"), g.scope))
}

// covers reports whether all the asked scopes were granted.
func (d dialect) covers(granted, asked string) bool {
	separator := cmp.Or(d.separator, " ")
	isNew := func(scope string) bool { return !slices.Contains(strings.Split(granted, separator), scope) }
	return asked == "" || !slices.ContainsFunc(strings.Split(asked, separator), isNew)
}

func (w *World) issue(d dialect, g *grant, reply, scope string) answer {
	if d.killsOnRefresh {
		g.access = nil
		w.dropSockets(g)
	}
	g.access = append(g.access, w.secret("access"))
	if d.covers(g.scope, d.refreshScope) && (g.refresh == "" || !d.keepsRefresh) {
		g.spent, g.refresh = append(g.spent, g.refresh), w.secret("refresh")
	}
	lifetime := cmp.Or(w.behaviour.Lifetime, d.lifetime, 3600)
	g.expires = time.Now().Add(time.Duration(lifetime) * time.Second)
	fill := strings.NewReplacer("ACCESS", g.access[len(g.access)-1], "REFRESH", g.refresh,
		"LIFE", strconv.Itoa(lifetime), "SCOPE", scope, `"NAME"`, w.quotedName())
	return answer{http.StatusOK, fill.Replace(cmp.Or(reply, standardReply))}
}

func (w *World) startDevice(d dialect, rw http.ResponseWriter, r *http.Request) {
	scopeName, code := cmp.Or(d.deviceScope, "scope"), cmp.Or(d.userCode, "WDJB-MJHT")
	params, ok := readParams(r, "form")
	params = d.standardNames(params)
	if !ok || stranger(params, "client_id", scopeName) != "" || wrongSeparator(d.separator, params.Get(scopeName)) {
		w.refuse(rw, r, "a parameter is not as documented")
		return
	}
	if !w.knows(d, params.Get("client_id")) {
		cmp.Or(d.badClient, invalidClient).write(rw)
		return
	}
	g := &grant{code: w.secret("device"), scope: params.Get(scopeName), viaDevice: true}
	w.grants = append(w.grants, g)
	const reply = `{"device_code":%q,"user_code":%q,"verification_uri":"https://%s/activate","expires_in":600,"interval":1}`
	answer{http.StatusOK, fmt.Sprintf(reply, g.code, code, r.Host)}.write(rw)
}

// poll says "pending" once, and then gives the person's answer.
func (w *World) poll(d dialect, params url.Values) answer {
	g := w.find(func(g *grant) bool { return g.viaDevice && g.code == params.Get("device_code") && g.access == nil })
	if g == nil {
		return invalidGrant
	}
	g.polls++
	switch {
	case g.polls == 1 || w.behaviour.DevicePending:
		return cmp.Or(d.pending, answer{400, `{"error":"authorization_pending"}`})
	case w.behaviour.Deny != "":
		return cmp.Or(d.denied, answer{400, `{"error":"access_denied"}`})
	}
	return w.issue(d, g, cmp.Or(d.deviceReply, d.reply), g.scope)
}
