package auth

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"tokentray/auth/phrase"
)

const wellKnown = "/.well-known/"

// Discover builds a provider from an issuer's metadata (RFC 8414 or OpenID Connect Discovery).
// It takes the issuer's address, or that of the metadata itself.
func Discover(ctx context.Context, transport http.RoundTripper, typed string) (*Provider, error) {
	u, err := parseEndpoint(cleanAddress(typed))
	if err != nil {
		return nil, phrase.Failure("That address is not valid.").Because(err)
	}
	place := placeOf(u)
	c := Client{Provider: &Provider{Name: phrase.Printable(u.Hostname())}, Transport: transport}
	var firstFault, outage error
	var redirected phrase.Text
	for _, address := range place.addresses() {
		r, err := c.send(ctx, request{method: http.MethodGet, url: address})
		if err != nil {
			return nil, cmp.Or(firstFault, err)
		}
		if outage == nil && (r.status >= 500 || r.status == http.StatusTooManyRequests || r.isBotCheck()) {
			outage = c.fault(r)
		}
		if redirected == nil {
			redirected = r.redirected
		}
		if !r.ok() || r.text("token_endpoint") == "" {
			continue
		}
		// A server with several issuers may answer one of these addresses for another of them.
		issuer, err := place.issuerOf(r.text("issuer"), address)
		if err == nil {
			return providerFromMetadata(r, c.Provider.Name, issuer)
		}
		firstFault = cmp.Or(firstFault, err)
	}
	if err := cmp.Or(firstFault, outage); err != nil {
		return nil, err
	}
	return nil, c.Provider.namedFailure("{{.Provider}} does not publish its sign-in settings at that address. Check the address, or describe the provider in a provider file.").
		And(redirected[:min(1, len(redirected))]) // Its advice is for a provider that is known already.
}

// issuerPlace is where a person says that an issuer is.
type issuerPlace struct {
	origin, path string
	// query is kept, because some servers choose a sign-in policy by it.
	query string
	// document is the address of the metadata, if that is what was typed.
	document string
}

func placeOf(u *url.URL) issuerPlace {
	place := issuerPlace{origin: u.Scheme + "://" + strings.ToLower(u.Host), path: strings.TrimRight(u.EscapedPath(), "/")}
	if u.RawQuery != "" {
		place.query = "?" + u.RawQuery
	}
	if before, after, found := strings.Cut(place.path, wellKnown); found {
		place.document, place.path = place.origin+place.path+place.query, before
		if _, inserted, found := strings.Cut(after, "/"); found {
			place.path += "/" + inserted
		}
	}
	return place
}

func (p issuerPlace) addresses() (addresses []string) {
	for _, address := range []string{
		p.document,
		p.origin + wellKnown + "oauth-authorization-server" + p.path + p.query,
		p.origin + p.path + wellKnown + "openid-configuration" + p.query,
		p.origin + wellKnown + "openid-configuration" + p.path + p.query,
	} {
		if address != "" && !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
	}
	return addresses
}

// issuerOf checks the issuer that the metadata at an address claims. A server may speak only for its own host,
// and for another path there only if the person named that very document.
func (p issuerPlace) issuerOf(claimed, address string) (string, error) {
	sameHost := strings.HasPrefix(strings.ToLower(claimed)+"/", p.origin+"/")
	about := phrase.With{"Issuer": phrase.Printable(claimed), "Address": phrase.Printable(address)}
	switch {
	case claimed == "":
		return p.origin + p.path, nil
	case !sameHost:
		return "", phrase.Failure("The settings at that address belong to “{{.Issuer}}”. Choose the provider from the list if it is there, connect with that issuer's address if you trust it, or describe the provider in a provider file.", about)
	case sameIssuer(strings.TrimRight(claimed[len(p.origin):], "/"), p.path), p.document != "", p.query != "":
		return claimed, nil
	}
	return "", phrase.Failure("The settings at that address belong to “{{.Issuer}}”. If you trust it, connect with this address instead: {{.Address}}", about)
}

// sameIssuer compares exactly, except that a path segment such as {tenantid} in the expected issuer stands for any one.
func sameIssuer(expected, got string) bool {
	return slices.EqualFunc(strings.Split(expected, "/"), strings.Split(got, "/"), func(want, have string) bool {
		return want == have || have != "" && strings.HasPrefix(want, "{") && strings.HasSuffix(want, "}")
	})
}

func providerFromMetadata(r *reply, name, issuer string) (*Provider, error) {
	supports := func(list, item string) bool {
		return slices.ContainsFunc(r.field(list).Array(), func(value gjson.Result) bool { return value.Str == item })
	}
	p := &Provider{
		Name:             name,
		Issuer:           issuer,
		IssuerInCallback: r.field("authorization_response_iss_parameter_supported").Type == gjson.True,
		AuthorizeURL:     r.text("authorization_endpoint"),
		TokenURL:         r.text("token_endpoint"),
		DeviceURL:        r.text("device_authorization_endpoint"),
		RevokeURL:        r.text("revocation_endpoint"),
		RegisterURL:      r.text("registration_endpoint"),
		ClientAuth:       "basic",
	}
	p.Identity.URL = r.text("userinfo_endpoint")

	const methods = "token_endpoint_auth_methods_supported"
	post, basic := supports(methods, "client_secret_post"), supports(methods, "client_secret_basic")
	if post && !basic {
		p.ClientAuth = "body"
	}
	p.Register.Secret = (post || basic) && !supports(methods, "none")
	if supports("grant_types_supported", "authorization_code") {
		unsupported := func(grant string) bool { return !supports("grant_types_supported", grant) }
		p.Register.GrantTypes = slices.DeleteFunc(p.grantTypes(), unsupported)
	}
	for _, scope := range []string{"openid", "profile", "email", offlineAccess} {
		if supports("scopes_supported", scope) {
			p.Scopes = append(p.Scopes, scope)
		}
	}
	// Glewlwyd lists the grant among its response types.
	if supports("grant_types_supported", appGrant) || supports("response_types_supported", appGrant) {
		p.addAppFlow()
	}
	// Every OpenID server must know "login".
	switch prompts := "prompt_values_supported"; {
	case supports(prompts, "select_account"):
		p.ChooserParams = map[string]string{"prompt": "select_account"}
	case supports(prompts, "login"), !r.field(prompts).Exists() && supports("scopes_supported", "openid"):
		p.ChooserParams = map[string]string{"prompt": "login"}
	}
	if fault := p.complete(); fault != nil {
		return nil, phrase.Failure("The settings that {{.Provider}} publishes are not valid.", phrase.With{"Provider": name}).Because(fault)
	}
	return p, nil
}
