package feed

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/auth"
)

const twoKeys = "A=my-token\nB=my-client\nC=my-other\n"

// withTwoKeys feeds the token to A, and the client ID to B.
func withTwoKeys(t *testing.T) (w *world, id string) {
	w = newWorld(t)
	w.change(func() { w.details.ClientID = "our-client" })
	w.write(".env", twoKeys)
	id = w.add(control.FeedRequest{Kind: control.FeedFile, Path: w.path(".env"), TokenFile: control.TokenFile{Key: "A", ClientIDKey: "B"}}).ID
	w.wantContent(".env", "A=T1\nB=our-client\nC=my-other\n")
	return w, id
}

func (w *world) wantKept(want ...string) {
	w.Helper()
	if got := w.keptValues(); fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		w.Errorf("%q is kept, want %q", got, want)
	}
}

func (w *world) wantMode(name string, want os.FileMode) {
	w.Helper()
	info, err := os.Stat(w.path(name))
	if w.must(err); info.Mode().Perm() != want && runtime.GOOS != "windows" {
		w.Errorf("%s has the mode %o, want %o", name, info.Mode().Perm(), want)
	}
}

func TestThePersonsValueComesBackThoughAnEarlierFeedLeftItsToken(t *testing.T) {
	for _, c := range []struct{ name, key, before string }{
		{".env", "TOKEN", "TOKEN='mine' # note\n"}, {".env", "TOKEN", "A=1\n"}, {"token.txt", "", "mine\r\n"},
		{"c.json", "url", `{"url": "wss://h/?access_token=mine"}`},
	} {
		t.Run(c.before, func(t *testing.T) {
			w := newWorld(t)
			w.write(c.name, c.before)
			w.must(os.Chmod(w.path(c.name), 0o644))
			w.removeWithoutRestoring(w.addFile(c.name, c.key))
			w.removeWithoutRestoring(w.addFile(c.name, c.key))
			w.wantMode(c.name, 0o600)
			w.setToken("T2")
			w.removeAndRestore(w.addFile(c.name, c.key))
			w.wantContent(c.name, c.before)
			w.wantMode(c.name, 0o644)
			w.wantKept()
		})
	}
}

func TestOfTwoValuesThatFeedsReplacedTheLaterComesBack(t *testing.T) {
	w := newWorld(t)
	for _, value := range []string{"first", "second", "third", "last"} {
		w.write(".env", "TOKEN="+value)
		w.removeWithoutRestoring(w.addFile(".env", "TOKEN"))
	}
	w.removeAndRestore(w.addFile(".env", "TOKEN"))
	w.wantContent(".env", "TOKEN=last")
}

func TestATokenWithNothingToPutInItsPlaceIsTakenOut(t *testing.T) {
	for _, c := range []struct{ name, key, before, after string }{
		{".env", "TOKEN", "TOKEN=oauth:T1\n", "TOKEN=oauth:\n"},
		{"c.json", "url", `{"url": "wss://h/?access_token=T1&a=1"}`, `{"url": "wss://h/?access_token=&a=1"}`},
		{"c.yaml", "token", "token: \"T1\"\n", "token: \"\"\n"},
		{"token.txt", "", "T1", ""},
	} {
		for how, add := range map[string]func(*world) string{
			"copied there by hand": func(w *world) string { return w.addFile(c.name, c.key) },
			"fed by the first release": func(w *world) string {
				const saved = `{"format":1,"data":{"feeds":[{"id":"aaaaaa","account":"a","kind":"file","path":%q,"entry":%q}]}}`
				w.restartWith(func() { w.must(w.Write(document, fmt.Appendf(nil, saved, w.path(c.name), c.key))) })
				w.rotate("T1")
				return "aaaaaa"
			},
		} {
			t.Run(c.name+" "+how, func(t *testing.T) {
				w := newWorld(t)
				w.write(c.name, c.before)
				if file := w.remove(add(w)); !strings.Contains(file.Text.String(), "token was removed") {
					t.Errorf("the removal gave %+v", file)
				}
				w.wantContent(c.name, c.after)
				w.wantKept()
			})
		}
	}
}

func TestATokenThatThePersonPastedIsTheirOwnValue(t *testing.T) {
	w := newWorld(t)
	w.change(func() { w.details.Flow = auth.FlowPaste })
	w.write(".env", "TOKEN=T1")
	w.removeAndRestore(w.addFile(".env", "TOKEN"))
	w.wantContent(".env", "TOKEN=T1")
}

func TestARemovalThatCannotRestoreTakesTheTokenOutOrSaysThatItStays(t *testing.T) {
	for _, c := range []struct {
		name, before, edited, after string
		stays                       bool
	}{
		{".env", "token=a\ntoken=b\n", "token=T1\n", "token=\n", false},
		{".env", "token=a\n", "token=new\n", "token=new\n", false},
		{".env", "token=a\n", "token=new\ntoken=T1\n", "token=new\ntoken=T1\n", true},
		{".env", "token=a\n", "renamed=T1\n", "renamed=T1\n", true},
		{".env", "token=a\n", "# token=T1\ntoken=new\n", "# token=T1\ntoken=new\n", true},
		{"c.json", `{"token": "a"}`, `{"token": "T1"`, `{"token": "T1"`, true},
	} {
		t.Run(c.edited, func(t *testing.T) {
			w := newWorld(t)
			w.write(c.name, c.before)
			id := w.addFile(c.name, "token")
			w.restartWith(func() { w.write(c.name, c.edited) })
			if file := w.remove(id); !file.IsKept || file.TokenMayStay != c.stays || !strings.Contains(file.Text.String(), c.name) {
				t.Errorf("the removal gave %+v", file)
			}
			w.wantContent(c.name, c.after)
		})
	}
}

func TestASettingsFileIsPrivateUntilItsLastFeedGoes(t *testing.T) {
	w := newWorld(t)
	for mode, whileFed := range map[os.FileMode]os.FileMode{0o644: 0o600, 0o640: 0o640} {
		w.write(".env", twoKeys)
		w.must(os.Chmod(w.path(".env"), mode))
		first, second := w.addFile(".env", "A"), w.addFile(".env", "B")
		w.wantMode(".env", whileFed)
		w.removeAndRestore(first)
		w.wantMode(".env", whileFed)
		w.removeAndRestore(second)
		w.wantMode(".env", mode)
	}
	w.must(os.Chmod(w.path(".env"), 0o644))
	id := w.addFile(".env", "A")
	w.must(os.Chmod(w.path(".env"), 0o660))
	w.removeAndRestore(id)
	w.wantMode(".env", 0o660)
}

func TestWithTheTokenChangedByHandNeitherKeyChanges(t *testing.T) {
	w, id := withTwoKeys(t)
	const edited = "A=by-hand\nB=our-client\n"
	w.write(".env", edited)
	w.change(func() { w.details.ClientID = "next-client" })
	w.rotate("T2")
	if file := w.remove(id); !file.IsKept || file.TokenMayStay {
		t.Errorf("the removal gave %+v", file)
	}
	w.wantContent(".env", edited)
	w.wantKept("my-token\nmy-client")
}

func TestAClientIDChangedByHandStopsTheFeedAndDoesNotKeepTheTokenInTheFile(t *testing.T) {
	w, id := withTwoKeys(t)
	w.write(".env", "A=T1\nB=by-hand\n")
	w.rotate("T2")
	w.awaitProblem(id, "“B”", control.MendConfirm)
	w.wantContent(".env", "A=T1\nB=by-hand\n")
	w.removeAndRestore(id)
	w.wantContent(".env", "A=my-token\nB=by-hand\n")
	w.wantKept("my-client")
}

func TestAnEditGivesBackTheKeysThatItLeaves(t *testing.T) {
	for _, c := range []struct{ key, clientIDKey, want string }{
		{"B", "A", "A=next-client\nB=T2\nC=my-other\n"},
		{"C", "B", "A=my-token\nB=next-client\nC=T2\n"},
		{"C", "A", "A=next-client\nB=our-client\nC=T2\n"},
		{"B", "", "A=my-token\nB=T2\nC=my-other\n"},
		{"A", "", "A=T2\nB=my-client\nC=my-other\n"},
	} {
		t.Run(c.key+c.clientIDKey, func(t *testing.T) {
			w, id := withTwoKeys(t)
			w.must(os.Chmod(w.path(".env"), 0o600))
			w.must(w.edit(control.FeedEdit{ID: id, Confirm: true, Force: true, Key: &c.key, ClientIDKey: &c.clientIDKey}))
			w.restartWith(func() { w.details.ClientID = "next-client" })
			w.rotate("T2")
			w.awaitContent(".env", c.want)
			w.removeAndRestore(id)
			w.wantContent(".env", twoKeys)
			w.wantMode(".env", 0o644)
			w.wantKept()
		})
	}
}

func TestADroppedClientIDKeyIsFreeForAnotherFeed(t *testing.T) {
	w, id := withTwoKeys(t)
	_, err := w.hub.Add(t.Context(), control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path(".env"), TokenFile: control.TokenFile{Key: "B"}})
	w.wantError(err, "Another feed")
	w.must(w.edit(control.FeedEdit{ID: id, Confirm: true, ClientIDKey: new("")}))
	w.removeAndRestore(w.addFile(".env", "B"))
	w.wantContent(".env", "A=T1\nB=my-client\nC=my-other\n")
}

func TestAFeedThatMovesTakesItsTokenOutOfTheOldFile(t *testing.T) {
	w, id := withTwoKeys(t)
	w.write("new.env", "A=a\nB=b\n")
	w.must(w.edit(control.FeedEdit{ID: id, Confirm: true, Path: new(w.path("new.env"))}))
	w.wantContent(".env", twoKeys)
	w.wantKept("a\nb")
}
