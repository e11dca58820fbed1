//go:build !nogui

package window

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"tokentray/app/control"
)

const (
	registeredID   = "registered-id"
	confidentialID = "confidential-id"
	wrongSecret    = "wrong-secret"
	userCode       = "WDJB-MJHT"
	browserOnly    = `flows = [{ kind = "browser" }]`
)

// authority is the least of a provider that the window's pages need. The keeper's tests have the strict ones.
type authority struct {
	*httptest.Server
	id string
}

func newAuthority(t *testing.T) *authority {
	a := &authority{}
	a.Server = httptest.NewServer(http.HandlerFunc(a.serve))
	t.Cleanup(a.Close)
	return a
}

func (a *authority) serve(w http.ResponseWriter, r *http.Request) {
	status, reply := http.StatusBadRequest, `{"error":"access_denied"}`
	switch {
	case r.URL.Path == "/register":
		status, reply = http.StatusCreated, fmt.Sprintf(`{"client_id":%q,"client_secret":"registered-secret"}`, registeredID)
	case r.URL.Path == "/device":
		status = http.StatusOK
		reply = fmt.Sprintf(`{"device_code":"d","user_code":%q,"verification_uri":%q,"expires_in":600}`, userCode, a.URL)
	case r.FormValue("device_code") != "":
		reply = `{"error":"authorization_pending"}`
	case r.FormValue("client_secret") == wrongSecret, r.FormValue("client_id") == confidentialID && r.FormValue("client_secret") == "":
		status, reply = http.StatusUnauthorized, `{"error":"invalid_client"}`
	case r.URL.Path == "/token":
		status, reply = http.StatusOK, `{"access_token":"access","refresh_token":"refresh","expires_in":3600}`
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	fmt.Fprint(w, reply)
}

// file returns a provider file that ends in the given lines, in which SERVER is this server.
func (a *authority) file(name, rest string) string {
	head := fmt.Sprintf("name = %q\nauthorize_url = \"SERVER/authorize\"\ntoken_url = \"SERVER/token\"\n", name)
	return strings.ReplaceAll(head+rest, "SERVER", a.URL)
}

// newProvider lists a provider of the person's own, with a server.
func (s *session) newProvider(rest string) *authority {
	s.Helper()
	s.Toasts.Hide()
	a := newAuthority(s.T)
	file := control.ProviderRef{Name: "acme.toml", File: []byte(a.file("Acme", rest))}
	provider, err := control.SaveProvider.Do(s.Context(), s.client, file)
	if err != nil {
		s.Fatal(err)
	}
	a.id = provider.ID
	return a
}

// finalAddress is where a provider sends the browser that came by this link.
func finalAddress(link string) string {
	parsed, _ := url.Parse(link)
	return parsed.Query().Get("redirect_uri") + "?code=the-code&state=" + parsed.Query().Get("state")
}

func (s *session) visit(address string) {
	s.Helper()
	response, err := http.Get(address)
	if err != nil {
		s.Fatal(err)
	}
	response.Body.Close()
}
