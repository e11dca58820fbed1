package app

import (
	"path/filepath"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
)

func TestStartAtLoginIsOfferedUntilItIsAnsweredAndMentionedOnce(t *testing.T) {
	t.Parallel()
	for _, answer := range []string{"on", "off"} {
		r := newRig(t)
		want := func(offered, mentioned, starts bool) {
			t.Helper()
			got := [3]bool{must(r, control.Status, none{}).OffersLogin, must(r, control.TakeLoginHint, none{}), r.StartsAtLogin()}
			if got != [3]bool{offered, mentioned, starts} {
				t.Errorf("offered, mentioned and starting are %v", got)
			}
		}
		demo := r.connect(requestFor("demo"))
		want(false, false, false)
		if answer == "on" {
			r.connect(requestFor("raindrop"))
		} else {
			must(r, control.AddFeed, control.FeedRequest{Account: demo.ID, Kind: control.FeedFile, Path: filepath.Join(t.TempDir(), "token")})
		}
		want(true, true, false)
		must(r, control.ChangeSettings, []settings.Setting{{Name: "theme", Value: "dark"}})
		r.restart()
		want(true, false, false)
		must(r, control.ChangeSettings, []settings.Setting{{Name: "start-at-login", Value: answer}})
		r.restart()
		want(false, false, answer == "on")
	}
}
