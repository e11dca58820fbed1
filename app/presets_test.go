package app

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/catalog"
	"tokentray/app/internal/standin"
	"tokentray/auth"
)

var presetValues = map[string]map[string]string{
	"workfront":          {"domain": "https://ACME.my.workfront.com/project/1"},
	"workfront-webhooks": {"authorize_url": "documents.example/authorize", "token_url": " https://documents.example/any/url\n"},
}

func TestEveryPresetConnectsRefreshesAndEndsInEachOfItsFlows(t *testing.T) {
	list := (&catalog.Catalog{Home: t.TempDir()}).List()
	if len(list.Providers) != 23 || len(list.Problems) > 0 {
		t.Fatalf("there are %d presets, and the problems %q", len(list.Providers), list.Problems)
	}
	for _, provider := range list.Providers {
		for _, flow := range provider.Flows {
			if provider.ID == "demo" {
				continue
			}
			if flow.Needs == "" || !provider.Ready && len(flow.Steps) == 0 {
				t.Errorf("%s does not walk a person through its %s flow", provider.ID, flow.Kind)
			}
			t.Run(provider.ID+" "+flow.Kind, func(t *testing.T) {
				t.Parallel()
				livePreset(newRig(t), provider.ID, flow.Kind)
			})
		}
	}
}

func livePreset(r *rig, id, flow string) {
	request := requestFor(id)
	request.Flow, request.Values, request.Token = flow, presetValues[id], "Bearer "+standin.PersonalToken+"\n"
	a := r.connect(request)
	if nameless := id == "resend" || strings.HasPrefix(id, "workfront"); !nameless && a.Name != "Stand-in account" {
		r.Errorf("the account is called %q", a.Name)
	}
	first := r.token(a)
	if a.Refreshable != (flow != auth.FlowPaste && id+flow != "pulsoiddevice") || !r.world.Accepts(first) {
		r.Fatalf("got %+v, or its token does not work", a)
	}
	if r.restart(); a.Refreshable {
		for range 2 { // The second proves that the first one's refresh token was kept.
			if err := r.refresh(a); err != nil || r.token(a) == first || !r.world.Accepts(r.token(a)) {
				r.Fatalf("the refresh gave %v, or no new token", err)
			}
		}
		r.world.RevokeAll()
		if err := r.refresh(a); control.Explain(err).Fault != control.SignInNeeded {
			r.Errorf("a dead refresh token gave %v", err)
		}
		r.connect(control.SignInRequest{Reconnect: a.ID})
	}
	last, revocable := r.token(a), must(r, control.Details, a.ID).Revocable
	withoutRevocation := []string{"raindrop", "workfront", "workfront-webhooks", "spotify", "streamlabs", "patreon", "microsoft"}
	must(r, control.Remove, control.RemoveRequest{Account: a.ID})
	if want := !slices.Contains(withoutRevocation, id) && id+flow != "githubdevice"; revocable != want || r.world.Accepts(last) == want {
		r.Errorf("revocable is %v, and the token works after removal: %v", revocable, r.world.Accepts(last))
	}
}

func TestRaindropsErrorsComeInPlainWords(t *testing.T) {
	r := newRig(t)
	wrong := requestFor("raindrop")
	wrong.ClientSecret = "wrong"
	_, page, err := r.signIn(wrong)
	if r.wantError(err, "does not accept the client id or secret"); !strings.Contains(page, "Not connected") {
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
	r := newRig(t)
	request := requestFor("pulsoid")
	request.Flow, request.Token = auth.FlowPaste, standin.PersonalToken
	a := r.connect(request)
	if left := time.Until(a.ExpiresAt) - 625608812*time.Second; left.Abs() > time.Hour || !slices.Equal(a.Scopes, []string{"data:heart_rate:read"}) {
		t.Errorf("the pasted token shows as %+v", a)
	}
	r.wantError(r.refresh(a), "no refresh token")

	request.Token = "mistyped"
	_, _, err := r.signIn(request)
	r.wantError(err, "does not accept this token")
	r.answerWith("/validate", 402, `{"error_code":7007,"error_message":"premium_required"}`)
	_, _, err = r.signIn(request)
	r.wantError(err, "paid plan")

	r.behave(func(b *standin.Behaviour) { b.Deny, b.Intercept = "yes", nil })
	request.Flow = auth.FlowDevice
	_, _, err = r.signIn(request)
	r.wantError(err, "Access was refused")

	r.world.RevokeAll()
	r.restart()
	r.eventually("the revoked token is noticed", func() bool { return r.accounts()[0].State == control.NeedsSignIn })
}

func TestCronofyInEveryRegion(t *testing.T) {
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
	r := newRig(t)
	r.answerWith("/oauth/token", 200, `{"access_token":"A","refresh_token":"`+standin.Mark+`refresh-shared"}`)
	for i, a := range []control.Account{r.connect(requestFor("cronofy")), r.connect(requestFor("cronofy"))} {
		if must(r, control.Remove, control.RemoveRequest{Account: a.ID}); r.world.Count("api.cronofy.com/oauth/token/revoke") != i {
			t.Errorf("removal %d: wrong number of revocations", i+1)
		}
	}
}

func TestResendRegistersOnceAndNarrowsOnRefresh(t *testing.T) {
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
	r.wantError(try(r, control.Refresh, control.RefreshRequest{Account: a.ID, Scopes: []string{"more"}}), "can only narrow")

	r.world.DisableRegistered()
	r.wantError(r.refresh(a), "has disabled it")
	if r.connect(control.SignInRequest{Reconnect: a.ID}); r.world.Count("api.resend.com/oauth/register") != 2 {
		t.Error("a disabled client was not replaced")
	}
}

func TestResendsErrorsComeInPlainWords(t *testing.T) {
	r := newRig(t)
	r.answerWith("/register", 429, `{"error":"too_many_requests"}`)
	_, _, err := r.signIn(requestFor("resend"))
	r.wantError(err, "20 registrations an hour")
	r.answerWith("", 0, "")
	a := r.connect(requestFor("resend"))
	for _, c := range [][2]string{
		{"invalid_request", "missing or malformed"}, {"invalid_scope", "does not grant"}, {"unauthorized_client", "not registered"}, {"invalid_grant", "another computer"},
	} {
		r.answerWith("/token", 400, fmt.Sprintf(`{"error":%q}`, c[0]))
		r.wantError(r.refresh(a), c[1])
	}
}

func TestWorkfrontsDialects(t *testing.T) {
	r := newRig(t)
	request := requestFor("workfront")
	request.Values = presetValues["workfront"]
	a := r.connect(request)
	if must(r, control.CopyToken, control.CopyRequest{Account: a.ID, As: control.AsHeader}); r.copied() != "sessionID: "+r.token(a) || !a.ExpiresAt.IsZero() {
		t.Errorf("copied %q, expiring %v", r.copied(), a.ExpiresAt)
	}
	request = requestFor("workfront-webhooks")
	_, _, err := r.signIn(request)
	if r.wantError(err, "A value is needed"); control.Explain(err).Field != "authorize_url" {
		t.Errorf("the fault is at %q", control.Explain(err).Field)
	}
	request.Values = presetValues["workfront-webhooks"]
	if a = r.connect(request); a.ExpiresAt.Sub(a.IssuedAt) != time.Hour {
		t.Errorf("the misspelt lifetime gave %+v", a)
	}
}

func TestTwitchIsValidatedAtStart(t *testing.T) {
	r := newRig(t)
	a := r.connect(requestFor("twitch"))
	old := r.token(a)
	r.world.ExpireAll()
	r.restart()
	r.eventually("the dead token is replaced", func() bool { return r.token(a) != old })
}

func TestAGrantThatCoversBothOfAPersonsSignInsIsRevokedWithTheLast(t *testing.T) {
	r := newRig(t)
	for i, a := range []control.Account{r.connect(requestFor("discord")), r.connect(requestFor("discord"))} {
		if must(r, control.Remove, control.RemoveRequest{Account: a.ID}); r.world.Count("discord.com/api/oauth2/token/revoke") != i {
			t.Errorf("removal %d: wrong number of revocations", i+1)
		}
	}
}

func TestPulsoidWithoutTheScopeOffersNoHeartRate(t *testing.T) {
	request := requestFor("pulsoid")
	request.Scopes = []string{"profile:read"}
	if newRig(t).connect(request).HeartRate {
		t.Error("its card would be refused, and refresh at each opening of the window")
	}
}
