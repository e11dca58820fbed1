//go:build !nogui

package window

import (
	"cmp"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/ui/kit"
	"tokentray/ui/words"
)

const heartRateProvider = "pulsoid"

// startHeartRateGoal finds or connects an account that has a heart rate, and goes on to OBS.
func startHeartRateGoal(u *ui) {
	var own, demos []control.Account
	for _, a := range u.snapshot.Accounts {
		if a.HeartRate && a.Provider == demoProvider {
			demos = append(demos, a)
		} else if a.HeartRate {
			own = append(own, a)
		}
	}
	switch {
	case len(own) == 1:
		useForHeartRate(u, own[0])
	case len(own) == 0 && len(demos) == 0:
		connectForHeartRate(u)
	default: // A made-up pulse must not get on air unasked.
		u.Pages.Push(heartRateAccountsPage(u, own, demos))
	}
}

func heartRateAccountsPage(u *ui, own, demos []control.Account) *kit.Page {
	p := &kit.Page{Title: words.T("Heart rate in OBS"), Personal: true}
	sections := []object{kit.Instruction(words.T("Whose heart rate do you want to show?"))}
	offer := func(title, detail string, goOn func()) {
		card, button := u.Controls.Option(title, detail, func() {
			u.Pages.Leave(p) // Or starting OBS, which turns streaming mode on, would close the pages that follow too.
			goOn()
		})
		sections = append(sections, card)
		if p.Focus == nil {
			p.Focus = button
		}
	}
	for _, a := range own {
		offer(a.Name, cmp.Or(a.Identity, a.ProviderName), func() { useForHeartRate(u, a) })
	}
	connect := words.T("Connect {{.Provider}}", words.With{"Provider": "Pulsoid"})
	offer(connect, words.T("Live heart rate for stream overlays."), func() { connectForHeartRate(u) })
	for _, a := range demos {
		offer(a.Name, words.T("A made-up heart rate, for trying it out."), func() { useForHeartRate(u, a) })
	}
	return p.Scrolling(sections...)
}

func useForHeartRate(u *ui, a control.Account) {
	if a.Mend != control.MendReconnect {
		addToOBS(u, a)
		return
	}
	reconnectThen(u, a, func(a control.Account) { addToOBS(u, a) }, "")
}

func connectForHeartRate(u *ui) {
	fetch(u, control.Describe, control.ProviderRef{Name: heartRateProvider}, func(provider control.Provider) {
		f := setupFormOf(u, provider)
		if !u.Pages.IsOpen(f.first) { // A double click asks twice.
			signInForHeartRate(f, f.quickestFlow())
		}
	})
}

// signInForHeartRate says first what the flow needs, since that may be a paid plan, and opens no browser before that.
func signInForHeartRate(f *setupForm, flow auth.Flow) {
	f.then = func(a control.Account) { addToOBS(f.ui, a) }
	source := words.T("Your heart rate comes from {{.Provider}}, whose app reads your monitor.", words.With{"Provider": f.provider.Name})
	r := newRoute(f, flow, !f.hasApplication(flow))
	r.reason, r.flow.Needs = strings.TrimSpace(source+"\n"+words.Given(flow.Needs)), ""
	if flow.Kind == auth.FlowPaste {
		r.joinSteps()
	}
	f.afterNotice(func() { r.show(0) })
}

// joinSteps puts all of the steps on one page.
func (r *route) joinSteps() {
	var all setupStep
	for _, step := range r.steps {
		all.texts, all.actions = append(all.texts, step.texts...), append(all.actions, step.actions...)
	}
	r.steps, r.screens = []setupStep{all}, r.screens[:1]
}
