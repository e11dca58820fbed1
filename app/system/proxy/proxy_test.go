package proxy

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"testing"

	"github.com/coder/websocket"
)

// finderWith ignores the proxy of the machine that runs the tests.
func finderWith(t *testing.T, system setting) *Finder {
	for _, name := range []string{"HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy", "NO_PROXY", "no_proxy"} {
		t.Setenv(name, "")
	}
	return &Finder{read: func(context.Context) setting { return system }}
}

func find(t *testing.T, f *Finder, address string) Route {
	t.Helper()
	target, err := url.Parse(address)
	if err != nil {
		t.Fatal(err)
	}
	route, err := f.Find(t.Context(), target)
	if err != nil {
		t.Fatal(err)
	}
	return route
}

func wantProxy(t *testing.T, f *Finder, address, want string) {
	t.Helper()
	got := ""
	if route := find(t, f, address); route.Proxy != nil {
		got = route.Proxy.String()
	}
	if got != want {
		t.Errorf("%s goes through %q, want %q", address, got, want)
	}
}

func TestWindowsProxyLists(t *testing.T) {
	for list, want := range map[string]string{
		"":                              "",
		"p:8080":                        "http://p:8080",
		"p:1; q:2":                      "http://p:1",
		"http=p:1;HTTPS=q:2":            "http://q:2",
		"http=p:1 ftp=q:2":              "",
		"https=https://q:2":             "https://q:2",
		"http=p:1;socks=s:1080":         "socks5://s:1080",
		"https=;:80;p:port;[fd00::1]:3": "http://[fd00::1]:3",
	} {
		t.Run(list, func(t *testing.T) {
			wantProxy(t, finderWith(t, setting{manual: parseWinHTTP(list, "")}), "https://id.example/token", want)
		})
	}
}

func TestLoopbackAndListedHostsGoDirect(t *testing.T) {
	const list = "<local>;*.Corp.example; 10.*;.dot.example;port.example:443;http://plain.example;169.254/16;[fd00::1];[;<-loopback>"
	f := finderWith(t, setting{manual: parseWinHTTP("p:1", list)})
	for _, host := range []string{
		"LOCALHOST:1", "app.localhost", "127.0.0.2", "[::1]:80", "intranet", "id.corp.example:8443", "10.1.2.3",
		"a.dot.example", "port.example", "169.254.3.4", "[fd00::1]",
	} {
		wantProxy(t, f, "https://"+host, "")
	}
	for _, host := range []string{
		"localhost.example", "notcorp.example", "110.1.2.3", "port.example:444", "plain.example", "169.253.3.4", "[fd00::2]",
	} {
		wantProxy(t, f, "https://"+host, "http://p:1")
	}
	wantProxy(t, f, "http://plain.example", "")
}

func TestTheEnvironmentWins(t *testing.T) {
	f := finderWith(t, setting{manual: parseWinHTTP("system:1", "")})
	t.Setenv("NO_PROXY", "corp.example")
	wantProxy(t, f, "https://id.corp.example", "")
	wantProxy(t, f, "https://id.example", "http://system:1")
	t.Setenv("HTTPS_PROXY", "variable:2")
	wantProxy(t, f, "https://id.example", "http://variable:2")
	wantProxy(t, f, "https://app.localhost", "")
}

func TestAScriptOutranksTheManualProxyAndSeesNoToken(t *testing.T) {
	f := finderWith(t, setting{script{address: "http://pac.example"}, parseWinHTTP("manual:1", "")})
	var asked []string
	f.scripts.run = func(_ script, origin string) (servers, error) {
		asked = append(asked, origin)
		switch origin {
		case "https://far.example/":
			return parseWinHTTP("scripted:2", ""), nil
		case "https://near.example/":
			return servers{}, nil
		}
		return servers{}, errors.New("the script is broken")
	}
	wantProxy(t, f, "https://far.example/a?token=secret", "http://scripted:2")
	wantProxy(t, f, "https://far.example/b", "http://scripted:2")
	wantProxy(t, f, "https://near.example", "")
	wantProxy(t, f, "https://other.example", "http://manual:1")
	if !find(t, f, "https://other.example").ScriptFailed {
		t.Error("the failure is not reported")
	}
	if want := []string{"https://far.example/", "https://near.example/", "https://other.example/"}; !slices.Equal(asked, want) {
		t.Errorf("the script was asked about %v", asked)
	}
}

func TestASearchThatHangsHoldsNoRequest(t *testing.T) {
	f := finderWith(t, setting{script{detect: true}, parseWinHTTP("manual:1", "")})
	ctx, giveUp := context.WithCancel(t.Context())
	f.scripts.run = func(script, string) (servers, error) {
		giveUp()
		<-t.Context().Done()
		return servers{}, nil
	}
	route, err := f.Find(ctx, &url.URL{Scheme: "https", Host: "id.example"})
	if err != nil || route.Source != Manual || route.ScriptFailed {
		t.Errorf("got %+v, %v", route, err)
	}
}

func TestMacOSSettings(t *testing.T) {
	system := parseScutil(`<dictionary> {
  ExceptionsList : <array> {
    0 : *.local
    1 : 169.254/16
  }
  ExcludeSimpleHostnames : 1
  HTTPEnable : 0
  HTTPPort : 1
  HTTPProxy : off.example
  HTTPSEnable : 1
  HTTPSPort : 3128
  HTTPSProxy : on.example
  ProxyAutoConfigEnable : 0
  ProxyAutoConfigURLString : http://pac.example/off.pac
  __SCOPED__ : <dictionary> {
    en5 : <dictionary> {
      ExceptionsList : <array> {
        0 : id.example
      }
      HTTPSProxy : scoped.example
    }
  }
}
`)
	f := finderWith(t, system)
	wantProxy(t, f, "https://id.example", "http://on.example:3128")
	for _, address := range []string{"http://id.example", "https://nas.local", "https://169.254.1.1", "https://nas"} {
		wantProxy(t, f, address, "")
	}
	named := parseScutil("<dictionary> {\n ProxyAutoConfigEnable : 1\n ProxyAutoConfigURLString : http://a/b.pac\n}\n}")
	if named.script.address != "http://a/b.pac" || system.script.address != "" {
		t.Errorf("the scripts are %+v and %+v", named.script, system.script)
	}
}

func TestAWebSocketGoesThroughTheProxy(t *testing.T) {
	asked := make(chan string, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked <- r.Method + " " + r.Host
		w.WriteHeader(http.StatusForbidden)
	}))
	defer server.Close()
	f := finderWith(t, setting{manual: parseWinHTTP("https="+server.Listener.Addr().String(), "")})
	options := &websocket.DialOptions{HTTPClient: &http.Client{Transport: f.Transport()}}
	_, _, err := websocket.Dial(t.Context(), "wss://pulse.example/data", options) //nolint:bodyclose // There is none.
	if err == nil || len(asked) == 0 || <-asked != "CONNECT pulse.example:443" {
		t.Errorf("the proxy was not asked for the socket's host: %v", err)
	}
}
