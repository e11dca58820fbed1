package app

import (
	"context"
	"encoding/json"
	"strings"
	"sync/atomic"
	"testing"

	"tokentray/app/control"
	"tokentray/app/standin"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth"
)

// software is streaming software that only a fresh look finds, unless glances are set to.
type software struct{ running, seenAtAGlance atomic.Bool }

func (s *software) Look() bool   { return s.running.Load() }
func (s *software) Glance() bool { return s.running.Load() && s.seenAtAGlance.Load() }

func (r *rig) setStreaming(to settings.Streaming) {
	r.Helper()
	must(r, control.ChangeSettings, []settings.Setting{{Name: "streaming", Value: string(to)}})
}

// withALoginOnScreen has the accounts “Main” and “Twitch”, and the one that it returns, which is named after its login.
func withALoginOnScreen(t *testing.T) (*rig, *software, control.Account) {
	obs := new(software)
	r := newRig(t, func(o *Options) { o.StreamingSoftware = obs })
	r.behave(func(b *standin.Behaviour) { b.Name = "Luna Park" })
	r.connect(twitchRequest("Main"))
	r.connect(twitchRequest(""))
	return r, obs, r.connect(twitchRequest(""))
}

func twitchRequest(name string) control.SignInRequest {
	request := requestFor("twitch")
	request.Name, request.Flow = name, auth.FlowBrowser
	return request
}

func namesIn(s control.Snapshot) string {
	var names []string
	for _, a := range s.Accounts {
		names = append(names, strings.TrimSpace(a.Name+" "+a.Identity+a.Email))
	}
	return strings.Join(names, ", ")
}

const (
	openNames   = "Main Luna Park, Twitch Luna Park, Twitch login Luna Park"
	hiddenNames = "Main, Twitch, Twitch 2"
)

func TestStreamingModeIsOnBeforeAnythingIsShown(t *testing.T) {
	t.Parallel()
	for what, isHidden := range map[string]func(*rig, control.Account) bool{
		"the window's first picture": func(r *rig, _ control.Account) bool { return namesIn(must(r, control.Status, none{})) == hiddenNames },
		"the first snapshot": func(r *rig, _ control.Account) bool {
			var first control.Event
			_ = json.NewDecoder(strings.NewReader(r.record()())).Decode(&first) // Then it has no snapshot.
			return first.Snapshot != nil && namesIn(*first.Snapshot) == hiddenNames
		},
		"a notification": func(r *rig, a control.Account) bool {
			r.world.RevokeAll()
			r.wantError(r.refresh(a), "Reconnect")
			r.eventually("the person is told", func() bool { return r.told() != "" })
			r.stop()
			return strings.Contains(r.told(), "Twitch 2: ") && !strings.Contains(r.told(), a.Name)
		},
		"the browser's page": func(r *rig, _ control.Account) bool {
			_, page, _ := r.signIn(twitchRequest(""))
			return strings.Contains(page, "saved as “Twitch 3”")
		},
		"a suggestion": func(r *rig, _ control.Account) bool {
			return !strings.Contains(try(r, control.Details, "logi").Error(), "login")
		},
	} {
		t.Run(what, func(t *testing.T) {
			t.Parallel()
			r, obs, a := withALoginOnScreen(t)
			if obs.running.Store(true); !isHidden(r, a) {
				t.Error("it says who the person is")
			}
		})
	}
}

func TestAnOpenWindowFollowsStreamingSoftware(t *testing.T) {
	t.Parallel()
	r, obs, _ := withALoginOnScreen(t)
	obs.seenAtAGlance.Store(true)
	var shown atomic.Value
	ctx, closeWindow := context.WithCancel(t.Context())
	defer closeWindow()
	go r.client.Watch(ctx, true, func(event control.Event) { //nolint:errcheck // It ends with the test.
		if event.Snapshot != nil {
			shown.Store(namesIn(*event.Snapshot))
		}
	})
	for i, want := range []string{openNames, hiddenNames, openNames} {
		obs.running.Store(i == 1)
		r.eventually("the window shows "+want, func() bool { return shown.Load() == want })
	}
}

func TestOnAndOffHoldWhateverRunsAndScriptsSeeNoDifference(t *testing.T) {
	t.Parallel()
	r, obs, _ := withALoginOnScreen(t)
	for setting, want := range map[settings.Streaming]string{settings.StreamingOff: openNames, settings.StreamingOn: hiddenNames} {
		r.setStreaming(setting)
		r.restart()
		obs.running.Store(setting == settings.StreamingOff)
		if got, listed := namesIn(must(r, control.Status, none{})), namesIn(must(r, control.List, none{})); got != want || listed != openNames {
			t.Errorf("when %s, the screen has %q and scripts have %q", setting, got, listed)
		}
	}
}

func TestTheSwitchOfEarlierReleasesBecomesAutoOrOn(t *testing.T) {
	t.Parallel()
	for stored, want := range map[string]settings.Streaming{"false": "auto", "true": "on", `"off"`: "off"} {
		r := newRig(t)
		document := `{"format":1,"clear_seconds":60,"theme":"dark","streaming":` + stored + `}`
		r.write("settings.json", document)
		r.restart()
		if got := must(r, control.List, none{}); got.Settings.Streaming != want || !got.Verdict.Ready {
			t.Errorf("%s in the file became %q, with %q", stored, got.Settings.Streaming, got.Verdict.Faults())
		}

		r = newRig(t)
		file, err := vault.Seal(json.RawMessage(`{"accounts":[],"settings":`+document+`}`), "x", r.options.workFactor)
		if err != nil {
			t.Fatal(err)
		}
		must(r, control.Import, control.ImportRequest{File: file, Passphrase: "x"})
		if got := must(r, control.List, none{}).Settings; got.Streaming != want || got.Theme != "dark" {
			t.Errorf("%s in a backup became %+v", stored, got)
		}
	}
}
