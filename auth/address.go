package auth

import (
	"cmp"
	"net"
	"net/url"
	"strconv"
	"strings"

	"golang.org/x/net/publicsuffix"

	"tokentray/auth/phrase"
)

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

// parseEndpoint accepts an address that secrets may be sent to.
func parseEndpoint(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	switch {
	case err != nil || u.Hostname() == "" || strings.ContainsAny(address, " \t"):
		return nil, phrase.Failure("It must be a full address, such as https://example.com/oauth/token.")
	case u.User != nil:
		return nil, phrase.Failure("It must not contain a user name or password. Remove the part before the @.")
	case u.Scheme == "https", u.Scheme == "http" && isLoopback(u.Hostname()):
		return u, nil
	}
	return nil, phrase.Failure("It must start with https://, so that tokens are sent encrypted. Plain http:// is only for this computer.")
}

// cleanAddress cleans a typed address, and supplies the https:// that people leave out.
func cleanAddress(typed string) string {
	address := Clean(typed)
	if !strings.Contains(address, "://") {
		return "https://" + address
	}
	return address
}

// RedirectIsPasted reports whether a redirect address is an https one. Nothing listens there,
// so the person must paste the address that the browser ends on: see [BrowserSignIn.Paste].
func RedirectIsPasted(address string) bool {
	u, err := parseRedirect(address)
	return err == nil && u.Scheme == "https"
}

func parseRedirect(address string) (*url.URL, error) {
	u, err := parseEndpoint(address)
	if err == nil && u.Fragment == "" {
		port, portErr := strconv.ParseUint(cmp.Or(u.Port(), "80"), 10, 16)
		// Port 0 is chosen by listening, which only http does.
		if portErr == nil && (port != 0 || u.Scheme == "http") {
			return u, nil
		}
	}
	return nil, phrase.Failure("A redirect URL must be on this computer, such as http://127.0.0.1:8765/callback or http://localhost:8765/callback.").
		And(phrase.Of("If the provider accepts only https, use one such as https://localhost:8765/callback."))
}

// mayFollow reports whether a request that carries secrets may be sent again to another address.
func mayFollow(from, to *url.URL) bool {
	switch {
	case to.User != nil:
		return false
	case to.Scheme == from.Scheme && to.Host == from.Host:
		return true
	case to.Scheme != "https" || net.ParseIP(from.Hostname()) != nil:
		return false
	}
	fromDomain, fromErr := publicsuffix.EffectiveTLDPlusOne(strings.ToLower(from.Hostname()))
	toDomain, toErr := publicsuffix.EffectiveTLDPlusOne(strings.ToLower(to.Hostname()))
	return fromErr == nil && toErr == nil && fromDomain == toDomain
}

// withQuery adds parameters to an address that may have some already.
func withQuery(address string, params url.Values) string {
	base, query, _ := strings.Cut(address, "?")
	merged, _ := url.ParseQuery(query)
	for key, values := range params {
		merged[key] = values
	}
	// Every server reads %20 as a space; not every one reads + so.
	return base + "?" + strings.ReplaceAll(merged.Encode(), "+", "%20")
}

func hasParam(address, name string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Query().Has(name)
}
