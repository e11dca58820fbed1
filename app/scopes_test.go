package app

import (
	"slices"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/auth"
)

func TestAnEmptyListOfScopesIsNotStatedAndRaisesNoAlarm(t *testing.T) {
	t.Parallel()
	for _, list := range []string{`""`, `[]`, `[""]`} {
		r := newRig(t)
		r.answerWith("/oauth/token", 200, `{"access_token":"A","refresh_token":"R","scope":`+list+`}`)
		a := r.connect(requestFor("resend"))
		r.restart()
		if d := must(r, control.Details, a.ID); d.Scopes != nil || d.Problem != nil || !slices.Equal(d.UnconfirmedScopes, []string{"emails:send"}) {
			t.Errorf("%s gave %+v", list, d)
		}
		r.answerWith("/oauth/token", 200, `{"access_token":"B","scope":"emails:send"}`)
		must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
		if d := must(r, control.Details, a.ID); len(d.Scopes) != 1 || d.UnconfirmedScopes != nil {
			t.Errorf("a later list gave %+v", d)
		}
	}
}

func TestScopesThatARefreshDropsNameTheSwitchThatKeepsThem(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("https://acme.example")
	request.Scopes = []string{"openid admin"}
	a := r.connect(request)
	r.answerWith("/oauth/token", 200, `{"access_token":"B","scope":"openid"}`)
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	if problem := r.accounts()[0].Problem.String(); !strings.Contains(problem, "refresh_sends_scope = true") {
		t.Errorf("got %q", problem)
	}
}

func TestAPastedAccountThatChangesFlowAsksForTheUsualScopes(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(control.SignInRequest{Provider: control.ProviderRef{Name: "pulsoid"}, Flow: auth.FlowPaste, Token: standin.PersonalToken})
	a = r.connect(control.SignInRequest{Reconnect: a.ID, Flow: auth.FlowDevice, ClientID: standin.ClientID, AddScopes: []string{"more"}})
	if !a.HeartRate || a.Scopes[len(a.Scopes)-1] != "more" {
		t.Errorf("got %+v", a)
	}
}
