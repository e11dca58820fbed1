package feed

import (
	"bytes"
	"encoding/json"
	"os"
	"runtime"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin/obstest"
)

// withOBS starts a stand-in OBS, whose settings the hub finds.
func (w *world) withOBS() *obstest.OBS {
	o := obstest.Start(w)
	o.SaveSettings(w.obsFolder, true)
	return o
}

func (w *world) addOverlay() control.Feed {
	w.Helper()
	w.takeFreePort()
	return w.add(control.FeedRequest{Kind: control.FeedOverlay})
}

func (w *world) addToOBS(id string, login control.OBSLogin) control.OBSPlacement {
	w.Helper()
	placed, err := w.hub.AddToOBS(w.Context(), control.OBSRequest{ID: id, Login: login})
	w.must(err)
	return placed
}

func (w *world) feed(id string) control.Feed {
	w.Helper()
	v, err := w.hub.Get(id)
	w.must(err)
	return v
}

func (w *world) wantOneSource(o *obstest.OBS, setting, want string) {
	w.Helper()
	if inputs := o.Inputs(); len(inputs) != 1 || inputs[0].Settings[setting] != want {
		w.Fatalf("OBS has %+v, want one source with %s", inputs, want)
	}
}

func (w *world) stores(text string) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, document := range w.documents {
		if bytes.Contains(document, []byte(text)) {
			return true
		}
	}
	return false
}

func (w *world) stopAndStart() {
	w.hub.Stop()
	w.start()
}

func TestANewKeyAndPortReachARenamedSource(t *testing.T) {
	w := newWorld(t)
	o, id := w.withOBS(), w.addOverlay().ID
	w.addToOBS(id, control.OBSLogin{})
	o.With(func(s *obstest.State) {
		s.Rename("Heart rate", "Mine")
		if w.stores(s.Password) {
			t.Error("the password from OBS's settings was kept")
		}
	})
	w.must(w.edit(control.FeedEdit{ID: id, NewKey: true}))
	w.wantOneSource(o, "url", w.feed(id).Address)
	w.takeFreePort()
	w.wantOneSource(o, "url", w.feed(id).Address)
	if where := w.addToOBS(id, control.OBSLogin{}).Where.String(); !strings.Contains(where, "“Mine” in the scene “Scene” is up to date") {
		t.Error(where)
	}
}

func TestChangesMadeWhileOBSIsClosedReachItLater(t *testing.T) {
	w := newWorld(t)
	o, id := w.withOBS(), w.addOverlay().ID
	w.addToOBS(id, control.OBSLogin{})
	o.Quit()
	w.must(w.edit(control.FeedEdit{ID: id, NewKey: true}))
	w.must(w.edit(control.FeedEdit{ID: id, NewKey: true}))
	w.takeFreePort()
	w.stopAndStart()
	w.awaitProblem(id, "as soon as OBS is running", control.MendOBS)
	o.Open()
	w.eventually("the problem has gone", func() bool { return !strings.Contains(w.feed(id).Problem.String(), "OBS") })
	w.wantOneSource(o, "url", w.feed(id).Address)
}

func TestAStartReloadsOurSourcesAndOtherwiseLeavesOBSAlone(t *testing.T) {
	w := newWorld(t)
	o, id := w.withOBS(), w.addOverlay().ID
	wantConnections := func(want int) {
		t.Helper()
		w.must(w.edit(control.FeedEdit{ID: id, NewKey: true}))
		w.stopAndStart()
		w.hub.OBS.CatchUp(w.Context())
		o.With(func(s *obstest.State) {
			if s.Connections != want {
				t.Errorf("OBS had %d connections, want %d", s.Connections, want)
			}
		})
	}
	wantConnections(0)

	w.addToOBS(id, control.OBSLogin{})
	w.hub.Stop()
	loads := o.Inputs()[0].Loads
	o.With(func(s *obstest.State) { s.NotReady, s.Connections = 3, 0 })
	w.start()
	w.eventually("the page is reloaded", func() bool { return o.Inputs()[0].Loads == loads+1 })

	w.must(w.edit(control.FeedEdit{ID: id, ForgetOBS: true}))
	wantConnections(1)
}

func TestATypedPasswordIsKeptOnlyWhileItIsNeeded(t *testing.T) {
	w := newWorld(t)
	o, id := w.withOBS(), w.addOverlay().ID
	const password = "given at launch"
	o.With(func(s *obstest.State) { s.Password = password })
	_, err := w.hub.AddToOBS(w.Context(), control.OBSRequest{ID: id})
	w.wantError(err, "needs a password")
	if said := w.addToOBS(id, control.OBSLogin{Password: password}).Login.String(); !strings.Contains(said, "saves the password") {
		t.Error(said)
	}
	w.stopAndStart()
	w.must(w.edit(control.FeedEdit{ID: id, NewKey: true}))
	w.wantOneSource(o, "url", w.feed(id).Address)
	exported, _ := json.Marshal(w.hub.Export())
	if bytes.Contains(exported, []byte(password)) || bytes.Contains(exported, []byte(`"obs"`)) {
		t.Errorf("the export is %s", exported)
	}

	names, err := w.hub.RemoveFromOBS(w.Context(), id)
	w.must(err)
	if len(names) != 1 || len(o.Inputs()) != 0 || w.stores(password) || w.feed(id).InOBS {
		t.Errorf("it removed %q and left %+v, or the password stays", names, o.Inputs())
	}
}

func TestWithNoBrowserSourceATextSourceFollowsOneHeartRateFile(t *testing.T) {
	w := newWorld(t)
	o, id := w.withOBS(), w.addOverlay().ID
	o.With(func(s *obstest.State) { s.Kinds = []string{"text_ft2_source_v2"} })
	w.addToOBS(id, control.OBSLogin{})
	placed := w.addToOBS(id, control.OBSLogin{})
	if !strings.Contains(placed.Instead.String(), "no browser source") || placed.Feed.Kind != control.FeedBPMFile || len(w.hub.List()) != 2 {
		t.Fatalf("got %+v, and the feeds %+v", placed, w.hub.List())
	}
	w.wantOneSource(o, "text_file", placed.Feed.Path)
	w.must(w.edit(control.FeedEdit{ID: placed.Feed.ID, Confirm: true, Path: new(w.path("moved.txt"))}))
	w.wantOneSource(o, "text_file", w.path("moved.txt"))

	_, err := w.hub.AddToOBS(w.Context(), control.OBSRequest{ID: w.addFile("token.txt", "")})
	w.wantError(err, "Only an overlay or a heart rate file")
}

func TestALoaderIsPrivateFollowsItsFeedAndGoesWithIt(t *testing.T) {
	w := newWorld(t)
	overlay := w.addOverlay()
	wantCurrent := func() {
		t.Helper()
		content, err := os.ReadFile(overlay.Loader)
		w.must(err)
		info, err := os.Stat(overlay.Loader)
		w.must(err)
		if !bytes.Contains(content, []byte(w.feed(overlay.ID).Address)) || runtime.GOOS != "windows" && info.Mode() != 0o600 {
			t.Errorf("the loader has the mode %v, and holds %s", info.Mode(), content)
		}
	}
	wantCurrent()
	w.must(w.edit(control.FeedEdit{ID: overlay.ID, NewKey: true}))
	wantCurrent()
	w.takeFreePort()
	wantCurrent()
	w.must(os.Remove(overlay.Loader))
	w.stopAndStart()
	wantCurrent()

	theirs := strings.Replace(overlay.Loader, ".html", " (copy).html", 1)
	w.must(os.WriteFile(theirs, nil, 0o600))
	w.remove(overlay.ID)
	w.must(os.Remove(theirs))
	if _, err := os.Stat(overlay.Loader); err == nil {
		t.Error("the loader stays")
	}
}
