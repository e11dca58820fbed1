package app

import (
	"context"
	"strings"
	"syscall"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/app/store/vault"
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
