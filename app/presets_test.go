package app

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/assets"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// presets returns those that stand for a real provider.
func presets(t *testing.T) []control.Provider {
	list := (&catalog.Catalog{Home: t.TempDir(), Now: func() time.Time { return time.Time{} }}).List() // None has ended yet.
	files, _ := assets.Files.ReadDir("providers")
	if len(files) == 0 || len(list.Providers) != len(files) || len(list.Problems) > 0 {
		t.Fatalf("%d files gave %d presets, and the problems %q", len(files), len(list.Providers), list.Problems)
	}
	return slices.DeleteFunc(list.Providers, func(p control.Provider) bool { return p.ID == "demo" })
}

func sampleValues(preset string) map[string]string {
	expect, _ := standin.Expect(preset)
	return expect.Values
}

func TestEveryPresetConnectsRefreshesAndEndsInEachOfItsFlows(t *testing.T) {
	t.Parallel()
	for _, provider := range presets(t) {
		expect, found := standin.Expect(provider.ID)
		if !found {
			t.Errorf("%s has no stand-in", provider.ID)
			continue
		}
		if provider.Ready != expect.Ready() {
			t.Errorf("%s: ready is %v, unlike its stand-in", provider.ID, provider.Ready)
		}
		for _, flow := range provider.Flows {
			request := control.SignInRequest{
				Provider: control.ProviderRef{Name: provider.ID}, Flow: flow.Kind, Values: expect.Values,
				Token: "Bearer " + standin.PersonalToken + "\n",
			}
			run := func(name string, request control.SignInRequest) {
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					presetLife{newRig(t), expect, provider, request}.live()
				})
			}
			if provider.Ready && flow.Kind != auth.FlowPaste {
				run(provider.ID+" "+flow.Kind+" registered", request)
			}
			request.ClientID = standin.ClientID
			if !expect.NoSecret || flow.Kind == auth.FlowApp {
				request.ClientSecret = standin.ClientSecret
			}
			run(provider.ID+" "+flow.Kind, request)
		}
	}
}

// presetLife is one account's life at its stand-in.
type presetLife struct {
	*rig
	expect   standin.Expectation
	provider control.Provider
	request  control.SignInRequest
}

func (l presetLife) live() {
	flow := l.request.Flow
	a := l.signIn(l.request)
	isApp := flow == auth.FlowApp
	if isApp && a.Identity != "" || !isApp && !l.expect.Nameless && a.Identity != "Stand-in account" {
		l.Errorf("the account is called %q", a.Name)
	}
	if a.Refreshable != l.expect.Refreshes(flow) || !l.world.Accepts(l.token(a)) {
		l.Fatalf("got %+v, or its token does not work", a)
	}
	// A document provider's API is its owner's own, and most examples are about a person.
	if example := must(l.rig, control.Details, a.ID).ExampleURL; example == "https://api.example.com/" &&
		l.provider.ID != "workfront-webhooks" && !isApp {
		l.Errorf("the curl command calls %s", example)
	}
	l.restart()
	if a.Refreshable {
		l.refreshTwice(a)
	}
	if err := try(l.rig, control.CheckToken, a.ID); l.expect.Checks(a.Flow) && err != nil ||
		!l.expect.Checks(a.Flow) && phrase.Explain(err).Fault != control.CannotAsk {
		l.Errorf("checking a good token gave %v", err)
	}
	if isApp {
		l.wantError(try(l.rig, control.CopyToken, control.CopyRequest{Account: a.ID, As: control.AsLogin}), "belongs to no user")
		l.world.RevokeAll()
		l.refreshTwice(a) // The application itself is still good.
	} else {
		l.loseAccess(a)
	}
	l.world.RenewPersonalToken()
	l.signIn(control.SignInRequest{Reconnect: a.ID, Token: l.request.Token})

	last, revocable := l.token(a), must(l.rig, control.Details, a.ID).Revocable
	must(l.rig, control.Remove, control.RemoveRequest{Account: a.ID})
	if want := l.expect.Revokes(flow); revocable != want || l.world.Accepts(last) == want {
		l.Errorf("revocable is %v, and the token works after removal: %v", revocable, l.world.Accepts(last))
	}
}

func (l presetLife) signIn(request control.SignInRequest) control.Account {
	l.Helper()
	if auth.RedirectIsPasted(l.provider.RedirectURI) && l.request.Flow == auth.FlowBrowser {
		return l.connectByPaste(request)
	}
	return l.connect(request)
}

// refreshTwice proves with the second refresh that the first one's refresh token was kept.
func (l presetLife) refreshTwice(a control.Account) {
	for range 2 {
		old := l.token(a)
		if err := l.refresh(a); err != nil || l.token(a) == old || !l.world.Accepts(l.token(a)) {
			l.Fatalf("the refresh gave %v, or no new token", err)
		}
	}
}

// loseAccess is the person disconnecting Tokentray at the provider.
func (l presetLife) loseAccess(a control.Account) {
	l.world.RevokeAll()
	noticed := func(what string, err error) {
		certain := !l.expect.VagueRefusal || !a.Refreshable
		if err == nil || certain && phrase.Explain(err).Fault != control.SignInNeeded {
			l.Errorf("%s after the revocation gave %v", what, err)
		}
	}
	if l.expect.VagueCheck && !a.Refreshable {
		if err := try(l.rig, control.CheckToken, a.ID); err == nil || phrase.Explain(err).Fault == control.SignInNeeded {
			l.Errorf("a check that proves nothing gave %v", err)
		}
	} else if l.expect.Checks(a.Flow) {
		noticed("a check", try(l.rig, control.CheckToken, a.ID))
	}
	if a.Refreshable {
		noticed("a refresh", l.refresh(a))
	}
}

// connectByPaste plays a person whose browser ends on an https address that does not load.
func (r *rig) connectByPaste(request control.SignInRequest) control.Account {
	r.Helper()
	started := must(r, control.StartSignIn, request)
	visit, err := http.NewRequestWithContext(r.Context(), http.MethodGet, started.URL, nil)
	if err != nil || !started.PasteAddress {
		r.Fatalf("got %+v and %v", started, err)
	}
	response, err := r.world.Transport().RoundTrip(visit)
	if err != nil {
		r.Fatal(err)
	}
	response.Body.Close()
	must(r, control.PasteAddress, control.PastedAddress{SignIn: started.ID, Address: response.Header.Get("Location")})
	account, err := r.client.Await(r.Context(), started.ID, func(phrase.Text) {})
	if err != nil {
		r.Fatal(err)
	}
	return account
}

func TestATypedHTTPSRedirectWorksThroughThePastedAddress(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("patreon")
	request.RedirectURI = "https://localhost:21846/callback"
	if auth.RedirectIsPasted(must(r, control.Describe, request.Provider).RedirectURI) {
		t.Error("the preset's own address is said to need pasting")
	}
	if a := r.connectByPaste(request); !r.world.Accepts(r.token(a)) {
		t.Error("the token does not work")
	}
	if !auth.RedirectIsPasted(must(r, control.Describe, request.Provider).RedirectURI) {
		t.Error("the next account is not told that it must paste")
	}
}

func TestRaindropsErrorsComeInPlainWords(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	wrong := requestFor("raindrop")
	wrong.ClientSecret = "wrong"
	_, page, err := r.signIn(wrong)
	r.wantError(err, "rejected the client ID or secret")
	if !strings.Contains(page, "Not connected") {
		t.Errorf("the browser got %q", page)
	}
	r.answerWith("/access_token", 400, `{"error": "bad_authorization_code"}`)
	for code, want := range map[string]string{"access_denied": "You did not allow", "invalid_application_status": "has suspended this app", "": "used already or is too old"} {
		r.behave(func(b *standin.Behaviour) { b.Deny = code })
		_, _, err := r.signIn(requestFor("raindrop"))
		r.wantError(err, want)
	}
	if len(r.accounts()) != 0 {
		t.Error("a failed sign-in left an account")
	}
}

func TestPulsoidsOtherRoutes(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("pulsoid")
	request.Flow, request.Token = auth.FlowPaste, standin.PersonalToken
	a := r.connect(request)
	if left := time.Until(a.ExpiresAt) - 625608812*time.Second; left.Abs() > time.Hour || !slices.Equal(a.Scopes, []string{"data:heart_rate:read"}) {
		t.Errorf("the pasted token shows as %+v", a)
	}
	r.wantError(r.refresh(a), "not allow this token")

	request.Token = "mistyped"
	_, _, err := r.signIn(request)
	r.wantError(err, "rejected this token")
	r.answerWith("/validate", 402, `{"error_code":7007,"error_message":"premium_required"}`)
	_, _, err = r.signIn(request)
	r.wantError(err, "paid plan")

	r.behave(func(b *standin.Behaviour) { b.Deny, b.Intercept = "yes", nil })
	request.Flow = auth.FlowDevice
	_, _, err = r.signIn(request)
	r.wantError(err, "Access was denied")

	r.world.RevokeAll()
	r.restart()
	r.eventually("the revoked token is noticed", func() bool { return r.accounts()[0].State == control.NeedsSignIn })
}

func TestCronofyInEveryRegion(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for region, host := range map[string]string{"us": "api", "AU": "api-au", "ca": "api-ca", " de ": "api-de", "sg": "api-sg", "United Kingdom": "api-uk"} {
		request := requestFor("cronofy-enterprise")
		request.Values = map[string]string{"region": region, "delegated_scope": "free_busy read_write"}
		a := must(r, control.Details, r.connect(request).ID)
		if r.world.Count(host+".cronofy.com/oauth/token") != 1 || a.Fields["Service account id"] != "ser_1" ||
			!strings.Contains(a.RevokeWarning, "every account") || a.ExpiresAt.Sub(a.NextRefresh) != 30*time.Second {
			t.Errorf("%s: got %+v", region, a)
		}
	}
	request := requestFor("cronofy")
	request.Values = map[string]string{"region": "de.other.example/"}
	_, _, err := r.signIn(request)
	r.wantError(err, "Use one of: us, au")
	request.Values, request.ClientSecret = nil, "wrong"
	_, _, err = r.signIn(request)
	r.wantError(err, "and the data centre")
}

func TestRemovingOneOfTwoAccountsWithOneGrantDoesNotRevokeIt(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.answerWith("/oauth/token", 200, `{"access_token":"A","refresh_token":"`+standin.Mark+`refresh-shared"}`)
	for i, a := range []control.Account{r.connect(requestFor("cronofy")), r.connect(requestFor("cronofy"))} {
		must(r, control.Remove, control.RemoveRequest{Account: a.ID})
		if r.world.Count("api.cronofy.com/oauth/token/revoke") != i {
			t.Errorf("removal %d: wrong number of revocations", i+1)
		}
	}
}

func TestResendRegistersOnceAndNarrowsOnRefresh(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	if a := r.connect(requestFor("resend")); !slices.Equal(a.Scopes, []string{"emails:send"}) {
		t.Errorf("the default scopes are %q", a.Scopes)
	}
	r.restart()
	request := requestFor("resend")
	request.Scopes = []string{"emails:send,full_access"}
	a := r.connect(request)
	if lapse := time.Until(must(r, control.Details, a.ID).LapsesAt); r.world.Count("api.resend.com/oauth/register") != 1 || (lapse-60*24*time.Hour).Abs() > time.Hour {
		t.Errorf("it registered again, or lapses in %v", lapse)
	}
	for _, step := range []struct{ ask, want []string }{
		{[]string{"emails:send"}, []string{"emails:send"}}, {nil, []string{"emails:send"}}, {[]string{}, []string{"emails:send", "full_access"}},
	} {
		must(r, control.Refresh, control.RefreshRequest{Account: a.ID, Scopes: step.ask})
		if got := must(r, control.Details, a.ID).Scopes; !slices.Equal(got, step.want) {
			t.Errorf("asking for %q gave %q", step.ask, got)
		}
	}
	r.wantError(try(r, control.Refresh, control.RefreshRequest{Account: a.ID, Scopes: []string{"more"}}), "cannot add permissions.")

	r.world.DisableRegistered()
	r.wantError(r.refresh(a), "has disabled it")
	r.connect(control.SignInRequest{Reconnect: a.ID})
	if r.world.Count("api.resend.com/oauth/register") != 2 {
		t.Error("a disabled client was not replaced")
	}
}

func TestResendsErrorsComeInPlainWords(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.answerWith("/register", 429, `{"error":"too_many_requests"}`)
	_, _, err := r.signIn(requestFor("resend"))
	r.wantError(err, "limiting registrations")
	r.answerWith("", 0, "")
	a := r.connect(requestFor("resend"))
	r.answerWith("/token", 429, `{"error":"too_many_requests"}`)
	r.wantError(r.refresh(a), "limiting requests for now")
	for _, c := range [][2]string{
		{"invalid_request", "incomplete or invalid"}, {"invalid_scope", "does not grant"}, {"unauthorized_client", "not registered"}, {"invalid_grant", "another computer"},
	} {
		r.answerWith("/token", 400, fmt.Sprintf(`{"error":%q}`, c[0]))
		r.wantError(r.refresh(a), c[1])
	}
}

func TestWorkfrontsDialects(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("workfront")
	request.Values = sampleValues("workfront")
	a := r.connect(request)
	must(r, control.CopyToken, control.CopyRequest{Account: a.ID, As: control.AsHeader})
	if r.copied() != "sessionID: "+r.token(a) || !a.ExpiresAt.IsZero() {
		t.Errorf("copied %q, expiring %v", r.copied(), a.ExpiresAt)
	}
	request = requestFor("workfront-webhooks")
	_, _, err := r.signIn(request)
	r.wantError(err, "Enter a value")
	if phrase.Explain(err).Field != "authorize_url" {
		t.Errorf("the fault is at %q", phrase.Explain(err).Field)
	}
	request.Values = sampleValues("workfront-webhooks")
	a = r.connect(request)
	if a.ExpiresAt.Sub(a.IssuedAt) != time.Hour {
		t.Errorf("the misspelt lifetime gave %+v", a)
	}
}

func TestOnlyAPublicTwitchAppsSignInExpiresUnused(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for flow, want := range map[string]time.Duration{auth.FlowDevice: 30 * 24 * time.Hour, auth.FlowBrowser: 0} {
		request := requestFor("twitch")
		request.Flow = flow
		a := must(r, control.Details, r.connect(request).ID)
		if got := max(a.LapsesAt.Sub(a.IssuedAt), 0); got != want {
			t.Errorf("%s: got %v", flow, got)
		}
	}
}

func TestOneBare401FromPulsoidEndsNothing(t *testing.T) {
	t.Parallel()
	for flow, address := range map[string]string{auth.FlowBrowser: "/oauth2/token", auth.FlowDevice: "/validate"} {
		r, request := newRig(t), requestFor("pulsoid")
		request.Flow = flow
		a := r.connect(request)
		r.answerWith(address, 401, `{"message":"Unauthorized"}`)
		_, _ = r.refresh(a), try(r, control.CheckToken, a.ID) // The state tells.
		if state := r.accounts()[0].State; state != control.Retrying || !r.world.Accepts(r.token(a)) {
			t.Errorf("%s: it is %s", flow, state)
		}
	}
}

func TestTwitchIsValidatedAtStart(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("twitch"))
	old := r.token(a)
	r.world.ExpireAll()
	r.restart()
	r.eventually("the dead token is replaced", func() bool { return r.token(a) != old })
}

func TestAGrantThatCoversBothOfAPersonsSignInsIsRevokedWithTheLast(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for i, a := range []control.Account{r.connect(requestFor("discord")), r.connect(requestFor("discord"))} {
		must(r, control.Remove, control.RemoveRequest{Account: a.ID})
		if r.world.Count("discord.com/api/oauth2/token/revoke") != i {
			t.Errorf("removal %d: wrong number of revocations", i+1)
		}
	}
}

func TestPulsoidWithoutTheScopeOffersNoHeartRate(t *testing.T) {
	t.Parallel()
	request := requestFor("pulsoid")
	request.Scopes = []string{"profile:read"}
	if newRig(t).connect(request).HeartRate {
		t.Error("its card would be refused, and refresh at each opening of the window")
	}
}

func TestCronofysConsoleFollowsTheRegion(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for _, id := range []string{"cronofy", "cronofy-enterprise"} {
		p := must(r, control.Describe, control.ProviderRef{Name: id})
		for region, want := range map[string]string{
			"": "https://app.cronofy.com/oauth/applications", "de": "https://app-de.cronofy.com/oauth/applications", "mars": "",
		} {
			if got := p.Flows[0].Console(p.Variables, map[string]string{"region": region}); got != want {
				t.Errorf("%s in %q: got %q", id, region, got)
			}
		}
	}
}

func TestWorkfrontTakesEachOfItsHosts(t *testing.T) {
	t.Parallel()
	for _, host := range []string{"acme.my.workfront.adobe.com", "acme.sb01.workfront.com", "acme.sb02.workfront.com"} {
		p, err := new(catalog.Catalog).Resolve("workfront", "", map[string]string{"domain": "https://" + host + "/home"})
		if err != nil || p.Hosts()["token_url"] != host {
			t.Errorf("%s: got %+v and %v", host, p, err)
		}
	}
}

func TestADocumentProviderMayReadTheTokenFieldsFromTheQuery(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("workfront-webhooks")
	request.Values = map[string]string{
		"authorize_url": "documents.example/query/authorize", "token_url": "documents.example/query/token", "token_fields": "query",
	}
	if err := r.refresh(r.connect(request)); err != nil {
		t.Error(err)
	}
}

func TestAPastedStreamElementsTokenHasItsOwnHeader(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for flow, want := range map[string]string{auth.FlowBrowser: "oAuth", auth.FlowPaste: "Bearer"} {
		request := requestFor("streamelements")
		request.Flow, request.Token = flow, standin.PersonalToken
		if got := must(r, control.Details, r.connect(request).ID).Headers[0]; got != "Authorization: "+want+" {token}" {
			t.Errorf("%s: got %q", flow, got)
		}
	}
}

func TestAWrongSecretIsCalledThat(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for _, id := range []string{"strava", "todoist"} {
		request := requestFor(id)
		request.ClientSecret = "wrong"
		_, _, err := r.signIn(request)
		r.wantError(err, "rejected the client ID or secret")
	}
}

func TestTheCommonMistakesAtAProviderComeInPlainWords(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.answerWith("/access_token", 400, `{"error":"bad_authorization_code"}`)
	_, _, err := r.signIn(requestFor("todoist"))
	r.wantError(err, "used already or is too old")

	r.answerWith("/token", 400, `{"error":"invalid_request","error_description":"AADSTS50194: Application is not multi-tenant."}`)
	_, _, err = r.signIn(requestFor("microsoft"))
	r.wantError(err, "for one organisation only")

	r.answerWith("/v1/me", 403, "The user is not registered for this application. Please check your settings.")
	if a := r.connect(requestFor("spotify")); !strings.Contains(a.Problem.String(), "User Management") {
		t.Errorf("the warning is %q", a.Problem)
	}
}

func TestASuppliedClientIDWinsOverTheProviderFiles(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	providers := &catalog.Catalog{Home: r.options.Home}
	entry, err := providers.Find(t.Context(), control.ProviderRef{Name: "lichess"})
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{"": "tokentray-desktop", "[lichess]\nclient_id = 'club'\n": "club"} {
		r.write("clients.toml", file)
		if got, err := providers.Supplied(entry); err != nil || got.ID != want {
			t.Errorf("%q gave %q and %v", file, got.ID, err)
		}
	}
}

func TestResendsExampleNeedsOnlyTheDefaultScope(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	must(r, control.CopyToken, control.CopyRequest{Account: r.connect(requestFor("resend")).ID, As: control.AsCurl})
	for _, part := range []string{"https://api.resend.com/emails", " -d ", "delivered@resend.dev", "application/json"} {
		if !strings.Contains(r.copied(), part) {
			t.Errorf("%s lacks %s", r.copied(), part)
		}
	}
}
