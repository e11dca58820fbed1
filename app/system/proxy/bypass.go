package proxy

import (
	"cmp"
	"net"
	"net/netip"
	"net/url"
	"path"
	"slices"
	"strings"
)

// simpleNames stands for every host name without a dot.
const simpleNames = "<local>"

// bypass lists hosts that need no proxy: names with * in them, perhaps with a scheme and a port, or networks.
type bypass []string

// bypassOfEnvironment reads NO_PROXY, where a name covers all that is below it too.
func bypassOfEnvironment(list string) (b bypass) {
	for _, entry := range splitList(list) {
		b = append(b, entry, "*."+entry)
	}
	return b
}

func (b bypass) covers(target *url.URL) bool {
	return slices.ContainsFunc(b, func(entry string) bool { return matches(strings.ToLower(entry), target) })
}

func matches(entry string, target *url.URL) bool {
	host := strings.ToLower(target.Hostname())
	if entry == simpleNames {
		return !strings.ContainsAny(host, ".:")
	}
	entry = strings.TrimSuffix(strings.TrimPrefix(entry, target.Scheme+"://"), "/")
	if network, err := parseNetwork(entry); err == nil {
		address, err := netip.ParseAddr(host)
		return err == nil && network.Contains(address)
	}
	if name, port, err := net.SplitHostPort(entry); err == nil {
		if port != cmp.Or(target.Port(), map[string]string{"http": "80", "https": "443"}[target.Scheme]) {
			return false
		}
		entry = name
	}
	if strings.HasPrefix(entry, ".") {
		entry = "*" + entry
	}
	matched, _ := path.Match(strings.Trim(entry, "[]"), host) // A malformed entry matches nothing.
	return matched
}

// parseNetwork also takes the short form of macOS, such as 169.254/16.
func parseNetwork(entry string) (netip.Prefix, error) {
	address, bits, _ := strings.Cut(entry, "/")
	if !strings.Contains(address, ":") {
		address += strings.Repeat(".0", max(0, 3-strings.Count(address, ".")))
	}
	return netip.ParsePrefix(address + "/" + bits)
}
