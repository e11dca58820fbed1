package feed

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/auth/phrase"
)

func TestAnAddThatCannotBeSavedLeavesTheFileAsItWas(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "A=mine\nB=T1\n")
	w.failAt("write " + document)
	for _, request := range []control.FeedRequest{{Path: w.path(".env"), TokenFile: control.TokenFile{Key: "A"}}, {Path: w.path(".env"), TokenFile: control.TokenFile{Key: "B"}}, {Path: w.path("new.txt")}} {
		request.Account, request.Kind = "a", control.FeedFile
		_, err := w.hub.Add(t.Context(), request)
		w.wantError(err, "Could not save the feeds")
	}
	w.wantContent(".env", "A=mine\nB=T1\n")
	w.wantContent("new.txt", missing)
	w.wantKept()
}

func TestAnEditThatCannotBeSavedChangesNothing(t *testing.T) {
	for name, unwritable := range map[string]func(id string) string{
		"the list": func(string) string { return document },
		"the copy": func(id string) string { return "files/" + id },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.write(".env", "A=a\nB=b\n")
			id := w.addFile(".env", "A")
			w.failAt("write " + unwritable(id))
			w.wantError(w.edit(control.FeedEdit{ID: id, Confirm: true, Key: new("B")}), "ould not save")
			w.failAt("")
			w.rotate("T2")
			w.wantContent(".env", "A=T2\nB=b\n")
			w.restartWith(func() {})
			w.rotate("T3")
			if w.wantContent(".env", "A=T3\nB=b\n"); w.hub.List()[0].Key != "A" {
				t.Errorf("the feed is %+v", w.hub.List())
			}
		})
	}
}

func TestAnEditThatACrashCutShortWritesNothingUntilItIsFixed(t *testing.T) {
	w := newWorld(t)
	w.write(".env", "A=a\nB=b\n")
	id := w.addFile(".env", "A")
	w.restartWith(func() {
		w.must(w.Write(document, []byte(strings.Replace(string(w.documents[document]), `"entry":"A"`, `"entry":"B"`, 1))))
	})
	w.rotate("T2")
	w.awaitProblem(id, "interrupted", control.MendConfirm)
	w.wantContent(".env", "A=T1\nB=b\n")
	w.must(w.edit(control.FeedEdit{ID: id, Confirm: true}))
	w.wantContent(".env", "A=a\nB=T2\n")
}

func TestAnEditedPageAddressLosesItsTokens(t *testing.T) {
	w := newWorld(t)
	w.takeFreePort()
	const token = "thisisourowntoken"
	w.setToken(token)
	w.write("index.html", "<!doctype html><p>Pulse</p>")
	id := w.add(control.FeedRequest{Kind: control.FeedPage, Path: w.path("index.html")}).ID
	w.must(w.edit(control.FeedEdit{ID: id, Page: &control.Page{Query: "?color=red&who=" + token}}))
	if saved, _ := w.Read(document); strings.Contains(string(saved), token) || !strings.Contains(string(saved), "color=red") {
		t.Errorf("the document is %s", saved)
	}
}

func TestAKeyIsTakenAsItWasTyped(t *testing.T) {
	w := newWorld(t)
	w.write("c.json", `{"Token":"a","Authorization:Token":"b","Bearer Token":"c","pasted":"d"}`)
	for _, key := range []string{"Authorization:Token", "Bearer Token", ` "pasted" `} {
		w.addFile("c.json", key)
	}
	w.wantContent("c.json", `{"Token":"a","Authorization:Token":"T1","Bearer Token":"T1","pasted":"T1"}`)
}

func (w *world) git(args ...string) {
	w.Helper()
	cmd := exec.Command(standin.NeedTool(w.T, "git"), args...)
	// Under a hook, the variables name the project's own repository.
	cmd.Dir, cmd.Env = w.folder, []string{"GIT_CONFIG_NOSYSTEM=1"}
	if output, err := cmd.CombinedOutput(); err != nil {
		w.Fatalf("%v: %s", err, output)
	}
}

func TestATokenGoesWhereGitWouldTakeItOnlyByForce(t *testing.T) {
	w := newWorld(t)
	w.git("init", "repo")
	w.write("repo/c.json", `{"token": ""}`)
	w.git("-C", "repo", "add", "c.json")
	w.link(filepath.FromSlash("repo/c.json"), "link.json")
	wantQuestion := func(err error, text string) {
		t.Helper()
		if w.wantError(err, text); phrase.Explain(err).Field != control.FieldForce {
			t.Errorf("%v is no question", err)
		}
	}
	request := control.FeedRequest{Account: "a", Kind: control.FeedFile, Path: w.path("link.json"), TokenFile: control.TokenFile{Key: "token"}, Replace: true}
	_, err := w.hub.Add(t.Context(), request)
	wantQuestion(err, "git rm --cached -f -- c.json")
	outside := w.addFile("token.txt", "")
	wantQuestion(w.edit(control.FeedEdit{ID: outside, Confirm: true, Path: new(w.path("repo/#[new].txt"))}), `the line “\#\[new].txt”`)
	w.wantContent("repo/c.json", `{"token": ""}`)
	w.wantContent("repo/#[new].txt", missing)
	w.add(control.FeedRequest{Kind: control.FeedBPMFile, Path: w.path("repo/bpm.txt")})

	request.Force = true
	id := w.add(request).ID
	w.rotate("T2")
	w.wantContent("repo/c.json", `{"token": "T2"}`)
	wantQuestion(w.edit(control.FeedEdit{ID: id, Confirm: true}), "Git tracks c.json")
	found := w.hub.AskGit(t.Context())
	if view, _ := w.hub.Get(id); len(found) != 1 || len(view.Warnings) != 1 || view.Problem != nil {
		t.Errorf("git says %v, and the feed is %+v", found, view)
	}
	w.must(os.WriteFile(w.path("repo/.gitignore"), []byte("c.json\n"), 0o644))
	w.git("-C", "repo", "rm", "--cached", "--force", "c.json")
	found = w.hub.AskGit(t.Context())
	if view, _ := w.hub.Get(id); found != nil || view.Warnings != nil {
		t.Errorf("once it is ignored, git says %v, and the feed is %+v", found, view)
	}
}
