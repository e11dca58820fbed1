package app

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/zitadel/oidc/v3/example/server/exampleop"
	"github.com/zitadel/oidc/v3/example/server/storage"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const acmeFile = `name = "Acme"
authorize_url = "https://acme.example/oauth/authorize"
token_url = "https://acme.example/oauth/token"
device_url = "https://acme.example/oauth/device"
revoke_url = "https://acme.example/oauth/revoke"
`

func (r *rig) write(path, content string) string {
	r.Helper()
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.options.Home, path)
	}
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(content), 0o600) != nil {
		r.Fatal("cannot write", path)
	}
	return path
}

// move waits for the keeper to close what it is reading, which Windows does not let anyone move.
func (r *rig) move(from, to string) {
	r.Helper()
	r.eventually(from+" can be moved", func() bool { return os.Rename(from, to) == nil })
}

func contentOf(path string) string {
	content, _ := os.ReadFile(path)
	return string(content)
}

func TestTheWholeFlowAgainstAnIndependentServer(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	server := httptest.NewUnstartedServer(nil)
	issuer := "http://" + server.Listener.Addr().String() + "/"
	clients := map[string]*storage.Client{"native": storage.NativeClient("native", "http://127.0.0.1/callback")}
	server.Config.Handler = exampleop.SetupServer(issuer, storage.NewStorageWithClients(storage.NewUserStore(issuer), clients), slog.New(slog.DiscardHandler), false)
	server.Start()
	defer server.Close()

	started := must(r, control.StartSignIn, control.SignInRequest{Provider: control.ProviderRef{Name: issuer}, ClientID: "native"})
	_, login := r.get(started.URL)
	id := regexp.MustCompile(`name="id" value="([^"]+)"`).FindStringSubmatch(login)
	if id == nil {
		t.Fatalf("there is no login form in %q", login)
	}
	r.fetch(http.MethodPost, issuer+"login/username", url.Values{"id": {id[1]}, "username": {"test-user2"}, "password": {"verysecure"}})
	a, err := r.client.Await(t.Context(), started.ID, func(phrase.Text) {})
	if err != nil || a.Identity != "Test User2" {
		t.Fatalf("got %+v and %v", a, err)
	}
	works := func(token string) bool {
		status, _ := r.get(issuer+"userinfo", "Authorization: Bearer "+token)
		return status == http.StatusOK
	}
	first := r.token(a)
	r.restart()
	if err := r.refresh(a); err != nil || r.token(a) == first || !works(r.token(a)) {
		t.Fatalf("the refresh gave %v, or no working token", err)
	}
	last := r.token(a)
	if must(r, control.Remove, control.RemoveRequest{Account: a.ID}); works(last) {
		t.Error("the token works after its revocation")
	}
}

func TestAnIssuersAddressIsAllThatIsNeeded(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for _, flow := range []string{auth.FlowBrowser, auth.FlowDevice} {
		a := r.connect(control.SignInRequest{Provider: control.ProviderRef{Name: "acme.example"}, Flow: flow})
		if r.restart(); a.Identity != "Stand-in account" || r.refresh(a) != nil {
			t.Errorf("%s: got %+v, or it does not refresh", flow, a)
		}
	}
	if n := r.world.Count("acme.example/oauth/register"); n != 1 {
		t.Errorf("it registered %d times", n)
	}
}

func TestTheDemoChecksPKCERotatesAndSurvivesARestart(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	started := must(r, control.StartSignIn, requestFor("demo"))
	if _, consent := r.get(started.URL); !strings.Contains(consent, "· Demo") {
		t.Errorf("the consent page is %q", consent)
	}
	_, _, page := r.fetch(http.MethodPost, strings.Replace(started.URL, "code_challenge=", "code_challenge=x", 1), url.Values{"decision": {"allow"}})
	if !strings.Contains(page, "invalid_grant") {
		t.Errorf("a wrong challenge gave %q", page)
	}
	a := r.connect(requestFor("demo"))
	old := r.token(a)
	if r.restart(); r.token(a) != old || r.refresh(a) != nil || r.token(a) == old {
		t.Fatal("the account did not survive")
	}
	userinfo := must(r, control.Details, a.ID).ExampleURL
	for token, want := range map[string]int{old: http.StatusUnauthorized, r.token(a): http.StatusOK} {
		if status, _ := r.get(userinfo, "Authorization: Bearer "+token); status != want {
			t.Errorf("got %d, want %d", status, want)
		}
	}
}

func TestCredentialsAreRememberedForTheirOwnProviderAndFlowOnly(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	file := control.ProviderRef{Name: "acme.toml", File: []byte(acmeFile)}
	r.connect(control.SignInRequest{Provider: file, ClientID: " “" + standin.ClientID + "”", ClientSecret: standin.ClientSecret + "\r\n"})
	r.restart()
	second, device := r.connect(control.SignInRequest{Provider: file}), r.connect(control.SignInRequest{Provider: file, Flow: auth.FlowDevice})
	// The stand-in refuses a refresh whose secret is not as it was at the sign-in.
	if second.Name != "Acme 2" || r.refresh(second) != nil || r.refresh(device) != nil {
		t.Errorf("got %+v, or a refresh failed", second)
	}
	file.File = []byte(strings.ReplaceAll(acmeFile, "acme.example/oauth/token", "other.example/token"))
	_, _, err := r.signIn(control.SignInRequest{Provider: file})
	r.wantError(err, "needs a client ID")
}

func TestCorrectingASecretMendsEveryAccountOfThatClient(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	first, second := r.connect(requestFor("pulsoid")), r.connect(requestFor("pulsoid"))
	r.wantError(try(r, control.Edit, control.AccountEdit{Account: first.ID, ClientSecret: new("typo")}), "client ID or secret")
	r.answerWith("/token", 503, "")
	r.wantError(try(r, control.Edit, control.AccountEdit{Account: first.ID, ClientSecret: new("typo")}), "having problems")
	r.answerWith("", 0, "")
	if err := r.refresh(first); err != nil {
		t.Errorf("a typo replaced a good secret: %v", err)
	}
	r.behave(func(b *standin.Behaviour) { b.Secret = "renewed" })
	if r.wantError(r.refresh(first), "client ID or secret"); r.accounts()[0].Mend != control.MendSecret {
		t.Errorf("got %+v", r.accounts()[0])
	}
	must(r, control.Edit, control.AccountEdit{Account: first.ID, ClientSecret: new(" renewed\n")})
	if err := r.refresh(second); err != nil {
		t.Error(err)
	}
}

func TestADistributorsFileAndOwnProviderFiles(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("clients.toml", "\ufeff[Raindrop]\r\nclient_id = ' "+standin.ClientID+"'\r\nclient_secret = '"+standin.ClientSecret+"'\r\n")
	r.write("providers/broken.toml", "name = 'B'\ntokn_url = 'x'\n")
	saved := must(r, control.SaveProvider, control.ProviderRef{Name: "x.toml", File: []byte(strings.Replace(acmeFile, "Acme", "../Pulsoid", 1))})
	if list := must(r, control.Providers, none{}); saved.ID != "pulsoid-2" || len(list.Providers) != len(presets(t))+2 || len(list.Problems) != 1 || !strings.Contains(list.Problems[0].String(), "Line 2") {
		t.Errorf("saved as %q, with the problems %q", saved.ID, list.Problems)
	}
	a := r.connect(requestFor(saved.ID))
	os.RemoveAll(filepath.Join(r.options.Home, "providers"))
	if r.restart(); r.refresh(a) != nil {
		t.Error("the account needs its provider file")
	}
	r.connect(control.SignInRequest{Provider: control.ProviderRef{Name: "raindrop"}})
	_, _, err := r.signIn(control.SignInRequest{Provider: control.ProviderRef{Name: "raindrop.toml", File: []byte(acmeFile)}})
	r.wantError(err, "needs a client ID")
	_, _, err = r.signIn(control.SignInRequest{Provider: control.ProviderRef{Name: "new.toml", File: []byte{}}})
	r.wantError(err, "The file is empty")
}

func TestNamesAreUniqueAndStayText(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("raindrop")
	request.Name = "<script>x</script>\x1b[2J\n\u202e配信 🎮"
	r.behave(func(b *standin.Behaviour) { b.Name = request.Name })
	a, page, err := r.signIn(request)
	if err != nil || a.Name != "<script>x</script>[2J 配信 🎮" || a.Identity != a.Name || strings.Contains(page, "<script>") || !strings.Contains(page, "&lt;script&gt;") {
		t.Errorf("got %q and %v, and the page %q", a.Name, err, page)
	}
	b := r.connect(requestFor("demo"))
	must(r, control.Edit, control.AccountEdit{Account: a.ID, Name: new(" Main ")})
	r.wantError(try(r, control.Edit, control.AccountEdit{Account: b.ID, Name: new("main")}), "Another account is already called")
	r.wantError(try(r, control.Edit, control.AccountEdit{Account: b.ID, Name: new(" ")}), "empty")
	if r.restart(); must(r, control.Details, "MAIN").ID != a.ID {
		t.Error("the new name was lost")
	}
}

func TestAnAccountStaysWhenItCannotBeRevoked(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	token := r.token(a)
	r.answerWith("/revoke", 503, "")
	if err := try(r, control.Remove, control.RemoveRequest{Account: a.ID}); phrase.Explain(err).Fault != control.NotRevoked || len(r.accounts()) != 1 {
		t.Fatalf("got %v", err)
	}
	if must(r, control.Remove, control.RemoveRequest{Account: a.ID, NoRevoke: true}); len(r.accounts()) != 0 || !r.world.Accepts(token) {
		t.Error("it was not just forgotten")
	}
}

func TestHangingUpCancelsASignInAndFreesItsPort(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	started := must(r, control.StartSignIn, requestFor("demo"))
	address, _ := url.Parse(started.URL)
	redirect := address.Query().Get("redirect_uri")
	if _, err := auth.ChooseRedirect(redirect); err == nil {
		t.Fatal("the port is not held")
	}
	r.eventually("the port is free", func() bool {
		ctx, hangUp := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer hangUp()
		_, err := r.client.Await(ctx, started.ID, func(phrase.Text) {})
		_, portBusy := auth.ChooseRedirect(redirect)
		return err != nil && portBusy == nil
	})
}

func TestASignInTakesThePortOnlyFromOneThatNobodyWaitsFor(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	address, _ := url.Parse(must(r, control.StartSignIn, requestFor("demo")).URL)
	next := requestFor("demo")
	next.RedirectURI = address.Query().Get("redirect_uri")
	r.eventually("a sign-in that is waited for keeps its port", func() bool {
		started := must(r, control.StartSignIn, next)
		go func() { _, _ = r.client.Await(t.Context(), started.ID, func(phrase.Text) {}) }()
		must(r, control.Providers, none{}) // Otherwise the next start would always be first.
		err := try(r, control.StartSignIn, next)
		return phrase.Explain(err).Fault == auth.PortBusy && strings.Contains(err.Error(), "Another sign-in")
	})
}

func TestAPastedSecretIsCleanedOrRefusedAtItsField(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("raindrop")
	request.ClientID, request.ClientSecret = `"`+standin.ClientID+`",`, "••••••••"
	if err := try(r, control.StartSignIn, request); phrase.Explain(err).Field != auth.FieldSecret {
		t.Errorf("got %v", err)
	}
	request.ClientSecret = "CLIENT_SECRET=" + standin.ClientSecret
	a := r.connect(request)
	r.wantError(try(r, control.Edit, control.AccountEdit{Account: a.ID, ClientSecret: new("********")}), "hidden or shortened")
	must(r, control.Edit, control.AccountEdit{Account: a.ID, ClientSecret: &request.ClientSecret})
}

func TestACopyIsPrivateAndClearedOnlyIfStillOurs(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	r.changeSettings(func(s *settings.Settings) { s.ClearSeconds = 1 })
	if copied := must(r, control.CopyToken, control.CopyRequest{Account: a.ID}); !copied.Rotates || copied.GoodFor > 54*time.Minute || copied.GoodFor < 50*time.Minute {
		t.Errorf("got %+v", copied)
	}
	r.with(func() {
		if !r.private {
			t.Error("the copy was not marked as private")
		}
	})
	r.eventually("the clipboard is cleared", func() bool { return r.copied() == "" })
	must(r, control.CopyToken, control.CopyRequest{Account: a.ID})
	r.with(func() { r.clipboard = "the person's own text" })
	if r.restart(); r.copied() == "" {
		t.Error("someone else's text was cleared")
	}
}

func TestReconnectingAsSomeoneElseGivesUpNoWorkingSignIn(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	bot := r.connect(requestFor("kick"))
	token := r.token(bot)
	r.behave(func(b *standin.Behaviour) { b.Name, b.UserID = "Other channel", "42" })
	if other := r.connect(control.SignInRequest{Reconnect: bot.ID}); other.Name != "Kick 2" || r.token(bot) != token || !strings.Contains(other.Problem.String(), "new account") {
		t.Errorf("got %+v", other)
	}
	r.world.RevokeAll()
	r.wantError(r.refresh(bot), "Reconnect the account")
	if _, page, err := r.signIn(control.SignInRequest{Reconnect: bot.ID}); phrase.Explain(err).Fault != control.OtherPerson || !strings.Contains(page, "Go back to Tokentray") {
		t.Errorf("got %v, and the page %q", err, page)
	}
}

func TestAnExpiredTokenIsRefreshedSoThatItsRevocationCounts(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.behave(func(b *standin.Behaviour) { b.Lifetime = 2 })
	a := r.connect(requestFor("dropbox"))
	must(r, control.Edit, control.AccountEdit{Account: a.ID, AutoRefresh: new(false)})
	r.behave(func(b *standin.Behaviour) { b.Lifetime = 0 })
	r.eventually("the token expires", func() bool { return r.accounts()[0].Expired(time.Now()) })
	before := r.world.Count("api.dropboxapi.com/oauth2/token")
	if must(r, control.Remove, control.RemoveRequest{Account: a.ID}); r.world.Count("api.dropboxapi.com/oauth2/token") != before+1 {
		t.Error("it revoked with the expired token")
	}
}
