package keeper

import (
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	ranOut      phrase.Pattern = "The token has expired, and cannot be refreshed. Reconnect the account."
	keepsTrying phrase.Pattern = "Tokentray keeps trying."
)

// problem is what is wrong with a sign-in that has not ended. The zero value is nothing.
type problem struct {
	text phrase.Text
	mend control.Mend
	// needsSignIn is set when little hope is left in anything else.
	needsSignIn bool
}

func (a *account) hasRunOut(now time.Time) bool {
	return a.Refusal == "" && !a.renewable() && !a.validFor(0, now)
}

// endReason says why the sign-in has ended, if it has.
func (a *account) endReason(now time.Time) phrase.Text {
	if a.hasRunOut(now) {
		return phrase.Of(ranOut)
	}
	return a.RefusalSentences
}

// problem returns the worst one.
func (a *account) problem(now time.Time) problem {
	fault := a.trouble.fault
	switch held := a.holdAt(now); {
	case held != "":
		return a.holdProblem(held)
	case a.clientRefused() && (a.Registered || fault.ClientGone):
		return problem{fault.Message, control.MendReconnect, true}
	case a.clientRefused() && (a.Client.Secret != "" || a.SpareSecret != "" || fault.SecretMissing):
		return problem{fault.Message, control.MendSecret, false}
	case a.clientRefused():
		return problem{fault.Message, control.MendReconnect, false}
	case a.RefreshDoubt.lasts():
		advice := phrase.Of("This keeps happening, so you have probably been signed out. Reconnect the account. Until then, Tokentray keeps trying.")
		if auth.BlamesRequest(a.RefreshDoubt.Reason) {
			advice = phrase.Of(keepsTrying)
		} else if a.replyWasLost() {
			advice = phrase.Of("The reply to an earlier refresh was lost.").And(advice)
		}
		return problem{a.RefreshDoubt.Reason.And(advice), control.MendReconnect, true}
	case a.trouble.count > 0:
		return problem{fault.WhileRetrying().And(phrase.Of(keepsTrying)), control.MendRetry, false}
	case a.TokenDoubt.Reason != nil:
		return a.tokenProblem()
	}
	return problem{}
}

func (a *account) tokenProblem() problem {
	d := a.TokenDoubt
	switch {
	case !a.trustsChecks():
		advice := phrase.Of("That happened while getting your name, so the token may still work in your programs. If it does not, reconnect.")
		return problem{d.Reason.And(advice), control.MendReconnect, false}
	case !a.renewable():
		return problem{d.Reason.And(phrase.Of("If this continues, reconnect.")), control.MendReconnect, d.Withheld}
	case d.Refreshed:
		advice := phrase.Of("A refresh did not help. Check the permissions of your app and your account at the provider, or reconnect.")
		return problem{d.Reason.And(advice), control.MendReconnect, false}
	}
	return problem{d.Reason.And(phrase.Of(keepsTrying)), control.MendRetry, false}
}

// state derives the account's state, and its problem with it.
func (a *account) state(now time.Time) (control.AccountState, problem) {
	if a.Hold == moved {
		return control.NeedsSignIn, a.holdProblem(moved)
	}
	if reason := a.endReason(now); reason != nil {
		return control.NeedsSignIn, problem{reason, control.MendReconnect, true}
	}
	switch p := a.problem(now); {
	case p.needsSignIn && !a.usableFor(0, now):
		return control.NeedsSignIn, p
	case p.text != nil:
		return control.Retrying, p
	}
	return control.Connected, problem{}
}

// concern names the kind of the account's worst trouble.
func (a *account) concern(now time.Time) control.Concern {
	isFailing, isUsable := a.trouble.count > 0, a.usableFor(0, now)
	hasLasted := isFailing && now.Sub(a.trouble.since) >= control.Patience
	switch {
	case a.Hold == moved:
		return control.Warned
	case a.endReason(now) != nil:
		return control.Ended
	case a.saveFault != nil:
		return control.Unsaved
	case a.holdAt(now).needsPerson():
		return control.Held
	case a.clientRefused():
		return control.ClientRefused
	case a.RefreshDoubt.lasts():
		return control.RefreshRefused
	case hasLasted && !isUsable && !a.trouble.fault.Doubtful():
		return control.Outage
	case a.TokenDoubt.lasts():
		return control.TokenRefused
	case !hasLasted && isUsable && a.problem(now).mend == control.MendRetry:
		return control.Passing
	}
	return control.Warned
}

// needsSignIn returns the error for callers while that is the account's state.
func (a *account) needsSignIn(now time.Time) error {
	if state, p := a.state(now); state == control.NeedsSignIn {
		return phrase.Saying(p.text).With(control.SignInNeeded)
	}
	return nil
}
