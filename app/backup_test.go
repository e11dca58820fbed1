package app

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
)

func TestAnExportCarriesAllThatANewComputerNeeds(t *testing.T) {
	t.Parallel()
	old := newRig(t)
	old.write("providers/Acme.toml.txt", acmeFile)
	old.write("clients.toml", "[raindrop]\nclient_id = '"+standin.ClientID+"'\nclient_secret = '"+standin.ClientSecret+"'\n")
	a := old.connect(requestFor("pulsoid"))
	path := filepath.Join(t.TempDir(), "token.txt")
	overlay := must(old, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedOverlay})
	must(old, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: path})
	old.changeSettings(func(s *settings.Settings) { s.Theme, s.ClearSeconds, s.StartAtLogin = "dark", 15, true })
	file := must(old, control.Export, "moving").File
	old.stop()
	os.Remove(path)

	r := newRig(t, func(o *Options) { o.transport = old.world.Transport() })
	r.changeSettings(func(s *settings.Settings) { s.ClearSeconds = 5 })
	report := fmt.Sprint(must(r, control.Import, control.ImportRequest{File: file, Passphrase: "moving"}))
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID, AwaitFiles: true})

	_, key, _ := strings.Cut(overlay.Address, "?")
	if feeds := must(r, control.Feeds, none{}); len(feeds) != 2 || !strings.HasSuffix(feeds[0].Address, key) || feeds[1].Path != path {
		t.Errorf("the feeds are %+v", feeds)
	}
	if _, err := os.Stat(path); err == nil || !strings.Contains(report, "until you confirm") {
		t.Errorf("a path was written before it was confirmed, or the report is %q", report)
	}
	if s := must(r, control.List, none{}).Settings; s.Theme != "dark" || s.ClearSeconds != 5 || !s.StartAtLogin {
		t.Errorf("the settings are %+v", s)
	}
	if must(r, control.Describe, control.ProviderRef{Name: "acme"}).Name != "Acme" || !must(r, control.Describe, control.ProviderRef{Name: "raindrop"}).Ready {
		t.Error("the provider file or clients.toml stayed behind")
	}
}

func TestAnImportThatSavesNothingFails(t *testing.T) {
	t.Parallel()
	old := newRig(t)
	old.connect(requestFor("pulsoid"))
	r := newRig(t)
	r.write("accounts", "a file in the folder's place")
	r.wantError(try(r, control.Import, control.ImportRequest{File: must(old, control.Export, "x").File, Passphrase: "x"}), "Keep the old computer as it is")
}

func TestAnExportSaysWhatItLeavesOut(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("demo"))
	if leftOut := must(r, control.Export, "x").LeftOut; leftOut != nil {
		t.Errorf("got %q", leftOut)
	}
	r.stop()
	r.write(r.fileOf(a), "damaged")
	r.start()
	if leftOut := fmt.Sprint(must(r, control.Export, "x").LeftOut); !strings.Contains(leftOut, a.ID+".age is damaged") {
		t.Errorf("got %q", leftOut)
	}
}

func TestSettingsChangeTogetherOrNotAtAll(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	before := must(r, control.List, none{}).Settings
	next := before
	next.FeedPort, next.StartAtLogin, next.Theme = standin.ReservePort(t), true, "drak"
	r.wantError(try(r, control.ChangeSettings, next.List()), "theme must be")

	next.Theme = "dark"
	unusable := next
	unusable.FeedPort = 80
	r.wantError(try(r, control.ChangeSettings, unusable.List()), "feed port must be")
	os.Remove(filepath.Join(r.options.Home, "settings.json"))
	r.write("settings.json/in the way", "")
	r.wantError(try(r, control.ChangeSettings, next.List()), "Could not save")
	if after := must(r, control.List, none{}).Settings; after != before {
		t.Errorf("the settings became %+v", after)
	}
}

func TestAFeedThatHasStoppedShowsBeyondItsOwnPage(t *testing.T) {
	t.Parallel()
	r := newRig(t, impatient)
	a, folder := r.connect(requestFor("pulsoid")), t.TempDir()
	path := must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: filepath.Join(folder, "token.txt")}).Path
	problems := func() string { return fmt.Sprint(must(r, control.Status, none{}).Verdict.Problems) }
	moved := filepath.Join(folder, "moved.txt")
	if problems() != "[]" {
		t.Fatalf("the problems are %s", problems())
	}
	r.move(path, moved)
	r.eventually("the window and the tray hear of it", func() bool { return strings.Contains(problems(), "/token.txt has stopped") })
	if checks := fmt.Sprint(must(r, control.Doctor, none{})); !strings.Contains(checks, "Feeds false") || strings.Contains(problems(), folder) {
		t.Errorf("the doctor found %s, and the problems are %s", checks, problems())
	}
	r.move(moved, path)
	r.eventually("the warning goes", func() bool { return problems() == "[]" })
}
