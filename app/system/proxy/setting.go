package proxy

import (
	"cmp"
	"net"
	"net/url"
	"strings"
	"unicode"
)

// setting is what the system's settings say. A script that answers outranks the manual proxy.
type setting struct {
	script script
	manual servers
}

// servers are proxies, and the hosts that are reached without them.
type servers struct {
	// byScheme has the keys "http", "https", "socks", and "" for every scheme.
	byScheme map[string]*url.URL
	bypass   bypass
}

func (s servers) route(target *url.URL) Route {
	address := cmp.Or(s.byScheme[target.Scheme], s.byScheme[""], s.byScheme["socks"])
	switch {
	case address == nil:
		return Route{}
	case s.bypass.covers(target):
		return Route{Source: Manual}
	}
	return Route{Proxy: address, Source: Manual}
}

// add keeps the first usable proxy for each scheme. One for https is itself spoken to in plain HTTP, unless it says otherwise.
func (s *servers) add(scheme, server string) {
	if !strings.Contains(server, "://") {
		server = "http://" + server
	}
	address, err := url.Parse(server)
	if err != nil || address.Hostname() == "" || s.byScheme[scheme] != nil {
		return
	}
	if scheme == "socks" || address.Scheme == "socks" {
		address.Scheme = "socks5"
	}
	if s.byScheme == nil {
		s.byScheme = map[string]*url.URL{}
	}
	s.byScheme[scheme] = address
}

func splitList(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ';' || r == ',' || unicode.IsSpace(r) })
}

// parseWinHTTP reads the lists of WINHTTP_PROXY_INFO. Each proxy is [scheme=][scheme://]server[:port].
func parseWinHTTP(proxies, exceptions string) servers {
	parsed := servers{bypass: splitList(exceptions)}
	for _, entry := range splitList(proxies) {
		scheme, server, hasScheme := strings.Cut(entry, "=")
		if !hasScheme {
			scheme, server = "", entry
		}
		parsed.add(strings.ToLower(scheme), server)
	}
	return parsed
}

// parseScutil reads what "scutil --proxy" prints on macOS.
func parseScutil(text string) (parsed setting) {
	values := map[string]string{}
	// open holds the keys of the lists and dictionaries around a line. Single interfaces have dictionaries of their own.
	var open []string
	for line := range strings.Lines(text) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), " : ")
		switch {
		case strings.HasSuffix(key+value, "{"):
			open = append(open, key)
		case key == "}" && len(open) > 0:
			open = open[:len(open)-1]
		case len(open) == 1:
			values[key] = value
		case len(open) == 2 && open[1] == "ExceptionsList":
			parsed.manual.bypass = append(parsed.manual.bypass, splitList(value)...)
		}
	}
	for _, kind := range []string{"HTTP", "HTTPS", "SOCKS"} {
		if values[kind+"Enable"] == "1" {
			parsed.manual.add(strings.ToLower(kind), net.JoinHostPort(values[kind+"Proxy"], values[kind+"Port"]))
		}
	}
	if values["ExcludeSimpleHostnames"] == "1" {
		parsed.manual.bypass = append(parsed.manual.bypass, simpleNames)
	}
	if values["ProxyAutoConfigEnable"] == "1" {
		parsed.script.address = values["ProxyAutoConfigURLString"]
	}
	return parsed
}
