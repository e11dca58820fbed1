package app

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/standin"
)

func impatient(o *Options) { o.feedPatience = 10 * time.Millisecond }

func (r *rig) verdict() control.Verdict { return must(r, control.Readiness, none{}).Verdict }

func (r *rig) awaitState(id string, want control.FeedState) control.Feed {
	r.Helper()
	r.eventually("the feed is "+string(want), func() bool { return must(r, control.GetFeed, id).State == want })
	return must(r, control.GetFeed, id)
}

func (r *rig) awaitTold(text string, times int) {
	r.Helper()
	r.eventually(fmt.Sprintf("%q is said %d times", text, times), func() bool { return strings.Count(r.told(), text) == times })
}

func (r *rig) failedChecks() (found string) {
	for _, check := range must(r, control.Doctor, none{}) {
		if name := check.Name.String(); !check.OK && (name == "Accounts" || name == "Feeds") {
			found += name + ": " + check.Finding.String() + "\n"
		}
	}
	return found
}

func (r *rig) feedKey(a control.Account, path, content string) control.Feed {
	r.Helper()
	key := control.TokenFile{Key: "TOKEN"}
	return must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: r.write(path, content), TokenFile: key})
}

func TestAFileThatBreaksIsStoppedEverywhereSaidAgainAfterARestartAndWithdrawn(t *testing.T) {
	t.Parallel()
	r := newRig(t, impatient)
	a := r.connect(requestFor("raindrop"))
	f := r.feedKey(a, filepath.Join(t.TempDir(), "mybot", "config.json"), `{"TOKEN": ""}`)
	if f.State != control.FeedWorking || !r.verdict().Ready {
		t.Fatalf("the feed is %s, and the verdict %+v", f.State, r.verdict())
	}
	sound := contentOf(f.Path)
	r.write(f.Path, sound+` oops "`)
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	r.awaitState(f.ID, control.FeedStopped)
	const news = "Raindrop: The feed mybot/config.json has stopped."
	r.awaitTold(news, 1)
	verdict, checks := r.verdict(), r.failedChecks()
	if verdict.Ready || verdict.Problems[0].FeedID != f.ID || !strings.HasPrefix(checks, "Feeds: The feed config.json has") {
		t.Errorf("the verdict is %+v, and the doctor found %s", verdict, checks)
	}
	r.restart()
	r.awaitTold(news, 2)

	r.write(f.Path, sound)
	if r.awaitState(f.ID, control.FeedWorking); !r.verdict().Ready || r.failedChecks() != "" {
		t.Errorf("the verdict is %+v", r.verdict())
	}
}

func TestAFileThatIsBeingSavedOnlyWaits(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("raindrop"))
	f := r.feedKey(a, filepath.Join(t.TempDir(), "config.json"), `{"TOKEN": ""}`)
	r.write(f.Path, `{"TOKEN": `)
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	if r.awaitState(f.ID, control.FeedWaiting); !r.verdict().Ready || r.told() != "" {
		t.Errorf("the verdict is %+v, and the person was told %q", r.verdict(), r.told())
	}
}

func TestTwoFilesOfOneNameAreToldApart(t *testing.T) {
	t.Parallel()
	r := newRig(t, impatient)
	a, folder := r.connect(requestFor("raindrop")), t.TempDir()
	for _, bot := range []string{"mybot", "otherbot"} {
		f := r.feedKey(a, filepath.Join(folder, bot, ".env"), "TOKEN=\n")
		r.move(f.Path, f.Path+".gone")
		r.awaitTold("The feed "+bot+"/.env has stopped", 1)
	}
}

func TestAPulseThatStopsOnAirIsAProblemUntilItIsBack(t *testing.T) {
	t.Parallel()
	r, a := withPulsoid(t, impatient, quicklyStale)
	overlay := r.addFeed(a, control.FeedOverlay)
	if f := r.awaitState(overlay.id, control.FeedWaiting); f.Showing || !r.verdict().Ready {
		t.Errorf("before it is opened it is %+v", f)
	}
	conn := r.listen(overlay, textMode)
	r.eventually("a blank overlay is not ready", func() bool { return !r.verdict().Ready })
	if f := r.awaitState(overlay.id, control.FeedWaiting); !f.Showing || r.told() != "" {
		t.Errorf("before the first heart rate it is %+v, and the person was told %q", f, r.told())
	}

	stop := r.beating(80)
	r.awaitState(overlay.id, control.FeedWorking)
	stop()
	r.awaitState(overlay.id, control.FeedStopped)
	r.awaitTold("Pulsoid: No heart rate is coming in", 1)
	if verdict := r.verdict(); verdict.Ready || !verdict.Problems[0].Stopped || !strings.Contains(r.failedChecks(), "No heart rate") {
		t.Errorf("the verdict is %+v", verdict)
	}

	defer r.beating(81)()
	if r.awaitState(overlay.id, control.FeedWorking); !r.verdict().Ready || !must(r, control.Status, none{}).OnAir() {
		t.Errorf("the verdict is %+v", r.verdict())
	}
	_ = conn.CloseNow()
	if r.awaitState(overlay.id, control.FeedWaiting); must(r, control.Status, none{}).OnAir() {
		t.Error("it is on air with nothing showing it")
	}
}

func TestAnExpiredTokenThatCannotBeRefreshedIsNotReady(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.behave(func(b *standin.Behaviour) { b.Lifetime = 2 })
	request := requestFor("raindrop")
	request.Name = "Luna"
	a := r.connect(request)
	r.behave(func(b *standin.Behaviour) {
		b.Lifetime = 0
		b.Intercept = func(w http.ResponseWriter, _ *http.Request) bool {
			w.WriteHeader(http.StatusBadGateway)
			return true
		}
	})
	r.eventually("the token expires", func() bool { return r.accounts()[0].Expired(time.Now()) })
	verdict, checks := r.verdict(), r.failedChecks()
	if verdict.Ready || verdict.Problems[0].AccountID != a.ID || !strings.HasPrefix(checks, "Accounts: Raindrop") {
		t.Errorf("the verdict is %+v, and the doctor found %s", verdict, checks)
	}
	r.answerWith("", 0, "")
	r.eventually("it is ready again", func() bool { return r.verdict().Ready })
	if r.told() != "" {
		t.Errorf("of a short outage, the person was told %q", r.told())
	}
}

func TestAFedTokenThatIsLeftToExpireStopsItsFeed(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("raindrop"))
	must(r, control.Edit, control.AccountEdit{Account: a.ID, AutoRefresh: new(false)})
	f := r.feedKey(a, filepath.Join(t.TempDir(), ".env"), "TOKEN=\n")
	r.behave(func(b *standin.Behaviour) { b.Lifetime = 1 })
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	r.awaitState(f.ID, control.FeedStopped)
	r.awaitTold("is not refreshed automatically", 1)
}
