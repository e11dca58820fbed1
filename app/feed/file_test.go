package feed

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
)

// restartWith does something while no hub runs.
func (w *world) restartWith(meanwhile func()) {
	w.hub.Stop()
	meanwhile()
	w.start()
}

func (w *world) awaitContent(name, want string) {
	w.Helper()
	w.eventually(name+" holds "+want, func() bool { return w.content(name) == want })
}

// remove returns what is said of the feed's file.
func (w *world) remove(id string) control.Restored {
	w.Helper()
	files, err := w.hub.Remove(control.RemoveFeedRequest{ID: id})
	w.must(err)
	return append(files, control.Restored{})[0]
}

func (w *world) removeAndRestore(id string) {
	w.Helper()
	if file := w.remove(id); !strings.Contains(file.Text.String(), "Tokentray restored") {
		w.Errorf("the removal gave %+v", file)
	}
}

func (w *world) removeWithoutRestoring(id string) {
	w.Helper()
	_, err := w.hub.Remove(control.RemoveFeedRequest{ID: id, NoRestore: true})
	w.must(err)
}

func (w *world) keptValues() (values []string) {
	kept, err := w.hub.Replaced()
	w.must(err)
	for _, r := range kept {
		value, err := w.hub.Restore(control.RestoreRequest{ID: r.ID, Reveal: true})
		w.must(err)
		values = append(values, string(value))
	}
	return values
}

func (w *world) link(target, name string) {
	w.Helper()
	if err := os.Symlink(w.path(target), w.path(name)); err != nil || !w.drive.Version(w.path(name)).IsLink {
		w.Skip("this user cannot make links:", err)
	}
}

func TestAPrefixStaysOrIsSetAndTheOldFileComesBack(t *testing.T) {
	for _, c := range []struct {
		name, key, before, after string
		prefix                   *string
	}{
		{".env", "PASS", `PASS="oauth:0ld"`, `PASS="oauth:T22"`, nil},
		{"a.json", "auth", `{"auth": "Bearer 0ld"}`, `{"auth": "Bearer T22"}`, nil},
		{"a.json", "auth", `{"auth": "Bearer "}`, `{"auth": "Bearer T22"}`, nil},
		{".env", "PASS", "PASS=oauth:0ld", "PASS=T22", new("")},
		{".env", "PASS", "A=1\n", "A=1\nPASS=key:T22\n", new("key:")},
		{"token.txt", "", "oauth:0ld\r\n", "oauth:T22", nil},
		{"token.txt", "", "Bearer 0ld", "Bearer T22", nil},
		{"token.txt", "", "", "OAuth T22", new("OAuth ")},
		{"key.txt", "", "\xff\xfek\x00e\x00y\x00", "T22", nil},
	} {
		t.Run(c.after, func(t *testing.T) {
			w := newWorld(t)
			w.write(c.name, c.before)
			request := control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path(c.name), TokenFile: control.TokenFile{Key: c.key, Prefix: c.prefix}}
			preview, err := w.hub.Preview(request)
			w.must(err)
			if line := strings.Replace(preview.Text, control.TokenMask, "T22", 1); line == preview.Text || !strings.Contains(c.after, line) {
				t.Errorf("the preview is %q", preview.Text)
			}
			w.wantContent(c.name, c.before)
			id := w.add(request).ID
			w.restartWith(func() {})
			w.rotate("T22")
			w.awaitContent(c.name, c.after)
			w.removeAndRestore(id)
			w.wantContent(c.name, c.before)
			if len(w.documents) != 1 {
				t.Errorf("%d documents stayed in the vault", len(w.documents))
			}
		})
	}
}

func TestWhatAHeartRateFileReplacedComesBack(t *testing.T) {
	w := newWorld(t)
	w.write("notes.txt", "my notes")
	id := w.add(control.FeedRequest{Kind: control.FeedBPMFile, Path: w.path("notes.txt"), Replace: true}).ID
	w.wantContent("notes.txt", "")
	_, err := w.hub.Restore(control.RestoreRequest{ID: id})
	w.wantError(err, "Remove that feed first")
	_, err = w.hub.RemoveAccount("a", true)
	w.must(err)
	w.restartWith(func() {})
	_, err = w.hub.Restore(control.RestoreRequest{ID: id})
	w.must(err)
	w.wantContent("notes.txt", "my notes")
}

func TestThePersonsOwnTextIsLeftAloneAndOutlivesTheFeed(t *testing.T) {
	for _, kind := range []control.FeedKind{control.FeedFile, control.FeedBPMFile} {
		t.Run(string(kind), func(t *testing.T) {
			w := newWorld(t)
			id := w.add(control.FeedRequest{Kind: kind, Path: w.path("file")}).ID
			w.restartWith(func() { w.write("file", "mine") })
			w.rotate("T2")
			w.awaitProblem(id, "did not write", control.MendReplace)
			w.remove(id)
			w.wantContent("file", "mine")
		})
	}
}

func TestMendingKeepsBothTheFirstValueAndThePersonsLaterOne(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "TOKEN=first\n")
	id := w.addFile(".env", "TOKEN")
	w.write(".env", "TOKEN=later\n")
	w.rotate("T2")
	w.awaitProblem(id, "did not overwrite", control.MendConfirm)
	w.wantContent(".env", "TOKEN=later\n")
	w.must(w.edit(control.FeedEdit{ID: id, Confirm: true}))
	w.wantContent(".env", "TOKEN=T2\n")
	w.removeAndRestore(id)
	w.wantContent(".env", "TOKEN=first\n")
	if kept := fmt.Sprint(w.keptValues()); kept != "[later]" {
		t.Errorf("%s is kept", kept)
	}
}

func TestRestoringOverwritesNothingOfThePersons(t *testing.T) {
	w := newWorld(t)
	w.write("key", "private")
	id := w.addFile("key", "")
	w.write("key", "newer")
	w.remove(id)
	_, err := w.hub.Restore(control.RestoreRequest{ID: id})
	w.wantError(err, "--print")
	w.wantContent("key", "newer")
	if kept := fmt.Sprint(w.keptValues()); kept != "[private]" {
		t.Errorf("%s is kept", kept)
	}
	_, err = w.hub.Restore(control.RestoreRequest{ID: id, Discard: true})
	if err != nil || w.keptValues() != nil {
		t.Errorf("got %v, and %q is kept", err, w.keptValues())
	}
}

func TestAMovedFileIsNotMadeAgainAndTheFeedCanFollowIt(t *testing.T) {
	w := newWorld(t)
	w.write("here", "first")
	id := w.addFile("here", "")
	w.restartWith(func() { w.must(os.Rename(w.path("here"), w.path("there"))) })
	w.rotate("T2")
	w.awaitProblem(id, "moved or deleted", control.MendConfirm)
	w.wantError(w.edit(control.FeedEdit{ID: id, Path: new(w.path("there"))}), "change to continue")
	w.must(w.edit(control.FeedEdit{ID: id, Confirm: true, Path: new(w.path("there"))}))
	w.wantContent("there", "T2")
	w.removeAndRestore(id)
	w.wantContent("there", "first")
	w.wantContent("here", missing)
}

func TestALinkIsFollowedOnlyIfItWasThereFromTheStart(t *testing.T) {
	w := newWorld(t)
	w.write("real", "")
	w.link("real", "chosen")
	w.addFile("chosen", "")
	swapped := w.addFile("swapped", "")
	w.write("other", "T1")
	w.must(os.Remove(w.path("swapped")))
	w.link("other", "swapped")
	w.restartWith(func() {})
	w.rotate("T2")
	w.awaitContent("real", "T2")
	w.awaitProblem(swapped, "another file", control.MendConfirm)
	w.remove(swapped)
	w.wantContent("swapped", "T1")
}

func TestAStaleTokenThatIsWrittenBackIsReplaced(t *testing.T) {
	w := newWorld(t)
	w.write("c.json", `{"token": "oauth:before", "n": 1}`)
	w.addFile("c.json", "token")
	w.rotate("T2")
	w.restartWith(func() {})
	for i, stale := range []string{"T1", "before"} {
		w.write("c.json", fmt.Sprintf(`{"n": %d, "token": "oauth:%s"}`, i, stale))
		w.awaitContent("c.json", fmt.Sprintf(`{"n": %d, "token": "oauth:T2"}`, i))
	}
}

func TestAProgramThatAnswersEveryWriteIsNotFought(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "TOKEN=old")
	id := w.addFile(".env", "TOKEN")
	w.rotate("T1")
	for range 6 {
		w.write(".env", "TOKEN=old")
		w.rotate("T1")
		w.awaitContent(".env", "TOKEN=T1")
	}
	w.eventually("the feed backs off", func() bool {
		w.write(".env", "TOKEN=old")
		w.rotate("T1")
		view, _ := w.hub.Get(id)
		return strings.Contains(view.Problem.String(), "keeps saving an old token")
	})
	w.rotate("T2")
	w.wantContent(".env", "TOKEN=T2")
}

func TestARefreshInTheMiddleOfAnEditorsSaveLosesNothing(t *testing.T) {
	const saved = "A=1\nTOKEN=T1\nPASSWORD=secret\n"
	for _, cut := range []int{0, 4, 10, 11, 13, 20} {
		t.Run(saved[:cut], func(t *testing.T) {
			if runtime.GOOS == "darwin" {
				t.Skip("macOS does not say whether a file is open")
			}
			w := newWorld(t)
			w.write(".env", saved)
			w.addFile(".env", "TOKEN")
			editor, err := os.Create(w.path(".env"))
			w.must(err)
			_, err = editor.WriteString(saved[:cut])
			w.must(err)
			longAgo := time.Now().Add(-time.Minute)
			_ = os.Chtimes(w.path(".env"), longAgo, longAgo) // Windows refuses.
			w.rotate("a-longer-token")
			w.restartWith(func() {})
			w.rotate("a-longer-token")
			_, err = editor.WriteString(saved[cut:])
			w.must(err)
			w.must(editor.Close())
			w.awaitContent(".env", strings.Replace(saved, "T1", "a-longer-token", 1))
		})
	}
}

func TestTwoFeedsShareAFileButNotAKey(t *testing.T) {
	w := newWorld(t)
	w.write("c.json", `{"a": {"one": "", "two": ""}}`)
	w.addFile("c.json", "one")
	w.addFile("c.json", "a.two")
	_, err := w.hub.Add(t.Context(), control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path("c.json"), TokenFile: control.TokenFile{Key: "a.one"}})
	w.wantError(err, "Another feed")
	for i := range 20 {
		token := strings.Repeat("x", 1+i%7)
		w.rotate(token)
		w.wantContent("c.json", fmt.Sprintf(`{"a": {"one": %q, "two": %q}}`, token, token))
	}
}

func TestAFeedThatCannotBeAddedLosesNothingAndShowsNoFolder(t *testing.T) {
	w := newWorld(t)
	w.write("unsyncable", "my notes")
	_, err := w.hub.Add(t.Context(), control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path("unsyncable"), Replace: true})
	w.wantError(err, "its old text. Run")
	w.wantContent("unsyncable", "my notes")
	if kept := fmt.Sprint(w.keptValues()); kept != "[my notes]" || strings.Contains(fmt.Sprint(err), w.folder) {
		t.Errorf("%s is kept, after %v", kept, err)
	}
}

func TestAStuckFileDelaysNoOtherFeedNoListAndNoStop(t *testing.T) {
	w := newWorld(t)
	w.addFile("asleep", "")
	w.addFile("awake", "")
	w.drive.asleep.Lock()
	defer w.drive.asleep.Unlock()
	w.setToken("T2")
	patience, cancel := context.WithTimeout(t.Context(), stuckAfter)
	defer cancel()
	w.hub.AwaitWritten(patience, "a")
	w.eventually("it counts as stuck", w.hub.feeds[0].rounds.stuck)

	w.setToken("T3")
	w.hub.TokenChanged("a")
	w.hub.AwaitWritten(t.Context(), "a")
	w.awaitContent("awake", "T3")
	w.wantContent("asleep", "T1")
	w.addFile("new", "")
	if len(w.hub.List()) != 3 {
		t.Error("a feed is not listed")
	}
	w.hub.Stop()
}

func TestFeedsFromBeforeClaimsGoOnUnlessTheyDidDamage(t *testing.T) {
	for _, c := range []struct{ name, key, before, after, problem string }{
		{"token.txt", "", "old-token", "new-token", ""},
		{"token.txt", "", missing, "new-token", ""},
		{".env", "TOKEN", "A=1\nTOKEN=old-token\n", "A=1\nTOKEN=new-token\n", ""},
		{"c.json", "a.token", `{"a": {"token": "old-token"}}`, `{"a": {"token": "new-token"}}`, ""},
		{"token.txt", "", "my own notes", "", "did not write"},
		{"token.txt", "", "hi", "", "did not write"},
		{"c.js", "token", "const token = \"PASTE\";\ntoken=oldtoken\n", "", "has stopped"},
		{"c.py", "TOKEN", "TOKEN = oldtoken\n", "", "has stopped"},
		{"c.toml", "token", "name = \"bot\"\ntoken=oldtoken\n", "", "has stopped"},
	} {
		t.Run(c.before, func(t *testing.T) {
			w := newWorld(t)
			w.restartWith(func() {
				path, _ := json.Marshal(w.path(c.name))
				const saved = `{"format":1,"data":{"feeds":[{"id":"aaaaaa","account":"a","kind":"file","path":%s,"entry":%q}]}}`
				w.must(w.Write(document, fmt.Appendf(nil, saved, path, c.key)))
				w.setToken("new-token")
				if c.before != missing {
					w.write(c.name, c.before)
				}
			})
			w.rotate("new-token")
			if view := w.hub.List()[0]; (view.Problem == nil) != (c.problem == "") || !strings.Contains(view.Problem.String(), c.problem) {
				t.Errorf("the problem is %q", view.Problem)
			}
			if c.problem != "" {
				c.after = c.before
			}
			w.wantContent(c.name, c.after)
		})
	}
}
