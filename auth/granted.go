package auth

import (
	"slices"
	"strings"
)

// MissingScopes returns those of the asked scopes that were not granted. A provider that lists none has granted all.
func (p *Provider) MissingScopes(asked, granted []string) []string {
	if len(granted) == 0 {
		return nil
	}
	// OpenID's own scopes fill the ID token. Where the access token is for one API, its list leaves them out.
	isOpenID := slices.Contains(asked, "openid") || strings.Contains(strings.Join(granted, " "), "://")
	return slices.DeleteFunc(slices.Clone(asked), func(scope string) bool {
		fillsIDToken := isOpenID && (scope == "profile" || scope == "email")
		isGranted := slices.ContainsFunc(granted, func(given string) bool { return p.covers(given, scope) })
		return isGranted || fillsIDToken || isNoPermission(scope)
	})
}

// isNoPermission knows the scopes that shape a sign-in, which many servers leave out of their list.
func isNoPermission(scope string) bool {
	return slices.Contains([]string{"openid", offlineAccess, "offline", "offline.access", "refresh_token"}, scope) ||
		strings.HasSuffix(scope, ".default")
}

// covers reports whether a granted scope is the asked one under another name, or a wider one.
func (p *Provider) covers(given, asked string) bool {
	if slices.Contains(SplitScopes(p.ScopeIncludes[given]), asked) {
		return true
	}
	given, asked = strings.ToLower(given), strings.ToLower(asked)
	isAddressOf := func(long, short string) bool {
		endsInIt := strings.HasSuffix(long, "/"+short) || strings.HasSuffix(long, "/userinfo."+short)
		return strings.Contains(long, "://") && endsInIt
	}
	return given == asked || isAddressOf(given, asked) || isAddressOf(asked, given)
}
