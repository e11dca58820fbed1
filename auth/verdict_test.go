package auth

import (
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"tokentray/auth/phrase"
)

func gradeOf(err error) string {
	fault, failed := errors.AsType[*phrase.Error](err)
	switch {
	case !failed:
		return "accepted"
	case fault.Definite():
		return "definite"
	case fault.Doubtful():
		return "doubtful"
	case fault.Kind == phrase.ClientRefused:
		return "client"
	}
	return "outage"
}

type gradedReply struct {
	status     int
	body, want string
}

const namesRefusals = "refusals = ['E42', 'Invalid refresh token']\nrefusal_statuses = [410]\n"

func TestOnlyAStandardCodeOrANamedOneEndsAGrant(t *testing.T) {
	for _, c := range []gradedReply{
		{400, `{"error":"invalid_grant"}`, "definite"},
		{400, `{"error":"expired_token"}`, "definite"},
		{400, `{"statusCode":400,"error":true,"type":"invalid_grant","message":"No"}`, "definite"},
		{400, `{"error":"e42"}`, "definite"},
		{400, `{"message":"invalid refresh token"}`, "definite"},
		{410, ``, "definite"},
		{410, `{"message":"Gone"}`, "definite"},

		{403, `{"message":"Invalid token in gateway header"}`, "doubtful"},
		{400, `{"message":"Invalid refresh token, it seems"}`, "doubtful"},
		{400, `{"error":"unsupported_grant_type","error_description":"Invalid grant type"}`, "doubtful"},
		{400, `{"error":"invalid_request","error_description":"The refresh token is invalid."}`, "doubtful"},
		{400, `{"error":true,"type":"Auth","message":"No"}`, "doubtful"},
		{200, `{"error":"odd"}`, "doubtful"},
		{401, ``, "doubtful"},
		{403, `Your access was withdrawn`, "doubtful"},
		{200, `{"ok":false}`, "doubtful"},
		{401, `{"message":"token_expired"}`, "doubtful"},
		{403, `invalid_token`, "doubtful"},
		{410, `{"error":"invalid_request"}`, "doubtful"},

		{410, `{"error":"invalid_client"}`, "client"},
		{410, `{"message":"invalid client secret"}`, "doubtful"},
		{403, `{"message":"Invalid client id in gateway header"}`, "doubtful"},

		{200, `<title>Log in to the network`, "outage"},
		{410, `<h1>Gone`, "outage"},
		{403, `<h1>Forbidden`, "outage"},
		{401, `Warning: invalid_token<html>`, "outage"},
		{404, `404 page not found`, "outage"},
		{400, `{"error":"temporarily_unavailable"}`, "outage"},
		{503, `{"error":"e42"}`, "outage"},
		{429, `{"error":"invalid_grant"}`, "outage"},
	} {
		_, err := newClient(t, namesRefusals, answering(c.status, c.body)).Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{})
		if got := gradeOf(err); got != c.want {
			t.Errorf("%d %s is %s (%v), want %s", c.status, c.body, got, err, c.want)
		}
	}
}

func TestABotCheckSaysNothingOfTheGrant(t *testing.T) {
	if _, err := refreshWith(t, answering(403, "<title>Just a moment", "Cf-Mitigated", "challenge")); gradeOf(err) != "outage" {
		t.Errorf("got %s", gradeOf(err))
	}
}

func TestAnExpiredRefreshTokenIsNotCalledACode(t *testing.T) {
	if _, err := refreshWith(t, answering(400, `{"error":"expired_token"}`)); !strings.Contains(err.Error(), "no longer accepts this sign-in") {
		t.Errorf("got %v", err)
	}
}

func TestACheckIsGradedLikeARefresh(t *testing.T) {
	const keys = "[validate]\nurl = 'https://acme.example/v'\nrefusal_statuses = [410]"
	for _, c := range []gradedReply{
		{200, `{}`, "accepted"}, {204, ``, "accepted"},
		{200, `{"active":false}`, "definite"}, {401, `{"error":"invalid_token"}`, "definite"}, {410, ``, "definite"},
		{200, `{"valid":false}`, "doubtful"}, {400, `{"error_description":"Invalid Value"}`, "doubtful"},
		{401, ``, "doubtful"}, {403, ``, "doubtful"}, {403, `{"error":{"code":2,"message":"Invalid access token"}}`, "doubtful"},
		{403, `{"error":"insufficient_scope"}`, "outage"}, {404, ``, "outage"}, {402, ``, "outage"}, {401, `<p>Log in`, "outage"}, {200, `<p>Log in`, "outage"},
	} {
		if _, err := newClient(t, keys, answering(c.status, c.body)).Check(t.Context(), Token{Access: "A"}); gradeOf(err) != c.want {
			t.Errorf("%d %s is %s (%v), want %s", c.status, c.body, gradeOf(err), err, c.want)
		}
	}
	standard := answering(401, "", "WWW-Authenticate", `Bearer error="invalid_token"`)
	if _, err := newClient(t, keys, standard).Check(t.Context(), Token{Access: "A"}); gradeOf(err) != "definite" {
		t.Errorf("the standard header gave %v", err)
	}
}

func TestARevocationCountsOnlyIfTheTokenIsCertainlyDead(t *testing.T) {
	const address = "revoke_url = 'https://acme.example/r'\n"
	for _, c := range []struct {
		keys string
		gradedReply
	}{
		{"", gradedReply{400, `{"error":"invalid_token"}`, "accepted"}},
		{"", gradedReply{403, `{"message":"Invalid token in gateway header"}`, "doubtful"}},
		{"", gradedReply{401, ``, "doubtful"}},
		{"", gradedReply{403, `{"message":"invalid_token"}`, "doubtful"}},
		{"[revoke]\nstyle = 'header'", gradedReply{401, `{"message":"Invalid token in gateway header"}`, "doubtful"}},
		{"[revoke]\nstyle = 'header'\n[identity]\nrefusal_statuses = [401]", gradedReply{401, ``, "accepted"}},
		{"[revoke]\nstyle = 'header'", gradedReply{401, `<p>Log in`, "outage"}},
		{"[revoke]\nstyle = 'header'", gradedReply{403, `{"message":"Invalid token in gateway header"}`, "doubtful"}},
	} {
		if err := newClient(t, address+c.keys, answering(c.status, c.body)).Revoke(t.Context(), Token{Access: "A"}); gradeOf(err) != c.want {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}

func TestAPrivateCertificateAuthorityIsNamedWithItsCure(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	_, err := Discover(t.Context(), &http.Transport{}, server.URL)
	if err == nil || !strings.Contains(err.Error(), "issued by “O=Acme Co”") || !strings.Contains(err.Error(), "add its certificate") {
		t.Errorf("got %v", err)
	}
}
