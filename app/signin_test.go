package app

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

var byAddress = control.SignInRequest{Provider: control.ProviderRef{Name: "acme.example"}}

const registrations = "acme.example/oauth/register"

// abandon starts a browser sign-in that nobody finishes, and returns the query of its link.
func (r *rig) abandon(request control.SignInRequest) url.Values {
	r.Helper()
	started := must(r, control.StartSignIn, request)
	must(r, control.CancelSignIn, started.ID)
	address, _ := url.Parse(started.URL)
	return address.Query()
}

// intercept lets the test answer some requests to the stand-ins.
func (r *rig) intercept(answer func(http.ResponseWriter, *http.Request) bool) {
	r.behave(func(b *standin.Behaviour) { b.Intercept = answer })
}

func TestTheRegisteredRedirectIsTheOneThatIsUsed(t *testing.T) {
	t.Parallel()
	// The system chooses the port, and may hand it to another program between two sign-ins. It does not do so every time.
	var err error
	for range 3 {
		if err = comeBackToTheRegisteredRedirect(newRig(t)); err == nil {
			return
		}
	}
	t.Error(err)
}

func comeBackToTheRegisteredRedirect(r *rig) error {
	var registered, used []string
	r.intercept(func(w http.ResponseWriter, request *http.Request) bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		switch request.URL.Path {
		case "/oauth/authorize":
			used = append(used, request.FormValue("redirect_uri"))
		case "/oauth/register":
			var client struct {
				Redirects []string `json:"redirect_uris"`
			}
			_ = json.NewDecoder(request.Body).Decode(&client) // What is missing fails below.
			registered = append(registered, client.Redirects...)
			fmt.Fprintf(w, `{"client_id":%q}`, standin.ClientID)
			return true
		}
		return false
	})
	a := r.connect(byAddress)
	r.restart()
	r.connect(control.SignInRequest{Reconnect: a.ID})
	first, _ := url.Parse(used[0])
	squatter, err := net.Listen("tcp", first.Host)
	if err != nil {
		return err
	}
	defer squatter.Close()
	r.connect(byAddress)
	if len(registered) != 2 || registered[0] == registered[1] || fmt.Sprint(used) != fmt.Sprint([]string{registered[0], registered[0], registered[1]}) {
		return fmt.Errorf("it registered %q, and used %q", registered, used)
	}
	return nil
}

func TestAnUnfinishedAttemptRegistersAfreshWithinTheRation(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.connect(byAddress)
	r.world.DisableRegistered()
	forgotten := r.abandon(byAddress).Get("client_id")
	r.restart()
	r.connect(byAddress)
	if r.abandon(byAddress).Get("client_id") == forgotten || r.world.Count(registrations) != 2 {
		t.Errorf("it registered %d times, or kept the forgotten id", r.world.Count(registrations))
	}
	for range 30 {
		r.abandon(byAddress)
	}
	if n := r.world.Count(registrations); n >= 20 {
		t.Errorf("it registered %d times in an hour", n)
	}
}

func TestTheDeviceFlowReplacesAForgottenRegistrationAtOnce(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.connect(byAddress)
	r.world.DisableRegistered()
	request := byAddress
	request.Flow = auth.FlowDevice
	if a := r.connect(request); r.refresh(a) != nil {
		t.Error("it does not refresh")
	}
}

func TestARefusedRegistrationOffersReconnectAndNoConsole(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(byAddress)
	r.world.DisableRegistered()
	fault := phrase.Explain(r.refresh(a))
	if fault.Fault != control.SignInNeeded || strings.Contains(fault.Error(), "console") || r.accounts()[0].Mend != control.MendReconnect {
		t.Errorf("got %+v and %+v", fault, r.accounts()[0])
	}
	r.connect(control.SignInRequest{Reconnect: a.ID})
	if err := r.refresh(a); err != nil {
		t.Error(err)
	}
}

func TestAServerThatRefusesToRegisterGetsAskedForAClientID(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.answerWith("/register", 401, `{"error":"invalid_token"}`)
	if fault := phrase.Explain(try(r, control.StartSignIn, byAddress)); fault.Field != control.FieldClientID {
		t.Errorf("got %+v", fault)
	}
}

// wantSecretOnRefresh makes Twitch treat the application as a confidential one.
func (r *rig) wantSecretOnRefresh() {
	r.intercept(func(w http.ResponseWriter, request *http.Request) bool {
		refreshes := request.Host == "id.twitch.tv" && request.PostFormValue("grant_type") == "refresh_token"
		switch {
		case !refreshes:
		case request.PostFormValue("client_secret") == standin.ClientSecret:
			fmt.Fprint(w, `{"access_token":"with-secret","expires_in":3600}`)
		default:
			http.Error(w, `{"status":400,"message":"missing client secret"}`, http.StatusBadRequest)
		}
		return refreshes
	})
}

func TestASecretThatOnlyTheRefreshNeedsIsAskedForAndKept(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("twitch")
	request.ClientSecret = ""
	a := r.connect(request)
	r.wantSecretOnRefresh()
	r.wantError(r.refresh(a), "needs your app's client secret")
	if mend := r.accounts()[0].Mend; mend != control.MendSecret {
		t.Errorf("the card offers %q", mend)
	}
	must(r, control.Edit, control.AccountEdit{Account: a.ID, ClientSecret: new(standin.ClientSecret)})
	r.connect(control.SignInRequest{Reconnect: a.ID})
	r.restart()
	if err := r.refresh(a); err != nil || r.token(a) != "with-secret" {
		t.Errorf("after a reconnect: %v", err)
	}
}

func TestASecretTypedForTheDeviceFlowIsUsedWhenTheRefreshAsks(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("twitch"))
	r.wantSecretOnRefresh()
	if err := r.refresh(a); err != nil || r.token(a) != "with-secret" {
		t.Errorf("got %v", err)
	}
}

func TestARevokedPulsoidTokenIsNoticedAsSoonAsItsSocketIsRefused(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	request := requestFor("pulsoid")
	request.Flow, request.Token = auth.FlowPaste, standin.PersonalToken
	a := r.connect(request)
	r.world.RevokeAll()
	must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedBPMFile, Path: r.write("bpm.txt", "")})
	r.eventually("it needs a sign-in", func() bool { return r.accounts()[0].State == control.NeedsSignIn })
}

func TestAnOddAnswerToARevocationKeepsTheAccount(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(byAddress)
	r.answerWith("/revoke", 403, `{"message":"Invalid token in gateway header"}`)
	if err := try(r, control.Remove, control.RemoveRequest{Account: a.ID}); phrase.Explain(err).Fault != control.NotRevoked || len(r.accounts()) != 1 {
		t.Errorf("got %v", err)
	}
}

func TestReconnectingTakesUpTheFilesCorrections(t *testing.T) {
	t.Parallel()
	for name, path := range map[string]string{"acme": "providers/acme.toml", "elsewhere": "my files/acme.toml"} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			mistyped := strings.Replace(acmeFile, "/revoke", "/revok", 1)
			path, request := r.write(path, mistyped), requestFor(name)
			if name == "elsewhere" {
				request.Provider = control.ProviderRef{Name: "acme.toml", File: []byte(mistyped), Path: path}
			}
			a := r.connect(request)
			reconnect := control.SignInRequest{Reconnect: a.ID}

			r.write(path, acmeFile+"tokn_url = 'x'\n")
			r.wantError(try(r, control.StartSignIn, reconnect), "Line 6")

			r.write(path, acmeFile+"scopes = ['new']\n")
			if a := r.connect(reconnect); fmt.Sprint(a.Scopes) != "[new]" {
				t.Errorf("the scopes are %q", a.Scopes)
			}

			r.write(path, acmeFile+"[identity]\nurl = 'https://api.spotify.com/v1/me'\nname = ['display_name']\n")
			change := phrase.Explain(try(r, control.StartSignIn, reconnect))
			if change.Fault != control.HostChanged || !strings.Contains(change.Error(), "identity.url is new: api.spotify.com") {
				t.Fatalf("got %+v", change)
			}
			reconnect.AcceptHosts = []string{"another.example"}
			r.wantError(try(r, control.StartSignIn, reconnect), "api.spotify.com")
			reconnect.AcceptHosts = change.Hosts
			if a := r.connect(reconnect); a.Identity != "Stand-in account" {
				t.Errorf("got %+v", a)
			}

			os.Remove(path)
			r.restart()
			if a := r.connect(control.SignInRequest{Reconnect: a.ID}); !strings.Contains(a.Problem.String(), "used its saved copy") {
				t.Errorf("with the file gone, it said %q", a.Problem)
			}
			token := r.token(a)
			must(r, control.Remove, control.RemoveRequest{Account: a.ID})
			if r.world.Accepts(token) {
				t.Error("the corrected revocation address was not kept")
			}
		})
	}
}

func TestAPersonsOwnFileKeepsItsIDWhenAPresetComesToHaveIt(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	before := len(must(r, control.Providers, none{}).Providers)
	r.write("providers/Reddit.toml", acmeFile)
	if list := must(r, control.Providers, none{}); len(list.Providers) != before || len(list.Problems) > 0 {
		t.Errorf("there are %d providers, and the problems %q", len(list.Providers), list.Problems)
	}
	if a := r.connect(requestFor("reddit")); a.ProviderName != "Acme" {
		t.Errorf("got %+v", a)
	}
}
