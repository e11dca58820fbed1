package app

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
)

func TestChangesOfDifferentSettingsAllHold(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	want := must(r, control.List, none{}).Settings
	want.Streaming, want.Notifications, want.StartAtLogin, want.Theme, want.ClearSeconds = settings.StreamingOn, false, true, "dark", 0
	var changing sync.WaitGroup
	for _, change := range []settings.Setting{
		settings.SettingOf(func(s *settings.Settings) *settings.Streaming { return &s.Streaming }, settings.StreamingOn),
		settings.SettingOf(func(s *settings.Settings) *bool { return &s.Notifications }, false),
		settings.SettingOf(func(s *settings.Settings) *bool { return &s.StartAtLogin }, true),
		settings.SettingOf(func(s *settings.Settings) *string { return &s.Theme }, "dark"),
		settings.SettingOf(func(s *settings.Settings) *int { return &s.ClearSeconds }, 0),
	} {
		changing.Go(func() {
			if err := try(r, control.ChangeSettings, []settings.Setting{change}); err != nil {
				t.Error(err)
			}
		})
	}
	changing.Wait()
	for _, wrong := range []settings.Setting{{Name: "colour", Value: "red"}, {Name: "notifications", Value: "no"}, {Name: "clear-seconds", Value: "soon"}} {
		r.wantError(try(r, control.ChangeSettings, []settings.Setting{{Name: "theme", Value: "light"}, wrong}), "is not a valid setting")
	}
	r.restart()
	if got := must(r, control.List, none{}).Settings; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	file, _ := os.ReadFile(filepath.Join(r.options.Home, "settings.json"))
	const stored = `{"format":1,"clear_seconds":0,"notifications":false,"theme":"dark","streaming":"on","language":"system","told_of_tray":false,"chose_login":true}`
	if got := strings.Join(strings.Fields(string(file)), ""); got != stored {
		t.Errorf("the file holds %s", got)
	}
}

func TestAnEditOfTheFileIsNotOverwrittenByTheNextChange(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.write("settings.json", `{"theme": "dark"}`)
	r.setStreaming(settings.StreamingOff)
	r.restart()
	if got := must(r, control.List, none{}).Settings; got.Theme != "dark" || got.Streaming != settings.StreamingOff {
		t.Errorf("got %+v", got)
	}
}
