package app

import (
	"slices"
	"strings"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
)

func (r *rig) clipboardCheck() control.Check {
	checks := must(r, control.Doctor, none{})
	return checks[slices.IndexFunc(checks, func(c control.Check) bool { return c.Name.String() == "Clipboard" })]
}

func TestQuittingClearsACopiedToken(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	if copied := must(r, control.CopyToken, control.CopyRequest{Account: a.ID}); copied.ClearedAfter == 0 || r.copied() == "" {
		t.Errorf("got %+v", copied)
	}
	if r.restart(); r.copied() != "" {
		t.Error("quitting left the token")
	}
}

func TestTheDoctorSaysWhetherTheClipboardIsCleared(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for seconds, want := range map[int]string{0: "turned off", 45: "cleared after 45 s"} {
		r.changeSettings(func(s *settings.Settings) { s.ClearSeconds = seconds })
		if check := r.clipboardCheck(); !check.OK || !strings.Contains(check.Finding.String(), want) {
			t.Errorf("the doctor found %+v", check)
		}
	}
}
