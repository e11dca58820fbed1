package status

import (
	"net/url"
	"strings"
	"testing"

	"tokentray/app/system/proxy"
)

func TestTheDoctorNamesTheProxyAndNotItsPassword(t *testing.T) {
	t.Parallel()
	address := &url.URL{Scheme: "http", User: url.UserPassword("ann", "hunter2"), Host: "proxy.example:3128"}
	for source, want := range map[proxy.Source]string{
		proxy.Environment: "proxy.example:3128, from HTTPS_PROXY.",
		proxy.Manual:      "proxy.example:3128, from the system settings.",
		proxy.Script:      "proxy.example:3128, from the system's proxy script.",
	} {
		if check := describeRoute(proxy.Route{Proxy: address, Source: source}); !check.OK || check.Finding.String() != want {
			t.Errorf("got %+v, want %q", check, want)
		}
	}
	if check := describeRoute(proxy.Route{ScriptFailed: true}); check.OK || !strings.Contains(check.Finding.String(), "script") {
		t.Errorf("a failed script gives %+v", check)
	}
}

func TestTheDoctorFailsOnAProxyThatCannotBeUsed(t *testing.T) {
	t.Setenv("NO_PROXY", "")
	t.Setenv("no_proxy", "")
	t.Setenv("HTTPS_PROXY", "http://jo:Winter#26@proxy.example:3128")
	check := Doctor{Proxies: new(proxy.Finder)}.checkProxy(t.Context())
	if text := check.Finding.String(); check.OK || !strings.Contains(text, "# as %23") || strings.Contains(text, "Winter") {
		t.Errorf("got %+v", check)
	}
}
