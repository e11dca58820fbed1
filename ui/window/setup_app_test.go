//go:build !nogui

package window

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
)

func TestAnApplicationConnectsWithNoBrowserAndNoneOfAPersonsScopes(t *testing.T) {
	s := newSession(t)
	s.sees("Raindrop")
	asked := make(chan string, 2)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked <- r.PostFormValue("client_id") + " " + r.PostFormValue("client_secret") + " " + r.PostFormValue("scope")
		fmt.Fprint(w, `{"access_token":"the-token","expires_in":3600}`)
	}))
	defer server.Close()
	file := fmt.Sprintf("name = 'Acme'\nauthorize_url = %q\ntoken_url = %[1]q\nscopes = ['me']\n", server.URL) +
		"flows = [{kind = 'browser'}, {kind = 'app', scopes = []}]"
	provider, err := control.SaveProvider.Do(s.Context(), s.client, control.ProviderRef{Name: "acme.toml", File: []byte(file)})
	if err != nil {
		t.Fatal(err)
	}
	pickProvider(s.ui, provider.ID)
	s.sees("Use an app token")
	s.takeRoute(auth.FlowApp)
	s.sees("not to a user")
	s.press("Next")
	s.typeAndEnter("machine")
	s.typeAndEnter("secret")
	s.sees("lists permissions")
	s.typeAndEnter("reports")
	s.until("it is connected", func() bool { return len(s.snapshot.Accounts) == 1 })

	reconnect(s.ui, s.snapshot.Accounts[0])
	s.sees("not to a user")
	s.goToLastStep()
	s.press("Connect")
	for range 2 {
		if got := s.next(asked); got != "machine secret reports" {
			t.Errorf("it sent %q", got)
		}
	}
	s.wantNoBrowser()
}

func TestAProviderOfApplicationTokensIsDescribedByHandWithNoSignInPage(t *testing.T) {
	s := newSession(t)
	s.sees("Raindrop")
	s.Pages.Push(customProviderPage(s.ui))
	for _, o := range s.visible() {
		if check, is := o.(*kit.Check); is && strings.Contains(check.Text(), "client credentials") {
			check.Display(true)
		}
		if entry, is := o.(*kit.Entry); is && (entry.PlaceHolder == "Acme" || strings.HasSuffix(entry.PlaceHolder, "/token")) {
			entry.SetText(entry.PlaceHolder)
		}
	}
	s.press("Save and continue")
	s.sees("not to a user")
}
