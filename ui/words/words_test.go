//go:build !nogui

package words

import (
	"strings"
	"testing"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

const day = 24 * time.Hour

func TestSpansReadNaturallyFromSecondsToYears(t *testing.T) {
	for _, c := range []struct {
		span         time.Duration
		window, tray string
	}{
		{42 * time.Second, "42 s", "under a minute"},
		{119 * time.Second, "1 min 59 s", "1 min"},
		{time.Hour, "1 h 0 min", "1 h 0 min"},
		{47*time.Hour + 59*time.Minute, "47 h 59 min", "47 h 59 min"},
		{14*day - time.Second, "13 days", "13 days"},
		{61 * day, "2 months", "2 months"},
		{625608812 * time.Second, "20 years", "20 years"},
	} {
		if window, tray := Span(c.span, time.Second), Span(c.span, time.Minute); window != c.window || tray != c.tray {
			t.Errorf("%v reads %q and %q, want %q and %q", c.span, window, tray, c.window, c.tray)
		}
	}
}

func TestTheCountdownSaysWhatComesNext(t *testing.T) {
	now := time.Now()
	in := now.Add
	for want, a := range map[string]control.Account{
		"renews in 53 min":     {State: control.Connected, NextRefresh: in(3210 * time.Second), ExpiresAt: in(time.Hour)},
		"renews in 1 min 30 s": {State: control.Connected, NextRefresh: in(90 * time.Second)},
		"renewing…":            {State: control.Connected, NextRefresh: in(-time.Second), ExpiresAt: in(time.Minute)},
		"ends in 5 min":        {State: control.Retrying, NextRefresh: in(time.Minute), ExpiresAt: in(330 * time.Second)},
		"ends in 12 days":      {State: control.Connected, ExpiresAt: in(12 * day)},
		"expired":              {State: control.Connected, NextRefresh: in(time.Minute), ExpiresAt: now},
		"expiry unknown":       {State: control.Connected},
	} {
		if got := Countdown(a, now, time.Second); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCopyAndTheCountdownGiveTheSameTime(t *testing.T) {
	now := time.Now()
	a := control.Account{State: control.Connected, NextRefresh: now.Add(3230 * time.Second), ExpiresAt: now.Add(time.Hour)}
	row, toast := Countdown(a, now, time.Second), Copied(nil, control.AccountDetails{Account: a}.Copied(0))
	if row != "renews in 53 min" || !strings.HasPrefix(toast, "It is valid for 53 min.") {
		t.Errorf("%q stands beside %q", toast, row)
	}
}

func TestForeignTextIsNeverReadAsATemplate(t *testing.T) {
	for _, foreign := range []string{`{{.Time}} <b>&`, `{{.Name}}: {{.Time}}`, `{{printf "%d" 1}}`, `{{`, `100%s`} {
		if got := T("{{.Name}}: {{.Time}}", With{"Name": foreign, "Time": "1"}); got != foreign+": 1" {
			t.Errorf("as a value, %q became %q", foreign, got)
		}
		if got := Given(foreign); got != foreign {
			t.Errorf("as a provider's words, %q became %q", foreign, got)
		}
	}
}

func TestASentenceOfAnotherVersionIsShownInEnglish(t *testing.T) {
	if got := Say(phrase.Text{{Pattern: "{{.Provider}} was once said to.", Values: With{"Provider": "Acme"}}}); got != "Acme was once said to." {
		t.Errorf("got %q", got)
	}
}

func TestAConfirmationSaysOnlyWhatWillHappen(t *testing.T) {
	for want, copied := range map[string]control.Copied{
		"Copied.": {},
		"Copied. It is valid for 5 s. The clipboard will be cleared in 1 min.": {GoodFor: 5 * time.Second, ClearedAfter: time.Minute},
	} {
		if got := Copied(phrase.Of("Copied."), copied); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
