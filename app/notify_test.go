package app

import (
	"context"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

func TestPermissionToNotifyIsAskedForWhenTheWindowOpens(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	askedAfterWatching := func(asWindow bool) (asked int) {
		ctx, leave := context.WithCancel(t.Context())
		defer leave()
		_ = r.client.Watch(ctx, asWindow, func(control.Event) { leave() }) // Leaving is its error.
		r.with(func() { asked = r.asked })
		return asked
	}
	if askedAfterWatching(false) != 0 || askedAfterWatching(true) != 1 {
		t.Error("it was asked for the tray, or not for the window")
	}
	must(r, control.ChangeSettings, []settings.Setting{settings.SettingOf(func(s *settings.Settings) *bool { return &s.Notifications }, false)})
	if askedAfterWatching(true) != 1 {
		t.Error("it was asked though notifications are off")
	}
}

// goneKeyring is one that this session cannot reach.
type goneKeyring struct{ vault.Keyring }

func (goneKeyring) Get(string) (string, error) { return "", syscall.Errno(1312) } // ERROR_NO_SUCH_LOGON_SESSION

func TestAKeyringThatStaysAwayRaisesAnAlert(t *testing.T) {
	t.Parallel()
	r, _ := withPulsoid(t, func(o *Options) { o.HasTray = true })
	r.options.keyring = goneKeyring{}
	r.restart()
	r.eventually("the person is told", func() bool { return strings.Contains(r.told(), "Credential Manager") })
}

func TestTurningNotificationsOffStopsThem(t *testing.T) {
	t.Parallel()
	for _, on := range []bool{true, false} {
		r := newRig(t)
		a := r.connect(requestFor("raindrop"))
		r.changeSettings(func(s *settings.Settings) { s.Notifications = on })
		r.server.alerts.Account(a.ID, phrase.Given("It went wrong."))
		if told := r.told(); strings.Contains(told, "Raindrop: It went wrong.") != on {
			t.Errorf("with notifications %v, the person is told %q", on, told)
		}
	}
}

func TestAStoppedFeedNotifies(t *testing.T) {
	t.Parallel()
	r := newRig(t, func(o *Options) { o.feedGrace = 10 * time.Millisecond })
	a := r.connect(requestFor("raindrop"))
	path := r.write(filepath.Join(t.TempDir(), "bot.env"), "TOKEN=\n")
	must(r, control.AddFeed, control.FeedRequest{Account: a.ID, Kind: control.FeedFile, Path: path, TokenFile: control.TokenFile{Key: "TOKEN"}})
	r.write(path, "TOKEN=mine\n")
	must(r, control.Refresh, control.RefreshRequest{Account: a.ID})
	r.eventually("the person is told", func() bool { return strings.Contains(r.told(), "The feed bot.env has stopped") })
}
