//go:build !nogui

// Package words translates all that the window, the tray and notifications say, and holds the sentences that they share.
//
// Start at [T].
package words

import (
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// Span writes a length of time in its largest units, down to the given one.
func Span(d, smallest time.Duration) string { return Say(phrase.Span(d, smallest)) }

// ExactSpan writes a length of time that was chosen, with seconds only if it has any.
func ExactSpan(d time.Duration) string {
	if d%time.Minute == 0 {
		return Span(d, time.Minute)
	}
	return Span(d, time.Second)
}

// Countdown is an account's countdown: to its refresh where that comes by itself, and else to its end.
func Countdown(a control.Account, now time.Time, smallest time.Duration) string {
	switch {
	case a.Expired(now):
		return T("expired")
	case a.Renews() && a.NextRefresh.Sub(now) < time.Second:
		return T("renewing…")
	case a.Renews():
		return T("renews in {{.Time}}", With{"Time": countdown(a.NextRefresh.Sub(now), smallest)})
	case a.ExpiresAt.IsZero():
		return T("expiry unknown")
	}
	return T("ends in {{.Time}}", With{"Time": countdown(a.ExpiresAt.Sub(now), smallest)})
}

// countdown has seconds only near the end, so that a window seldom needs painting.
func countdown(left, smallest time.Duration) string {
	if left >= 2*time.Minute {
		smallest = time.Minute
	}
	return Span(left, smallest)
}

// isWarning reports whether a reconnect is advised for a sign-in that works.
func isWarning(a control.Account) bool {
	return a.State == control.Connected && a.Mend == control.MendReconnect
}

// State is an account's state in words.
func State(a control.Account) string {
	switch {
	case a.Mend == control.MendTakeBack:
		return T("Moved")
	case a.State == control.NeedsSignIn:
		return T("Needs sign-in")
	case a.Mend == control.MendSecret:
		return T("Secret rejected")
	case isWarning(a) && len(a.MissingScopes) > 0:
		return T("Permission missing")
	case isWarning(a):
		return T("Expires soon")
	case a.Mend == control.MendReconnect:
		return T("Rejected")
	case a.State == control.Retrying:
		return T("Retrying")
	case a.Mend == control.MendSave:
		return T("Not saved")
	case a.Refreshable && !a.AutoRefresh:
		return T("Auto-refresh off")
	}
	return T("Connected")
}

// Copied returns the text that confirms a copy, and then what will become of it, with the most pressing first.
func Copied(text phrase.Text, copied control.Copied) string {
	if copied.GoodFor > 0 {
		text = text.And(phrase.Of("It is valid for {{.Time}}.", With{"Time": countdown(copied.GoodFor, time.Second)}))
	}
	if copied.ClearedAfter > 0 {
		text = text.And(phrase.Of("The clipboard will be cleared in {{.Time}}.", With{"Time": ExactSpan(copied.ClearedAfter)}))
	}
	if copied.Rotates {
		text = text.And(phrase.Of("A refresh will replace this token. A feed stays up to date."))
	}
	return Say(text)
}
