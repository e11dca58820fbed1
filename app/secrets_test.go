package app

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
	"tokentray/auth"
)

// record gathers every event that a window would get. The returned function stops that, and gives them as text.
func (r *rig) record() func() string {
	ctx, cancel := context.WithCancel(r.Context())
	var events strings.Builder
	var watching sync.WaitGroup
	first := make(chan struct{})
	seen := sync.OnceFunc(func() { close(first) })
	watching.Go(func() {
		_ = r.client.Watch(ctx, true, func(event control.Event) { _ = json.NewEncoder(&events).Encode(event); seen() })
	})
	<-first
	return func() string {
		cancel()
		watching.Wait()
		return events.String()
	}
}

// echoing is a provider that repeats each request in its error, in several dialects.
func echoing(style int) func(http.ResponseWriter, *http.Request) bool {
	return func(w http.ResponseWriter, r *http.Request) bool {
		if strings.HasSuffix(r.URL.Path, "/authorize") {
			return false
		}
		body, _ := io.ReadAll(r.Body)
		_, basic, _ := r.BasicAuth()
		echo := fmt.Sprint(r.URL.RawQuery, " ", string(body), " ", r.Header.Get("Authorization"), " ", basic)
		quoted, _ := json.Marshal(echo)
		switch style {
		case 0:
			http.Error(w, `{"error":"odd","error_description":`+string(quoted)+`}`, http.StatusBadRequest)
		case 1:
			http.Error(w, `{"error":`+string(quoted)+`}`, http.StatusOK)
		case 2:
			http.Error(w, "<html>"+echo, http.StatusForbidden)
		case 3:
			http.Redirect(w, r, "https://other.example/?"+echo, http.StatusTemporaryRedirect)
		case 4:
			if conn, _, err := http.NewResponseController(w).Hijack(); err == nil {
				fmt.Fprintf(conn, "%s\r\n\r\n", strings.ReplaceAll(echo, " ", "|"))
				conn.Close()
			}
		default:
			http.Error(w, `{"error":"invalid_grant","error_description":`+string(quoted)+`}`, http.StatusBadRequest)
		}
		return true
	}
}

func TestNoSecretShowsAnywhereOnAnyPath(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	events := r.record()
	var said []string
	hear := func(err error) { said = append(said, fmt.Sprint(err)) }
	var requests []control.SignInRequest
	for _, route := range [][2]string{{"pulsoid", ""}, {"pulsoid", auth.FlowPaste}, {"raindrop", ""}, {"twitch", auth.FlowDevice}, {"kick", ""}, {"notion", ""}, {"streamelements", ""}, {"resend", ""}} {
		request := requestFor(route[0])
		request.Flow, request.Token = route[1], standin.PersonalToken
		requests = append(requests, request)
		r.connect(request)
	}
	accounts := r.accounts()
	address := must(r, control.AddFeed, control.FeedRequest{Account: accounts[0].ID, Kind: control.FeedURL}).Address
	if !strings.HasPrefix(r.token(accounts[0]), standin.Mark) {
		t.Fatal("the tokens are not marked")
	}
	for style := range 6 {
		r.behave(func(b *standin.Behaviour) { b.Intercept = echoing(style) })
		for i, a := range accounts {
			_, page, err := r.signIn(requests[i])
			said = append(said, page)
			hear(err)
			hear(r.refresh(a))
			if details := must(r, control.Details, a.ID); details.Revocable && style < 5 {
				hear(try(r, control.Remove, control.RemoveRequest{Account: a.ID}))
			}
			said = append(said, fmt.Sprintf("%+v", must(r, control.Details, a.ID)))
		}
	}
	_, refusal := r.get(address)
	r.eventually("the refusals are told", func() bool { return strings.Contains(r.told(), "Reconnect the account") })
	places := map[string]string{
		"errors, pages and details": strings.Join(append(said, refusal), "\n"), "notifications": r.told(), "the report": must(r, control.Report, none{}), "snapshots": events(),
	}
	r.stop()
	_ = filepath.WalkDir(r.options.Home, func(path string, _ fs.DirEntry, _ error) error { places[path] = contentOf(path); return nil })
	if !strings.Contains(places["errors, pages and details"], "[hidden]") || !strings.Contains(places[filepath.Join(r.options.Home, "tokentray.log")], "refresh failed") {
		t.Fatal("the echoes never reached an error or the log")
	}
	_, key, _ := strings.Cut(address, "key=")
	for place, text := range places {
		for _, secret := range []string{standin.Mark, key, "AGE-SECRET-KEY"} {
			if i := strings.Index(text, secret); i >= 0 {
				t.Errorf("%s: %q", place, text[max(0, i-80):min(len(text), i+40)])
			}
		}
	}
	if strings.Contains(places["the report"], "Stand-in account") || strings.Contains(places["the report"], r.options.Home) {
		t.Errorf("the report names the person or their folder:\n%s", places["the report"])
	}
}

func TestStreamingModeGivesTheScreenNoName(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.setStreaming(settings.StreamingOn)
	a, page, _ := r.signIn(requestFor("raindrop"))
	folder := filepath.Join(t.TempDir(), "Stand-in account")
	must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: r.write(filepath.Join(folder, "token.txt"), "")})
	r.world.RevokeAll()
	r.wantError(r.refresh(a), "Reconnect the account")
	r.eventually("the refusal is told", func() bool { return strings.HasPrefix(r.told(), "Raindrop: ") })
	if shown := page + r.record()() + r.told(); strings.Contains(shown, "Stand-in account") || strings.Contains(shown, "@example.com") {
		t.Errorf("a name shows in %s", shown)
	}
	if r.accounts()[0].Identity != "Stand-in account" {
		t.Error("scripts lost the identity too")
	}
}
