package apps

import "tokentray/auth"

// This file has all that is here only for apps that an earlier release stored.

// predatesSecretHosts reports whether the app was stored with no list of hosts, and can do without one:
// the provider has no address for refreshes other than the token address, which was stored.
func (a App) predatesSecretHosts(p *auth.Provider) bool {
	return a.SecretHosts == nil && p.RefreshURL == ""
}

// takesAnyPort reports whether the registration was made before a port was chosen for each.
func (a App) takesAnyPort() bool { return a.RedirectURI == "" }
