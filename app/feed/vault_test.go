package feed

import (
	"strings"
	"testing"

	"tokentray/app/control"
)

func (w *world) failAt(step string) { w.change(func() { w.failing = step }) }

func TestAListThatCannotBeReadIsNeverOverwritten(t *testing.T) {
	w := newWorld(t)
	w.addFile("token.txt", "")
	w.restartWith(func() { w.failAt("read " + document) })
	_, err := w.hub.Add(t.Context(), control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path("new.txt")})
	if err == nil || len(w.hub.Unreadable()) != 1 {
		t.Errorf("adding gave %v, and the hub says %v", err, w.hub.Unreadable())
	}
	w.wantContent("new.txt", missing)
	w.restartWith(func() { w.failAt("") })
	w.rotate("T2")
	w.wantContent("token.txt", "T2")
}

func TestAFileWaitsWhileItsRecordCannotBeRead(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "A=mine\n")
	id := w.addFile(".env", "A")
	w.restartWith(func() { w.failAt("read files/" + id) })
	if w.rotate("T2"); w.feed(id).Problem == nil {
		t.Error("the feed shows no problem")
	}
	w.wantContent(".env", "A=T1\n")
	w.failAt("")
	w.rotate("T3")
	w.wantContent(".env", "A=T3\n")
	w.remove(id)
	w.wantContent(".env", "A=mine\n")
}

func TestAFeedStaysIfItsRemovalCannotBeSaved(t *testing.T) {
	w := newWorld(t)
	id := w.addFile("token.txt", "")
	w.failAt("write " + document)
	_, err := w.hub.Remove(control.RemoveFeedRequest{ID: id})
	w.wantError(err, "Could not save the feeds")
	w.rotate("T2")
	w.wantContent("token.txt", "T2")
}

func TestAValueGoesBackThoughItsCopyCannotBeDeleted(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "A=mine\n")
	id := w.addFile(".env", "A")
	w.failAt("delete files/" + id)
	files, err := w.hub.Remove(control.RemoveFeedRequest{ID: id})
	w.must(err)
	w.wantContent(".env", "A=mine\n")
	if len(files) != 1 || !strings.Contains(files[0].Text.String(), "restored the old value") {
		t.Errorf("it says %+v", files)
	}
}

func TestCopiesThatCannotBeListedAreNotShownAsNone(t *testing.T) {
	w := newWorld(t)
	w.failAt("list files")
	_, err := w.hub.Replaced()
	w.wantError(err, "Could not read the saved copies")
}
