package app

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"filippo.io/age"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/disk"
	"tokentray/app/store/settings"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

func (r *rig) fileOf(a control.Account) string {
	return filepath.Join(r.options.Home, "accounts", a.ID+".age")
}

func (r *rig) encrypted(text string) string {
	var sealed bytes.Buffer
	for _, secret := range r.keys {
		key, _ := age.ParseX25519Identity(secret)
		w, _ := age.Encrypt(&sealed, key.Recipient())
		_, _ = io.WriteString(w, text)
		w.Close()
	}
	return sealed.String()
}

func TestLargeTokensAreStoredWholeAndTheKeyringHoldsOnlyAKey(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.behave(func(b *standin.Behaviour) { b.Padding = 2931 })
	a := r.connect(requestFor("microsoft"))
	token := r.token(a)
	if r.restart(); len(token) < 2931 || r.token(a) != token || r.refresh(a) != nil {
		t.Error("the pair did not come back whole")
	}
	for _, secret := range r.keys {
		if len(r.keys) != 1 || len(secret) > 100 {
			t.Errorf("the keyring holds %d entries, one of %d bytes", len(r.keys), len(secret))
		}
	}
	if info, _ := os.Stat(r.fileOf(a)); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the file's mode is %v", info.Mode())
	}
}

func TestFilesThatCannotBeUsedAreReportedAndLeftAlone(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	cut, newer, good := r.connect(requestFor("demo")), r.connect(requestFor("demo")), r.connect(requestFor("raindrop"))
	r.stop()
	files := map[string]string{
		r.fileOf(cut): contentOf(r.fileOf(cut))[:300], r.fileOf(newer): r.encrypted(`{"format":2,"data":{"id":7}}`),
		r.fileOf(control.Account{ID: good.ID + " (copy)"}): contentOf(r.fileOf(good)), "feeds.age": "", "clients.age": "x", "settings.json": "{",
	}
	for path, content := range files {
		defer func(path string) {
			if contentOf(path) != content {
				t.Errorf("%s was changed", path)
			}
		}(r.write(path, content))
	}
	r.start()
	problems := fmt.Sprint(must(r, control.List, none{}).Verdict.Problems)
	for _, want := range []string{cut.ID + ".age is damaged", newer.ID + ".age is from a newer", "(copy).age is a copy", "feeds.age is damaged", "clients.age is damaged", "line 1 of settings.json"} {
		if !strings.Contains(problems, want) {
			t.Errorf("%q is not in:\n%s", want, problems)
		}
	}
	r.connect(requestFor("pulsoid"))
	r.wantError(try(r, control.AddFeed, control.FeedRequest{Account: good.ID, Kind: control.FeedURL}), "damaged")
	if r.refresh(good) != nil || len(r.accounts()) != 2 || must(r, control.Doctor, none{})[0].OK {
		t.Error("the good account does not work, or the doctor sees nothing")
	}
	r.stop()
}

func TestASaveThatACrashCutShortIsCompletedOnlyIfWhole(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	old := contentOf(r.fileOf(a))
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	token := r.token(a)
	r.stop()
	r.write(disk.Pending(r.fileOf(a)), contentOf(r.fileOf(a)))
	r.write(r.fileOf(a), old)
	if r.start(); r.token(a) != token {
		t.Error("the newer pair was not taken up")
	}
	r.stop()
	r.write(disk.Pending(r.fileOf(a)), old[:len(old)-1])
	if r.start(); r.token(a) != token || r.refresh(a) != nil {
		t.Error("a torn file got in the way")
	}
}

func TestQuittingWarnsOnceWhileASignInIsUnsaved(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	r.write(filepath.Join(disk.Pending(r.fileOf(a)), "in the way"), "")
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	r.wantError(try(r, control.Quit, none{}), "it would be lost if you quit")
	r.eventually("the person is told", func() bool { return strings.Contains(r.told(), "Could not save") })
	if !r.world.Accepts(r.token(a)) {
		t.Error("the new token is not served")
	}
	if r.wantError(try(r, control.Save, a.ID), "Could not save"); r.accounts()[0].Mend != control.MendSave {
		t.Errorf("got %+v", r.accounts()[0])
	}
	r.server.quitWarnedAt.Store(time.Now().Add(-2 * quitWarningLasts).UnixNano())
	r.wantError(try(r, control.Quit, none{}), "it would be lost if you quit")
	must(r, control.Quit, none{})
}

func TestALostKeyIsNeverReplacedUnasked(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("demo"))
	before := contentOf(r.fileOf(a))
	r.stop()
	clear(r.keys)
	r.start()
	r.wantError(try(r, control.List, none{}), "key is missing")
	if r.wantError(try(r, control.Unlock, "anything"), "no passphrase"); len(r.keys) != 0 || contentOf(r.fileOf(a)) != before {
		t.Fatal("something was written")
	}
	must(r, control.StartOver, none{})
	aside, _ := filepath.Glob(filepath.Join(r.options.Home, "set-aside-*", "accounts", "*.age"))
	if len(r.accounts()) != 0 || len(aside) != 1 || contentOf(aside[0]) != before {
		t.Errorf("set aside: %q", aside)
	}
}

func TestImportKeepsWhicheverSignInIsNewer(t *testing.T) {
	t.Parallel()
	here := newRig(t)
	stale, fresh := here.connect(requestFor("pulsoid")), here.connect(requestFor("raindrop"))
	there := newRig(t, func(o *Options) { o.transport = here.world.Transport() })
	carry := func(from, to *rig) []phrase.Text {
		file := must(from, control.Export, "café").File
		if bytes.Contains(file, []byte(standin.Mark)) {
			t.Error("the export is not encrypted")
		}
		return must(to, control.Import, control.ImportRequest{File: file, Passphrase: "cafe\u0301"})
	}
	carry(here, there)
	if there.refresh(stale) != nil || here.refresh(fresh) != nil {
		t.Fatal("a refresh failed")
	}
	report := carry(there, here)
	if here.restart(); !strings.Contains(report[0].String(), "updated") || !strings.Contains(report[1].String(), "not changed") || here.refresh(stale) != nil || here.refresh(fresh) != nil {
		t.Errorf("got %q, or an account holds a spent token", report)
	}
	if here.world.RevokeAll(); here.refresh(fresh) == nil {
		t.Fatal("the sign-in was not refused")
	}
	// The refused copy is the newer one, and the older may yet work.
	if report := carry(here, there); !strings.Contains(report[1].String(), "not changed") || there.accounts()[1].State != control.Connected {
		t.Errorf("got %q", report)
	}
	here.wantError(try(here, control.Import, control.ImportRequest{File: []byte("text"), Passphrase: "x"}), "not from Tokentray")
	here.wantError(try(here, control.Export, " "), "empty")
}

var newFixture = flag.String("new-fixture", "", "write a stored folder of the present format to this path")

const (
	fixturePassphrase = "format one"
	fixtureOverlay    = "http://127.0.0.1:21848/overlay?key=C4LAU6IWARGRUMNBTCPYUH5XZW"
)

// makeFixture is how testdata/format1 was made. A later format gets a folder of its own; this one never changes.
func makeFixture(t *testing.T, folder string) {
	r := newRig(t, func(o *Options) { o.Home, o.Passphrase, o.workFactor = folder, fixturePassphrase, 0 })
	r.behave(func(b *standin.Behaviour) { b.Lifetime = 2147483647 })
	pulsoid, cronofy, pasted, file := requestFor("pulsoid"), requestFor("cronofy-enterprise"), requestFor("raindrop"), requestFor("")
	cronofy.Values = map[string]string{"region": "de"}
	pasted.Flow, pasted.Token = auth.FlowPaste, standin.PersonalToken
	file.Provider = control.ProviderRef{Name: "acme.toml", File: []byte(acmeFile)}
	for i, request := range []control.SignInRequest{pulsoid, cronofy, pasted, file} {
		request.Name = []string{"pulse 配信", "calendars", "pasted", "own"}[i]
		r.connect(request)
	}
	must(r, control.Edit, control.AccountEdit{Account: "calendars", AutoRefresh: new(false)})
	must(r, control.AddFeed, control.FeedRequest{Account: "pulse 配信", Kind: control.FeedOverlay, Style: control.Style{Look: "graph", Zones: []control.Zone{{From: 120, Color: "#ffb020"}}}})
	must(r, control.AddFeed, control.FeedRequest{Account: "own", Kind: control.FeedURL, CORS: true})
	r.changeSettings(func(s *settings.Settings) { s.Theme, s.ClearSeconds = "dark", 15 })
	r.write("export.age", string(must(r, control.Export, fixturePassphrase).File))
	r.stop()
	os.Remove(filepath.Join(folder, "tokentray.log"))
	os.Remove(filepath.Join(folder, "keeper.lock"))
}

// withoutChecks keeps a fixture's tokens from the stand-ins, which have not issued them and would reject them.
func withoutChecks(o *Options) { o.transport = onlyPosts{o.transport} }

type onlyPosts struct{ next http.RoundTripper }

func (p onlyPosts) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.Method != http.MethodPost {
		return nil, errors.ErrUnsupported
	}
	return p.next.RoundTrip(r)
}

func TestAFolderAndAnExportOfFormat1Open(t *testing.T) {
	t.Parallel()
	if *newFixture != "" {
		makeFixture(t, *newFixture)
		return
	}
	stored := newRig(t, withoutChecks, func(o *Options) {
		if o.Passphrase = fixturePassphrase; os.CopyFS(o.Home, os.DirFS("testdata/format1")) != nil {
			t.Fatal("the fixture cannot be copied")
		}
	})
	imported := newRig(t, withoutChecks)
	must(imported, control.Import, control.ImportRequest{File: []byte(contentOf("testdata/format1/export.age")), Passphrase: fixturePassphrase})
	for _, r := range []*rig{stored, imported} {
		var got []string
		for _, a := range r.accounts() {
			got = append(got, a.Name+"|"+a.Provider+"|"+r.token(a))
		}
		want := []string{"pulse 配信|pulsoid|MARKaccess2", "calendars|cronofy-enterprise|MARKaccess5", "pasted|raindrop|MARKpersonal", "own|acme|MARKaccess8"}
		calendars, remembered := must(r, control.Details, "calendars"), must(r, control.Describe, control.ProviderRef{Name: "pulsoid"})
		if !slices.Equal(got, want) || calendars.AutoRefresh || calendars.Fields["Service account id"] != "ser_1" || calendars.History[0].Text.String() != "Connected." || !remembered.HasSecret {
			t.Errorf("got %q, %+v and %+v", got, calendars, remembered)
		}
		var sent string
		r.behave(func(b *standin.Behaviour) {
			b.Intercept = func(_ http.ResponseWriter, request *http.Request) bool {
				if request.Host == "acme.example" {
					r.with(func() { sent = request.PostFormValue("refresh_token") + " " + request.PostFormValue("client_secret") })
				}
				return true
			}
		})
		r.wantError(try(r, control.Refresh, control.RefreshRequest{Account: "own"}), "could not be used")
		r.with(func() {
			if sent != "MARKrefresh9 "+standin.ClientSecret {
				t.Errorf("the refresh sent %q", sent)
			}
		})
	}
	feeds, chosen := must(stored, control.Feeds, none{}), must(stored, control.List, none{}).Settings
	if len(feeds) != 2 || feeds[0].Address != fixtureOverlay || feeds[0].Style.Zones[0].From != 120 || !feeds[1].CORS || chosen.Theme != "dark" || chosen.ClearSeconds != 15 {
		t.Errorf("got %+v and %+v", feeds, chosen)
	}
}
