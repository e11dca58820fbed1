//go:build unix

package app

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"filippo.io/age"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/vault"
)

// The release 91b6802 wrote this home folder on Linux, and it never changes.
// The folder "before" beside it has the bot's files as they were until they were fed.
const (
	storedHome     = "testdata/91b6802/streamer"
	storedOriginal = "testdata/91b6802/before"
	storedHomeWas  = "/home/streamer"
)

// copyOfStoredHome changes nothing in the documents but the home folder at the start of each path.
func copyOfStoredHome(t *testing.T) string {
	check := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	home, err := filepath.EvalSymlinks(t.TempDir())
	check(err)
	check(os.CopyFS(home, os.DirFS(storedHome)))
	check(os.Chmod(home+"/bot/token.txt", 0o600)) // As the feed left it. Git keeps no such mode.
	secret, err := vault.Unseal[string]("key.age", []byte(contentOf(home+"/tokentray/key.age")), fixturePassphrase)
	check(err)
	key, err := age.ParseX25519Identity(secret)
	check(err)
	withPaths, err := filepath.Glob(home + "/tokentray/files/*.age")
	check(err)
	for _, path := range append(withPaths, home+"/tokentray/feeds.age") {
		opened, err := age.Decrypt(strings.NewReader(contentOf(path)), key)
		check(err)
		document, err := io.ReadAll(opened)
		check(err)
		var sealed bytes.Buffer
		w, err := age.Encrypt(&sealed, key.Recipient())
		check(err)
		_, err = w.Write(bytes.ReplaceAll(document, []byte(storedHomeWas), []byte(home)))
		check(errors.Join(err, w.Close(), os.WriteFile(path, sealed.Bytes(), 0o600)))
	}
	return home
}

// onlyAcme is a network on which Acme takes the stored refresh token and secret, and nobody else answers.
type onlyAcme struct{}

func (onlyAcme) RoundTrip(request *http.Request) (*http.Response, error) {
	isRefresh := request.URL.String() == "https://acme.example/oauth/token" &&
		request.PostFormValue("refresh_token") == "MARKrefresh14" && request.PostFormValue("client_secret") == standin.ClientSecret
	if !isRefresh {
		return nil, errors.New("offline")
	}
	reply := httptest.NewRecorder()
	reply.Header().Set("Content-Type", "application/json")
	fmt.Fprint(reply, `{"access_token":"MARKnext","token_type":"bearer","expires_in":3600}`)
	return reply.Result(), nil
}

func (r *rig) wantLines(what string, got, want []string) {
	r.Helper()
	if !slices.Equal(got, want) {
		r.Errorf("%s:\n%s\nwant:\n%s", what, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// wantWhatTheReleaseStored checks all that a backup carries too.
func (r *rig) wantWhatTheReleaseStored(home string) {
	r.Helper()
	var accounts []string
	for _, a := range r.accounts() {
		details := must(r, control.Details, a.ID)
		accounts = append(accounts, fmt.Sprint(a.Name, "|", a.Provider, "|", details.UserID, "|", a.Scopes, "|", r.token(a), "|", a.ExpiresAt.Year()))
		wasConnected := slices.ContainsFunc(details.History, func(e control.HistoryLine) bool { return e.Text.String() == "Connected." })
		remembered := must(r, control.Describe, control.ProviderRef{Name: a.Provider})
		if !wasConnected || details.ClientID != standin.ClientID || remembered.ClientID != standin.ClientID || !remembered.HasSecret {
			r.Errorf("%s has lost its history or its app: %+v and %+v", a.Name, details, remembered)
		}
	}
	r.wantLines("accounts", accounts, []string{
		"Robin Example|pulsoid|4711|[data:heart_rate:read profile:read]|MARKaccess2|2095", // Named by its provider.
		"Chat bot|twitch|4711|[user:read:chat chat:read]|MARKaccess5|2095",                // Named when it was connected.
		"Work 配信|acme||[]|MARKaccess13|2095",                                              // Renamed.
		"Bookmarks|raindrop|4711|[]|MARKaccess11|2095",                                    // Named by its provider, and renamed.
	})

	feeds := must(r, control.Feeds, none{})
	var lines []string
	for _, f := range feeds {
		_, feedKey, _ := strings.Cut(f.Address, "key=")
		options := []string{f.Account, string(f.Kind), strings.TrimPrefix(f.Path+f.Command.Folder, home), f.Key, f.ClientIDKey, f.ChosenPrefix(), feedKey}
		lines = append(lines, strings.Join(slices.DeleteFunc(options, func(option string) bool { return option == "" }), "|"))
	}
	r.wantLines("feeds", lines, []string{
		"Work 配信|file|/bot/.env|ACME_TOKEN",
		"Work 配信|file|/bot/token.txt",
		"Work 配信|file|/bot/japanese.ini|token",
		"Chat bot|file|/bot/config.json|password|clientId",
		"Chat bot|file|/bot/created.txt|oauth:",
		"Bookmarks|url|38e96939-b4b6-4854-ab43-5bf4bfec82bb",
		"Robin Example|overlay|726c159e-60a8-474c-a036-7400b22078fb",
		"Robin Example|page|/overlay/index.html|99b93e27-59ee-43d4-87e4-c356b9fd51e3",
		"Robin Example|bpm-file|/overlay-bpm.txt",
		"Work 配信|command|/bot",
	})
	if r.Failed() {
		r.FailNow()
	}
	style, page := feeds[6].Style, feeds[7].Page
	r.wantLines("options", []string{
		fmt.Sprint(feeds[5].CORS), fmt.Sprint(style.Look, " ", style.Label, style.Zones),
		fmt.Sprint(page.Width, page.Height, strings.Contains(page.Query, "theme=dark")), strings.Join(feeds[9].Command.Args, "|"),
	}, []string{"true", "graph Pulse[{120 #ffb020}]", "520 120 true", `/bin/sh|-c|echo "$TOKENTRAY_TOKEN" >> runs.txt`})

	s := must(r, control.List, none{}).Settings
	r.wantLines("settings", []string{fmt.Sprintln(s.Theme, s.Language, s.ClearSeconds, s.Notifications, s.Streaming)}, []string{"dark en 15 false auto\n"})
	if !must(r, control.Describe, control.ProviderRef{Name: "spotify"}).Ready {
		r.Error("clients.toml does not supply Spotify's app")
	}
}

func TestTheHomeOfRelease91b6802OpensWhole(t *testing.T) {
	t.Parallel()
	home := copyOfStoredHome(t)
	r := newRig(t, func(o *Options) { o.Home, o.Passphrase, o.transport = home+"/tokentray", fixturePassphrase, onlyAcme{} })
	r.wantWhatTheReleaseStored(home)
	if problems := must(r, control.List, none{}).Verdict.Faults(); len(problems) > 0 {
		t.Error(problems)
	}

	var copies []string
	for _, c := range must(r, control.ListReplaced, none{}) {
		content := must(r, control.Restore, control.RestoreRequest{ID: c.ID, Reveal: true})
		copies = append(copies, fmt.Sprintf("%s|%s|%t|%q", strings.TrimPrefix(c.Path, home), c.Key, c.InUse, content))
	}
	slices.Sort(copies)
	r.wantLines("saved copies", copies, []string{
		`/bot/.env|ACME_TOKEN|true|"my-own-token"`,
		`/bot/config.json|password, clientId|true|"oauth:my-chat-token\nmy-own-client"`,
		`/bot/japanese.ini|表示.token|true|"ここにトークンを表示"`,
		`/bot/removed.yaml|pulsoid.token|false|"my-removed-token"`,
		`/bot/token.txt||true|"my-whole-token\n"`,
	})

	if err := r.refresh(r.accounts()[2]); err != nil {
		t.Fatal("the stored refresh token was not sent:", err)
	}
	for _, name := range []string{".env", "token.txt", "japanese.ini", "runs.txt"} {
		r.eventually(name+" gets the new token", func() bool { return strings.Contains(contentOf(home+"/bot/"+name), "MARKnext") })
	}
	if runs := contentOf(home + "/bot/runs.txt"); runs != "MARKaccess8\nMARKaccess13\nMARKnext\n" {
		t.Errorf("the command did not run once with each token:\n%s", runs)
	}

	for _, f := range must(r, control.Feeds, none{}) {
		must(r, control.RemoveFeed, control.RemoveFeedRequest{ID: f.ID})
	}
	for _, c := range must(r, control.ListReplaced, none{}) {
		must(r, control.Restore, control.RestoreRequest{ID: c.ID})
	}
	for _, name := range []string{".env", "config.json", "japanese.ini", "removed.yaml", "token.txt"} {
		if got, want := contentOf(home+"/bot/"+name), contentOf(storedOriginal+"/"+name); got != want || want == "" {
			t.Errorf("%s came back as %q, want %q", name, got, want)
		}
	}
	if info, err := os.Stat(home + "/bot/token.txt"); err != nil || info.Mode().Perm() != 0o644 {
		t.Errorf("token.txt did not get its mode back: %v and %v", info, err)
	}
	if _, err := os.Stat(home + "/bot/created.txt"); !errors.Is(err, fs.ErrNotExist) {
		t.Error("the file that a feed created is still there")
	}
}

func TestABackupOfRelease91b6802IsImportedWhole(t *testing.T) {
	t.Parallel()
	r := newRig(t, func(o *Options) { o.transport = onlyAcme{} })
	must(r, control.Import, control.ImportRequest{File: []byte(contentOf(storedHome + "/backup.age")), Passphrase: fixturePassphrase})
	r.wantWhatTheReleaseStored(storedHomeWas)
	for _, name := range []string{"providers/acme.toml", "clients.toml"} {
		if got := contentOf(filepath.Join(r.options.Home, name)); got == "" || got != contentOf(storedHome+"/tokentray/"+name) {
			t.Errorf("%s came as %q", name, got)
		}
	}
	if err := r.refresh(r.accounts()[2]); err != nil {
		t.Error("the stored refresh token was not sent:", err)
	}
}
