package keeper_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin/acme"
	"tokentray/app/store/vault"
)

const day = 24 * time.Hour

func TestAMissingPermissionStaysUntilItIsGrantedOrDismissed(t *testing.T) {
	t.Parallel()
	acme.Run(t, func(s *acme.Server) {
		const warning = "did not grant these permissions: write."
		s.File, s.Extra = s.File+acme.Chooser, `,"scope":"read"`
		a := s.SignedIn(control.SignInRequest{ClientID: "id", Scopes: []string{"read", "write"}})
		s.WantText(a.Problem, warning)
		s.Extra = ""
		s.Must(s.Refresh(a.ID))
		s.Reopen()
		answer, err := s.Keeper.Check(s.T.Context(), a.ID)
		s.WantText(answer, warning)
		if a = s.View(a); err != nil || a.State != control.Connected || a.Mend != control.MendReconnect || strings.Contains(answer.String(), "It works") {
			s.T.Errorf("got %+v, %q and %v", a, answer, err)
		}

		s.Extra = `,"scope":"read write"`
		s.SignedIn(control.SignInRequest{Reconnect: a.ID})
		s.WantChooser(true)
		s.WantText(s.View(a).Problem, "")
		s.Extra = `,"scope":"read"`
		s.Must(s.Refresh(a.ID))
		s.WantText(s.View(a).Problem, warning)

		s.Extra, s.Callback = "", "&scope=read,other"
		s.SignedIn(control.SignInRequest{Reconnect: a.ID})
		s.WantText(s.View(a).Problem, warning)
		s.Must(s.Keeper.Edit(s.T.Context(), control.AccountEdit{Account: a.ID, DismissScopes: true}))
		s.Reopen()
		s.WantText(s.View(a).Problem, "")
	})
}

func TestAFixedEndIsShownAndToldOnceAheadOfIt(t *testing.T) {
	t.Parallel()
	const life = 2 * day
	for name, c := range map[string]struct {
		key   string
		reply func(left time.Duration) string
		ends  bool
	}{
		"counting down": {"", func(left time.Duration) string {
			return fmt.Sprintf(`"expires_in":3600,"refresh_token":"R.g.1","refresh_token_expires_in":%.0f`, left.Seconds())
		}, true},
		"in the file":  {"sign_in_lifetime = '48h'", func(time.Duration) string { return `"expires_in":3600,"refresh_token":"R.g.1"` }, true},
		"no refreshes": {"", func(time.Duration) string { return `"expires_in":172800` }, true},
		"sliding": {"", func(time.Duration) string {
			return `"expires_in":3600,"refresh_token":"R.g.1","refresh_token_expires_in":172800`
		}, false},
	} {
		acme.Run(t, func(s *acme.Server) {
			var end time.Time
			s.File += c.key
			s.Before = func(w http.ResponseWriter, r *http.Request) bool {
				if r.PostFormValue("code") != "" {
					end = time.Now().Add(life)
				}
				fmt.Fprintf(w, `{"access_token":"A%d",%s}`, time.Now().Unix(), c.reply(time.Until(end)))
				return true
			}
			a := s.SignedIn(control.SignInRequest{ClientID: "id"})
			after := func(wait time.Duration, alerts int, near bool) {
				s.Pass(wait)
				d, _ := s.Keeper.Details(a.ID)
				shown := d.EndsAt.Sub(end).Abs() < time.Minute && d.LapsesAt.IsZero()
				if !c.ends {
					alerts, near = 0, false
				}
				if told := s.Reader.Told(); shown != c.ends || len(told) != alerts || near != (d.Mend == control.MendReconnect) {
					s.T.Errorf("%s, %v before the end: told %q of %+v", name, time.Until(end), told, d.Account)
				}
			}
			after(35*time.Hour, 0, false)
			after(2*time.Hour, 1, true)
			s.Reopen()
			after(2*time.Hour, 1, true)
			s.SignedIn(control.SignInRequest{Reconnect: a.ID})
			after(35*time.Hour, 1, false)
			after(2*time.Hour, 2, true)
		})
	}
}

func TestGooglesSevenDaysShowFromTheStart(t *testing.T) {
	t.Parallel()
	for extra, want := range map[string]bool{`,"refresh_token_expires_in":604799`: true, "": false} {
		acme.Run(t, func(s *acme.Server) {
			s.Extra = extra + `,"scope":"openid https://www.googleapis.com/auth/userinfo.profile"`
			a := s.SignedIn(control.SignInRequest{
				Provider: control.ProviderRef{Name: "google"}, ClientID: "id", ClientSecret: "hush", Scopes: []string{"openid", "profile"},
			})
			if shown := time.Until(a.EndsAt).Round(time.Hour) == 7*day; shown != want || a.Problem != nil {
				s.T.Errorf("%s gave %+v", extra, a)
			}
		})
	}
}

func TestOnlyWhatWasDismissedIsSilent(t *testing.T) {
	t.Parallel()
	for _, byEarlierRelease := range []bool{false, true} {
		acme.Run(t, func(s *acme.Server) {
			s.Extra = `,"scope":"read chat"`
			a := s.SignedIn(control.SignInRequest{ClientID: "id", Scopes: []string{"read", "write", "chat"}})
			if byEarlierRelease {
				stored := s.Keeper.Export().Accounts[0]
				stored.DismissedAll = true
				s.Must(vault.Save(&s.Disk, "accounts/"+a.ID, stored))
			} else {
				s.Must(s.Keeper.Edit(s.T.Context(), control.AccountEdit{Account: a.ID, DismissScopes: true}))
			}
			s.Reopen()
			s.WantText(s.View(a).Problem, "")
			s.Extra = `,"scope":"read"`
			s.Must(s.Refresh(a.ID))
			s.WantText(s.View(a).Problem, "these permissions: chat.")
		})
	}
}
