package auth

import (
	"net/url"
	"strings"
	"testing"
)

func TestOnlyAPermissionThatWasLeftOutIsMissing(t *testing.T) {
	t.Parallel()
	p := newClient(t, "[scope_includes]\nrepo = 'public_repo'", nil).Provider
	for _, c := range [][3]string{
		{"read activity:read", "read", "activity:read"},
		{"activity:read_all", "activity:read", "activity:read_all"},
		{"read write", "", ""},
		{"openid profile", "https://g.example/auth/userinfo.profile", ""},
		{"https://g.example/auth/tube", "https://g.example/auth/tube.readonly", "https://g.example/auth/tube"},
		{"user.read offline_access https://m.example/Mail.Read", "https://m.example/User.Read Mail.Read", ""},
		{"read", "https://m.example/Mail.Read", "read"},
		{"openid profile email imap", "imap", ""},
		{"profile email https://m.example/IMAP", "https://m.example/IMAP", ""},
		{"identify email", "identify", "email"},
		{"public_repo gist", "repo", "gist"},
		{"profile profile:write", "profile", "profile:write"},
	} {
		if got := strings.Join(p.MissingScopes(SplitScopes(c[0]), SplitScopes(c[1])), " "); got != c[2] {
			t.Errorf("%q gave %q", c, got)
		}
	}
}

func TestTheChooserKeepsTheRequestForConsent(t *testing.T) {
	t.Parallel()
	client := newClient(t, "[chooser_params]\nprompt = 'select_account'", nil)
	for choose, want := range map[bool]string{true: "consent select_account", false: "consent"} {
		s := BrowserSignIn{client: client, options: BrowserOptions{Scopes: []string{"openid", offlineAccess}, ChooseAccount: choose}}
		if address, _ := url.Parse(s.authorizeURL()); address.Query().Get("prompt") != want {
			t.Errorf("got %s, want %s", address, want)
		}
	}
}
