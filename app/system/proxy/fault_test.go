package proxy

import (
	"encoding/base64"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"tokentray/auth"
	"tokentray/auth/phrase"
)

func TestAVariableThatWouldBeMisreadIsRefusedWithoutItsPassword(t *testing.T) {
	f := finderWith(t, setting{})
	for _, password := range []string{"Winter#26", "2026#Winter", "2026/Winter", "Winter?", "Winter 26", "Winter%", "a@Winter#26"} {
		t.Setenv("HTTPS_PROXY", "http://jo:"+password+"@proxy.example:3128")
		_, err := f.Find(t.Context(), &url.URL{Scheme: "https", Host: "id.example"})
		if err == nil || !strings.Contains(err.Error(), "@proxy.example:3128") || strings.Contains(err.Error(), "Winter") {
			t.Errorf("%s gave %v", password, err)
		}
		advised := strings.NewReplacer("#", "%23", "/", "%2F", "?", "%3F", "%", "%25", " ", "%20").Replace(password)
		t.Setenv("HTTPS_PROXY", "http://jo:"+advised+"@proxy.example:3128")
		if err := checkVariable("https_proxy"); err != nil {
			t.Errorf("%s gave %v", advised, err)
		}
	}
}

func TestAProxysFaultNamesItAndNotTheInternet(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Proxy-Authorization") != "Basic "+base64.StdEncoding.EncodeToString([]byte("jo:Winter#26")) {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		w.WriteHeader(http.StatusForbidden)
	}))
	host := server.Listener.Addr().String()
	try := func(password, want string) {
		t.Helper()
		transport := finderWith(t, setting{manual: parseWinHTTP("http://jo:"+password+"@"+host, "")}).Transport()
		_, err := auth.Discover(t.Context(), transport, "id.example")
		fault, _ := errors.AsType[*phrase.Error](err)
		if text := err.Error(); !strings.Contains(text, host+want) || strings.Contains(text, "Winter") || fault.TurnedDown() || fault.MayHaveSpent() {
			t.Errorf("%s gave %v", password, err)
		}
	}
	try("Winter25", " needs a valid user name and password")
	try("Winter%2326", " did not connect to id.example:443 (Forbidden)")
	server.Close()
	try("Winter%2326", ". Start it, or fix its address")
}
