package proxy

// What goes wrong at a proxy is explained here, by its host alone: the rest of its address may hold a password.

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"

	"tokentray/auth/phrase"
)

const escapeAdvice phrase.Pattern = "In a password, write # as %23, / as %2F, ? as %3F, % as %25 and a space as %20."

// ErrDeclined marks the error of a proxy that works, and would not or could not reach one host.
var ErrDeclined = errors.New("the proxy declined")

func proxyFault(pattern phrase.Pattern, values phrase.With, more ...phrase.Text) error {
	return phrase.Saying(phrase.Of(pattern, values).And(more...))
}

// checkVariable refuses what net/http would ignore or misread, taking a part of the password for the host.
func checkVariable(name string) error {
	address := variable(name)
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	at := strings.LastIndex(address, "@")
	parsed, err := url.Parse(address)
	switch about := (phrase.With{"Variable": strings.ToUpper(name)}); {
	case err == nil && parsed.Hostname() != "" && !strings.Contains(parsed.Path+parsed.RawQuery+parsed.Fragment, "@"):
		return nil
	case at < 0:
		return proxyFault("{{.Variable}} is not the address of a proxy. Write it as http://HOST:PORT, and restart Tokentray.", about)
	default:
		about["Proxy"] = phrase.Printable(address[at+1:])
		return proxyFault("Could not read {{.Variable}}. Write it as http://NAME:PASSWORD@{{.Proxy}}, and restart Tokentray.", about, phrase.Of(escapeAdvice))
	}
}

func wrongPassword(proxy *url.URL) error {
	return proxyFault("The proxy {{.Proxy}} needs a valid user name and password. Set HTTPS_PROXY to {{.Address}}, and restart Tokentray.",
		phrase.With{"Proxy": proxy.Host, "Address": proxy.Scheme + "://NAME:PASSWORD@" + proxy.Host}, phrase.Of(escapeAdvice))
}

func explainAnswer(_ context.Context, proxy *url.URL, request *http.Request, answer *http.Response) error {
	switch answer.StatusCode {
	case http.StatusOK:
		return nil
	case http.StatusProxyAuthRequired:
		return wrongPassword(proxy)
	}
	return errors.Join(ErrDeclined, proxyFault("The proxy {{.Proxy}} did not connect to {{.Host}} ({{.Status}}). If this continues, ask its administrator to allow that address.",
		phrase.With{"Proxy": proxy.Host, "Host": request.Host, "Status": http.StatusText(answer.StatusCode)}))
}

// explaining is a transport that names a proxy which it cannot reach.
type explaining struct{ *http.Transport }

func (t explaining) RoundTrip(r *http.Request) (*http.Response, error) {
	response, err := t.Transport.RoundTrip(r)
	failed, found := errors.AsType[*net.OpError](err)
	if !found || failed.Op != "proxyconnect" && failed.Op != "socks connect" {
		return response, err
	}
	switch proxy, _ := t.Proxy(r); {
	case proxy == nil: // The setting has changed meanwhile.
	case failed.Op == "proxyconnect":
		err = proxyFault("Could not reach the proxy {{.Proxy}}. Start it, or fix its address in HTTPS_PROXY or the system settings.", phrase.With{"Proxy": proxy.Host})
	case strings.Contains(err.Error(), "authentication"):
		err = wrongPassword(proxy)
	}
	return nil, err
}
