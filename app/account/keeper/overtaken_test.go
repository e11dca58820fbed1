package keeper

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
)

func TestARefreshIsHeldBackAfterARemovalOrAReconnect(t *testing.T) {
	t.Parallel()
	for _, strict := range []bool{false, true} {
		for _, removes := range []bool{false, true} {
			withGrant(t, "", serverGrant{lifetime: time.Hour, strict: strict}, func(w *world, id string) {
				w.change(func() { w.connectTime = 10 * time.Second })
				result := make(chan error)
				go func() { result <- w.refresh(id) }()
				synctest.Wait()
				if removes {
					w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
				} else {
					w.connect(time.Hour, id)
				}
				if err := <-result; err == nil || read(w, &w.grants["g0"].serial) != 1 {
					w.t.Errorf("the refresh was carried out, or gave %v", err)
				}
			})
		}
	}
}

func TestATokenThatArrivesDuringARemovalIsRevoked(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		a := s.signedIn(control.SignInRequest{ClientID: "id"})
		var revoked []string
		s.before = func(_ http.ResponseWriter, r *http.Request) bool {
			if r.URL.Path == "/revoke" {
				s.busy.Unlock()
				defer s.busy.Lock()
				if revoked = append(revoked, r.PostFormValue("token")); len(revoked) == 1 {
					s.must(s.refresh(a.ID))
				}
			}
			return false
		}
		s.must(s.keeper.Remove(s.t.Context(), control.RemoveRequest{Account: a.ID}))
		if got := strings.Join(revoked, " "); !strings.Contains(got, "R.g.1") || !strings.Contains(got, "R.g.2") {
			s.t.Errorf("revoked %s", got)
		}
	})
}

func TestADiscardedResultIsNoSuccess(t *testing.T) {
	t.Parallel()
	withGrant(t, "", serverGrant{lifetime: time.Hour}, func(w *world, id string) {
		other := w.connect(time.Hour, "")
		w.setWeather(wrongClient)
		result := make(chan error)
		go func() { result <- w.setSecret(w.t.Context(), id, "wrong") }()
		synctest.Wait()
		w.must(w.keeper.Remove(w.t.Context(), control.RemoveRequest{Account: id}))
		err := <-result
		if stored, _ := w.Read("accounts/" + other); err == nil || strings.Contains(string(stored), "wrong") {
			w.t.Errorf("got %v, and the other account is %s", err, stored)
		}

		w.setWeather(fine)
		go w.refresh(other) //nolint:errcheck // It is overtaken.
		synctest.Wait()
		w.connect(time.Hour, other)
		w.must(w.refresh(other))
		w.wantToken(other, "A.g2.2")
	})
}

func TestASecretIsDroppedWhenAVariableChangesTheTokenServer(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		s.file = strings.ReplaceAll(acmeFile, "acme.example", "{site}") + "[[variables]]\nname = 'site'\nlabel = 'Site'\nkind = 'host'\nsuffixes = ['.acme.example']\n"
		a := s.signedIn(control.SignInRequest{ClientID: "id", ClientSecret: "hush", Values: map[string]string{"site": "one.acme.example"}})
		var sent url.Values
		s.before = func(_ http.ResponseWriter, r *http.Request) bool {
			_, secret, _ := r.BasicAuth()
			sent = url.Values{r.URL.Host: {secret + r.PostFormValue("client_secret")}}
			return false
		}
		s.signedIn(control.SignInRequest{Reconnect: a.ID, ClientID: "id", Values: map[string]string{"site": "two.acme.example"}})
		if !sent.Has("two.acme.example") || sent.Get("two.acme.example") != "" {
			s.t.Errorf("sent %v", sent)
		}
	})
}

func TestUserIDsThatDifferByAppCountAsOnePerson(t *testing.T) {
	t.Parallel()
	known := record{Identity: "Ann", Email: "ann@example.com", UserID: "1", Client: auth.Credentials{ID: "first"}}
	ann := auth.Person{Name: "Ann", Email: "ann@example.com", ID: "2"}
	if known.isSomeoneElse(ann, "second") || !known.isSomeoneElse(ann, "first") {
		t.Error("only another app may have another ID for her")
	}
}

func TestTheIdentityIsAskedForAgainAfterAnOutageAtSignIn(t *testing.T) {
	t.Parallel()
	atServer(t, func(s *server) {
		failures := 1
		s.before = func(w http.ResponseWriter, r *http.Request) bool {
			if r.URL.Path != "/me" || failures == 0 {
				return false
			}
			failures--
			w.WriteHeader(http.StatusServiceUnavailable)
			return true
		}
		a := s.signedIn(control.SignInRequest{ClientID: "id"})
		s.pass(time.Minute)
		if d, _ := s.keeper.Details(a.ID); d.UserID != "1" || d.Identity != "Ann" {
			s.t.Errorf("got %+v", d)
		}
	})
}

func TestOnlyWhatWasDismissedIsSilent(t *testing.T) {
	t.Parallel()
	for _, byEarlierRelease := range []bool{false, true} {
		atServer(t, func(s *server) {
			s.extra = `,"scope":"read chat"`
			a := s.signedIn(control.SignInRequest{ClientID: "id", Scopes: []string{"read", "write", "chat"}})
			if byEarlierRelease {
				stored, _ := s.keeper.lookUp(a.ID)
				s.keeper.update(stored, func(r *revision) bool { r.DismissedAll = true; return true })
			} else {
				s.must(s.keeper.Edit(s.t.Context(), control.AccountEdit{Account: a.ID, DismissScopes: true}))
			}
			s.reopen()
			s.wantText(s.view(a).Problem, "")
			s.extra = `,"scope":"read"`
			s.must(s.refresh(a.ID))
			s.wantText(s.view(a).Problem, "these permissions: chat.")
		})
	}
}
