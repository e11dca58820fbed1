package app

import (
	"strings"
	"sync/atomic"
	"testing"

	"tokentray/app/control"
	"tokentray/app/store/settings"
	"tokentray/auth/phrase"
)

func inBrackets(text phrase.Text) string {
	return text.Render(func(s phrase.Sentence) string { return "⟦" + s.String() + "⟧" })
}

func TestNotificationsAndPagesAreTranslatedAndTheReportIsNot(t *testing.T) {
	t.Parallel()
	r := newRig(t, func(o *Options) { o.Translate = inBrackets })
	started := must(r, control.StartSignIn, requestFor("demo"))
	if _, consent := r.get(started.URL); !strings.Contains(consent, ">⟦Allow⟧<") || !strings.Contains(consent, "⟦This is a demo page") {
		t.Errorf("the consent page is %s", consent)
	}
	a, page, err := r.signIn(requestFor("pulsoid"))
	if err != nil || !strings.Contains(page, "⟦Connected to Pulsoid⟧") || !strings.Contains(page, "⟦The account is saved as “Pulsoid”.⟧ ⟦You can") {
		t.Errorf("got %v, and the page %s", err, page)
	}
	r.answerWith("/token", 400, `{"error":"invalid_grant"}`)
	r.wantError(r.refresh(a), "no longer accepts")
	r.eventually("the person is told", func() bool { return strings.Contains(r.told(), "Pulsoid: ⟦Pulsoid no longer accepts") })
	if report := must(r, control.Report, none{}); strings.Contains(report, "⟦") || !strings.Contains(report, "Refused. Pulsoid no longer accepts") {
		t.Errorf("the report is %s", report)
	}
}

func TestARefusalAndTheHistoryCanStillBeTranslatedAfterARestart(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	r.answerWith("/token", 400, `{"error":"invalid_grant"}`)
	r.wantError(r.refresh(a), "no longer accepts")
	r.restart()
	details := must(r, control.Details, a.ID)
	const refusal = "{{.Provider}} no longer accepts this sign-in. Reconnect the account."
	if history := details.History; details.Problem[0].Pattern != refusal || history[0].Text[0].Pattern != "Connected." || history[1].Text[1].Pattern != refusal {
		t.Errorf("got %#v", details)
	}
}

func TestACardThatKeepsTryingDoesNotAskThePersonTo(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	a := r.connect(requestFor("pulsoid"))
	r.answerWith("/token", 503, "")
	r.wantError(r.refresh(a), "(HTTP 503). Try again later.")
	if got := r.accounts()[0].Problem.String(); got != "Pulsoid is having problems (HTTP 503). Tokentray keeps trying." {
		t.Errorf("got %q", got)
	}
}

func TestTheLanguageSettingReachesTheTranslatorAndOutlivesABackupThatDoesNotKnowIt(t *testing.T) {
	t.Parallel()
	var used atomic.Pointer[string]
	r := newRig(t, func(o *Options) { o.UseLanguage = func(setting string) { used.Store(&setting) } })
	want := func(language string) {
		t.Helper()
		if got := must(r, control.List, none{}).Settings.Language; got != language || *used.Load() != language {
			t.Errorf("the setting is %q, and %q is in use, want %q", got, *used.Load(), language)
		}
	}
	if _, err := r.server.settings.Import(&settings.Settings{Theme: "dark"}); err != nil { // A backup from before the setting.
		t.Error(err)
	}
	want("system")
	must(r, control.ChangeSettings, []settings.Setting{{Name: "language", Value: "ja"}})
	want("ja")
	r.wantError(try(r, control.ChangeSettings, []settings.Setting{{Name: "language", Value: "Klingon"}}), "system, en, es, de or ja")
	used.Store(new(""))
	r.restart()
	want("ja")
}
