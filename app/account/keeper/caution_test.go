package keeper

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestAMissingPermissionStaysUntilItIsGrantedOrDismissed(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		const warning = "did not grant these permissions: write."
		s.file, s.extra = s.file+chooser, `,"scope":"read"`
		a := s.signedIn(control.SignInRequest{ClientID: "id", Scopes: []string{"read", "write"}})
		s.wantText(a.Problem, warning)
		s.extra = ""
		s.must(s.refresh(a.ID))
		s.reopen()
		answer, err := s.keeper.Check(s.t.Context(), a.ID)
		s.wantText(answer, warning)
		if a = s.view(a); err != nil || a.State != control.Connected || a.Mend != control.MendReconnect || strings.Contains(answer.String(), "It works") {
			s.t.Errorf("got %+v, %q and %v", a, answer, err)
		}

		s.extra = `,"scope":"read write"`
		s.signedIn(control.SignInRequest{Reconnect: a.ID})
		s.wantChooser(true)
		s.wantText(s.view(a).Problem, "")
		s.extra = `,"scope":"read"`
		s.must(s.refresh(a.ID))
		s.wantText(s.view(a).Problem, warning)

		s.extra, s.callback = "", "&scope=read,other"
		s.signedIn(control.SignInRequest{Reconnect: a.ID})
		s.wantText(s.view(a).Problem, warning)
		s.must(s.keeper.Edit(s.t.Context(), control.AccountEdit{Account: a.ID, DismissScopes: true}))
		s.reopen()
		s.wantText(s.view(a).Problem, "")
	})
}

func TestAFixedEndIsShownAndToldOnceAheadOfIt(t *testing.T) {
	t.Parallel()
	const life = 2 * oneDay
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
		atServer(t, func(s *server) {
			var end time.Time
			s.file += c.key
			s.before = func(w http.ResponseWriter, r *http.Request) bool {
				if r.PostFormValue("code") != "" {
					end = time.Now().Add(life)
				}
				fmt.Fprintf(w, `{"access_token":"A%d",%s}`, time.Now().Unix(), c.reply(time.Until(end)))
				return true
			}
			a := s.signedIn(control.SignInRequest{ClientID: "id"})
			after := func(wait time.Duration, alerts int, near bool) {
				s.pass(wait)
				d, _ := s.keeper.Details(a.ID)
				shown := d.EndsAt.Sub(end).Abs() < time.Minute && d.LapsesAt.IsZero()
				if !c.ends {
					alerts, near = 0, false
				}
				if told := read(s.world, &s.alerts); shown != c.ends || len(told) != alerts || near != (d.Mend == control.MendReconnect) {
					s.t.Errorf("%s, %v before the end: told %q of %+v", name, time.Until(end), told, d.Account)
				}
			}
			after(35*time.Hour, 0, false)
			after(2*time.Hour, 1, true)
			s.reopen()
			after(2*time.Hour, 1, true)
			s.signedIn(control.SignInRequest{Reconnect: a.ID})
			after(35*time.Hour, 1, false)
			after(2*time.Hour, 2, true)
		})
	}
}

func TestAnEarlierReleasesRecordIsDatedByItsLastSignIn(t *testing.T) {
	t.Parallel()
	last := time.Unix(2, 0)
	r := record{History: []happening{{At: time.Unix(1, 0), English: "Connected."}, {At: last, English: "Reconnected."}, {At: time.Unix(3, 0), English: "Refreshed."}}}
	if r.complete(new(auth.Provider)); !r.SignedInAt.Equal(last) {
		t.Errorf("got %v", r.SignedInAt)
	}
}

func TestGooglesSevenDaysShowFromTheStart(t *testing.T) {
	t.Parallel()
	for extra, want := range map[string]bool{`,"refresh_token_expires_in":604799`: true, "": false} {
		atServer(t, func(s *server) {
			s.extra = extra + `,"scope":"openid https://www.googleapis.com/auth/userinfo.profile"`
			a := s.signedIn(control.SignInRequest{
				Provider: control.ProviderRef{Name: "google"}, ClientID: "id", ClientSecret: "hush", Scopes: []string{"openid", "profile"},
			})
			if shown := time.Until(a.EndsAt).Round(time.Hour) == 7*oneDay; shown != want || a.Problem != nil {
				s.t.Errorf("%s gave %+v", extra, a)
			}
		})
	}
}
