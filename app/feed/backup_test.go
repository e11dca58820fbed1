package feed

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
)

func (w *world) takeFreePort() { w.must(w.hub.SetPort(standin.ReservePort(w))) }

func (w *world) importFeeds(b Backup) string {
	w.Helper()
	object, err := json.Marshal(b)
	w.must(err)
	var read Backup
	w.must(json.Unmarshal(object, &read))
	report, err := w.hub.Import(read, map[string]string{"a": "here", "b": "no-pulse"})
	w.must(err)
	return fmt.Sprint(report)
}

func TestImportedAddressesKeepWorkingAndImportedFilesWaitForConsent(t *testing.T) {
	old := newWorld(t)
	old.takeFreePort()
	address := old.add(control.FeedRequest{Kind: control.FeedOverlay, Style: control.Style{Look: "graph"}}).Address
	confirmed, dropped := old.addFile("token.txt", ""), old.addFile("second.txt", "")
	old.add(control.FeedRequest{Kind: control.FeedURL, Account: "left behind"})
	backup := old.hub.Export()
	old.hub.Stop()

	w := anotherWorld(t)
	w.setToken("T2")
	report := w.importFeeds(backup)
	if !strings.Contains(report, "Its account was not imported") || strings.Contains(report, old.folder) {
		t.Errorf("the report is %s", report)
	}
	if again := w.importFeeds(backup); strings.Count(again, "already here") != 3 {
		t.Errorf("the second report is %s", again)
	}
	w.hub.Stop()
	w.start()
	if feeds := w.hub.List(); len(feeds) != 3 || feeds[0].Address != address || feeds[0].Style.Look != "graph" {
		t.Fatalf("the feeds are %+v", feeds)
	}
	w.awaitProblem(confirmed, "until you confirm", control.MendImported)
	w.remove(dropped)
	old.wantContent("token.txt", "T1")
	old.wantContent("second.txt", "T1")

	w.write("notes.txt", "my own words")
	w.wantError(w.edit(control.FeedEdit{ID: confirmed, Confirm: true, Path: new(w.path("notes.txt"))}), "would be lost")
	w.must(w.edit(control.FeedEdit{ID: confirmed, Confirm: true, Path: new(w.path("new.txt"))}))
	w.rotate("T3")
	w.wantContent("new.txt", "T3")
	old.wantContent("token.txt", "T1")
}

func TestARemovedTokenAddressDoesNotAnswerAgainAfterAnImport(t *testing.T) {
	w := newWorld(t)
	w.takeFreePort()
	w.add(control.FeedRequest{Kind: control.FeedOverlay}) // It keeps the port open.
	added := w.add(control.FeedRequest{Kind: control.FeedURL})
	backup := w.hub.Export()
	w.remove(added.ID)
	w.importFeeds(backup)
	answer := func() string {
		reply, err := http.Get(added.Address)
		w.must(err)
		defer reply.Body.Close()
		body, _ := io.ReadAll(reply.Body)
		return string(body)
	}
	w.awaitProblem(added.ID, "until you confirm", control.MendImported)
	imported, _ := w.hub.Get(added.ID)
	if got := answer(); strings.Contains(got, "T1") || imported.State != control.FeedStopped {
		t.Errorf("it answers %q, and is %s", got, imported.State)
	}
	w.must(w.edit(control.FeedEdit{ID: added.ID, Confirm: true}))
	if got := answer(); got != "T1" {
		t.Errorf("once confirmed, it answers %q", got)
	}
}

func TestImportedFeedsAreCheckedLikeTypedOnes(t *testing.T) {
	w := newWorld(t)
	w.takeFreePort()
	w.add(control.FeedRequest{Kind: control.FeedURL})
	port, key := w.hub.Port.Number(), strings.Repeat("K", 26)
	for object, want := range map[string]string{
		`{"id":"aaaaa1","account":"a","kind":"url","key":""}`:                                         "Its feed key is not",
		`{"id":"aaaaa2","account":"a","kind":"url","key":"` + key + `&x=<"}`:                          "Its feed key is not",
		`{"id":"aaaaa3","account":"a","kind":"overlay","key":"` + key + `","style":{"color":"red;"}}`: "is not a colour",
		`{"id":"aaaaa4","account":"b","kind":"overlay","key":"` + key + `"}`:                          "has no heart rate",
		`{"id":"aaaaa5","account":"a","kind":"teleport"}`:                                             "no kind of feed",
		`{"id":"aaaaa6","account":"a","kind":"file","path":7}`:                                        "damaged",
		`{"id":"../key","account":"a","kind":"file","path":"/x"}`:                                     "damaged",
		`null`: "damaged",
		`{"id":"aaaaa7","account":"a","kind":"file","path":"C:\\Users\\Ann\\t.txt"}`: "aaaaa7 (t.txt): imported",
		`{"id":"aaaaa8","account":"a","kind":"url","key":"` + key + `"}`:             "Copy their addresses again",
	} {
		if report := w.importFeeds(Backup{Port: 21999, Feeds: []json.RawMessage{[]byte(object)}}); !strings.Contains(report, want) {
			t.Errorf("%s gave %s", object, report)
		}
	}
	if feeds := w.hub.List(); len(feeds) != 3 || w.hub.Port.Number() != port {
		t.Errorf("the port is %d, and the feeds are %+v", w.hub.Port.Number(), feeds)
	}
}

func TestAFeedOfANewerKindIsKeptWhole(t *testing.T) {
	w := newWorld(t)
	w.hub.Stop()
	w.must(w.Write(document, []byte(`{"format":1,"data":{"feeds":[{"id":"aaaaaa","account":"a","kind":"teleport","to":[1]}]}}`)))
	w.start()
	w.awaitProblem("aaaaaa", "Update Tokentray", "")
	w.addFile("token.txt", "")
	if saved, _ := w.Read(document); !strings.Contains(string(saved), `"to":[1]`) {
		t.Errorf("the document is %s", saved)
	}
}
