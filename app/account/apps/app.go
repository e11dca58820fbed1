package apps

import (
	"slices"
	"time"

	"tokentray/auth"
)

// App is what is remembered of a provider for its next account. Its JSON is part of the stored format.
type App struct {
	auth.Credentials
	// TokenURL is the server that these credentials were given for, and SecretHosts every host that got them there.
	TokenURL    string            `json:"token_url"`
	SecretHosts []string          `json:"secret_hosts,omitempty"`
	RedirectURI string            `json:"redirect_uri,omitempty"`
	Values      map[string]string `json:"values,omitempty"`
	// Registered is set when Tokentray registered the client itself, for these scopes.
	Registered bool     `json:"registered,omitempty"`
	Scopes     []string `json:"scopes,omitempty"`
	// WantedRedirect is the address that a registration's RedirectURI was chosen for, whose port may be 0.
	WantedRedirect string `json:"wanted_redirect,omitempty"`
	// Unfinished is set from sending a browser to the provider until one comes back.
	Unfinished bool `json:"unfinished,omitempty"`
	// Disowned is set once the provider has refused the registered client, or said that a typed one is gone.
	Disowned bool `json:"disowned,omitempty"`
	// RegisteredAt holds the times of the last hour's registrations.
	RegisteredAt []time.Time `json:"registered_at,omitempty"`
}

// wasTypedFor reports whether the person gave these credentials for that provider's server. A preset has no source.
// Only a preset is believed about its former address: any file could claim one, to be sent the secret.
func (a App) wasTypedFor(p *auth.Provider, source string) bool {
	sameServer := a.TokenURL == p.TokenURL
	switch {
	case a.Registered:
		return false
	case source == "":
		return sameServer || p.FormerTokenURL != "" && a.TokenURL == p.FormerTokenURL
	}
	return sameServer && (containsAll(a.SecretHosts, SecretHosts(p)) || a.predatesSecretHosts(p))
}

// SecretHosts lists the hosts that a provider sends the client's secret to.
func SecretHosts(p *auth.Provider) (hosts []string) {
	all := p.Hosts()
	for _, key := range []string{"token_url", "refresh_url", "device_url", "revoke_url"} {
		if host := all[key]; host != "" && !slices.Contains(hosts, host) {
			hosts = append(hosts, host)
		}
	}
	return hosts
}

func containsAll(list, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(item string) bool { return !slices.Contains(list, item) })
}
