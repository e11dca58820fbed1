// Package proxy picks the proxy for a request: the environment's, or else the one in the settings of Windows or macOS.
// Requests to this computer never use one.
//
// Start at [System].
package proxy

import (
	"cmp"
	"context"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"strings"
)

// Source is where a [Route] was found.
type Source int

// The sources, from the weakest to the strongest.
const (
	Nowhere Source = iota
	Manual
	Script
	Environment
)

// Route is the way that a request takes.
type Route struct {
	// Proxy is nil for a direct connection.
	Proxy  *url.URL
	Source Source
	// ScriptFailed is set when the system names a proxy script that could not be run.
	ScriptFailed bool
}

// Finder finds routes. The zero value knows only the environment.
type Finder struct {
	// read is called for each request, because a laptop changes networks while the keeper runs.
	read    func(context.Context) setting
	scripts scriptCache
}

// System returns a finder that also follows the system's setting.
func System() *Finder {
	return &Finder{read: readSetting, scripts: scriptCache{run: runScript}}
}

// Transport is [http.DefaultTransport] on this finder's routes. A fault of the proxy comes as an error of package auth.
func (f *Finder) Transport() http.RoundTripper {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.Proxy = func(r *http.Request) (*url.URL, error) {
		route, err := f.Find(r.Context(), r.URL)
		return route.Proxy, err
	}
	transport.OnProxyConnectResponse = explainAnswer
	return explaining{transport}
}

// Find returns the route to an http or https address. A WebSocket begins as a request to one of those.
func (f *Finder) Find(ctx context.Context, target *url.URL) (Route, error) {
	switch {
	case isLoopback(target.Hostname()):
		return Route{}, nil
	case variable(target.Scheme+"_proxy") != "":
		bypassed := bypassOfEnvironment(variable("no_proxy")).covers(target)
		if err := checkVariable(target.Scheme + "_proxy"); err != nil && !bypassed {
			return Route{}, err
		}
		address, err := http.ProxyFromEnvironment(&http.Request{URL: target})
		return Route{Proxy: address, Source: Environment}, err
	case f.read == nil:
		return Route{}, nil
	case bypassOfEnvironment(variable("no_proxy")).covers(target):
		return Route{Source: Environment}, nil
	}
	system := f.read(ctx)
	if system.script == (script{}) {
		return system.manual.route(target), nil
	}
	if answer, err := f.scripts.ask(ctx, system.script, target); err == nil {
		return Route{Proxy: answer.route(target).Proxy, Source: Script}, nil
	}
	// Windows looks for a script by default, and most networks have none. Only a named one can be missed.
	route := system.manual.route(target)
	route.ScriptFailed = system.script.address != ""
	return route, nil
}

func variable(name string) string {
	return cmp.Or(os.Getenv(strings.ToUpper(name)), os.Getenv(name))
}

func isLoopback(host string) bool {
	if address, err := netip.ParseAddr(host); err == nil {
		return address.Unmap().IsLoopback()
	}
	return strings.HasSuffix("."+strings.TrimSuffix(strings.ToLower(host), "."), ".localhost")
}
