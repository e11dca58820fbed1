package auth

// These tests are of messages that must carry the cause that the provider or the system gave.

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func wantCause(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestAFailedRefreshCarriesTheCauseThatWasGiven(t *testing.T) {
	for want, reply := range map[string]inMemory{
		"to https://new.acme.example/token (HTTP 302)":           answering(302, "", "Location", "https://new.acme.example/token?refresh_token=R1"),
		"to https://other.example/t, which is not trusted":       answering(307, "", "Location", "https://other.example/t"),
		"more than 3 times, last to https://login.acme.example/": answering(307, "", "Location", "/again"),
		"could not be used (HTTP 304)":                           answering(304, ""),
		"(HTTP 403). (Blocked & logged)":                         answering(403, "<html><title>Blocked &amp; logged</title>"),
		"check for bots":                                         answering(403, "<title>Just a moment", "Cf-Mitigated", "challenge"),
		"nothing at that address":                                answering(404, ""),
		"Back at noon":                                           answering(503, `{"message":"Back at noon"}`),
		"Daily quota used":                                       answering(429, `{"error":"limit","error_description":"Daily quota used"}`),
		"Create a new one":                                       answering(401, `{"error":"invalid_client","error_description":"The client secret keys are expired."}`),
		"[token_params]":                                         answering(400, `{"error":"invalid_request","error_description":"Missing parameter: audience"}`),
		"a different redirect URL":                               answering(400, `{"error":"invalid_request","error_description":"redirect_uri does not match"}`),
	} {
		_, err := refreshWith(t, reply)
		if wantCause(t, err, want); strings.Contains(err.Error(), "login page") || strings.Contains(err.Error(), "R1") {
			t.Errorf("got %v", err)
		}
	}
}

func TestARefreshIsSentAgainWithWhatItWasSaidToLack(t *testing.T) {
	for redirect, want := range map[string]int{"http://localhost:1/": 3, "": 1} {
		requests := 0
		token, err := newClient(t, "", func(w http.ResponseWriter, r *http.Request) {
			switch requests++; {
			case r.FormValue("redirect_uri") == "":
				answering(400, `{"error":"invalid_request","error_description":"Missing redirect_uri param"}`)(w, r)
			case r.FormValue("scope") != "read write":
				answering(400, `{"message":"scope is required"}`)(w, r)
			default:
				answering(200, `{"access_token":"A2"}`)(w, r)
			}
		}).Refresh(t.Context(), Token{Refresh: "R1"}, RefreshOptions{RedirectURI: redirect, Granted: []string{"read", "write"}})
		if requests != want || token.Refresh != "R1" || (err == nil) != (redirect != "") {
			t.Errorf("%q took %d requests, and gave %v", redirect, requests, err)
		}
	}
}

func TestAnExpiryInThePastIsToldFromNever(t *testing.T) {
	for field, want := range map[string]bool{
		`"expires_in":-3600`: true, `"expires_in":"-5"`: true, `"expires_at":1600000000`: true, `"expires_at":"2020-01-01T00:00:00Z"`: true,
		`"expires_in":-1`: false, `"expires_in":0`: false, `"expires_at":0`: false, `"expires_at":"0001-01-01T00:00:00Z"`: false,
		`"expires_in":60,"expires_at":1600000000`: false,
	} {
		if token, err := refreshWith(t, answering(200, `{"access_token":"A",`+field+`}`)); err != nil || token.Overdue != want {
			t.Errorf("%s gave %+v and %v", field, token, err)
		}
	}
}

func TestANameThatCannotBeHadCarriesItsCause(t *testing.T) {
	const keys = "[validate]\nurl = 'https://acme.example/v'\n[identity]\nurl = 'https://acme.example/me'"
	for want, status := range map[string]int{"having problems": 503, "Needs profile": 403} {
		_, err := newClient(t, keys, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/me" {
				answering(status, `{"message":"Needs profile"}`)(w, r)
			}
		}).Who(t.Context(), Token{Access: "A"})
		wantCause(t, err, want)
	}
}

func TestAConnectionThatFailsIsNotBlamedOnTheInternet(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		panic(http.ErrAbortHandler)
	}))
	ask := func(address string) error {
		_, err := Discover(t.Context(), &http.Transport{}, address)
		return err
	}
	wantCause(t, ask(server.URL), "closed before its reply")
	wantCause(t, ask(strings.Replace(server.URL, "http:", "https:", 1)), "does not answer with HTTPS")
	server.Close()
	wantCause(t, ask(server.URL), "refused the connection")
}

func TestDiscoveryTellsAnOutageOrARedirectFromAnAbsence(t *testing.T) {
	for want, reply := range map[string]inMemory{
		"having problems":       answering(503, ""),
		"https://id.example/":   answering(301, "", "Location", "https://id.example/"),
		"does not publish its ": answering(404, "<html>"),
	} {
		_, err := Discover(t.Context(), reply, "acme.example")
		wantCause(t, err, want)
	}
}

func TestAClosedRegistrationIsANoAndAnOutageIsNot(t *testing.T) {
	for status, isNo := range map[int]bool{403: true, 404: true, 200: false, 502: false} {
		_, err := newClient(t, "register_url = 'https://acme.example/r'", answering(status, "<html>")).Register(t.Context(), "T", "http://127.0.0.1:1/", nil)
		if isTurnedDown(err) != isNo {
			t.Errorf("%d gave %v", status, err)
		}
	}
}
