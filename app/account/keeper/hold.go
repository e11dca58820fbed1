package keeper

import (
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// hold is a reason of Tokentray's own not to send a refresh token. Its values are part of the stored format.
// Only a move also keeps back an access token that works.
type hold string

const (
	// moved: the account has been handed over to another computer.
	moved hold = "moved"
	// unchecked: it was imported, and the provider has not been asked about its token yet.
	unchecked hold = "unchecked"
	// rejected: it was imported, and the provider rejects its token, so the other computer has probably refreshed it.
	rejected hold = "rejected"
	// outdated: it was imported from a file that is, or may be, behind the account that it is a copy of.
	outdated hold = "outdated"
	// spent: a refresh got no clear answer, at a provider that punishes a token which comes twice.
	spent hold = "spent"
)

// needsPerson reports whether only the person can end the hold.
func (h hold) needsPerson() bool { return h == rejected || h == outdated || h == spent }

// isElsewhere reports whether another computer may depend on the sign-in, which must then not be revoked.
func (h hold) isElsewhere() bool { return h != "" && h != spent }

// holdAt is the stored hold, brought up to date.
func (a *account) holdAt(now time.Time) hold {
	switch {
	case a.Hold == unchecked && !a.validFor(0, now): // An expired token cannot be checked.
		return ""
	case a.Hold == "" && a.isTooLateToResend(now):
		return spent
	}
	return a.Hold
}

// holdReason says why the account is not refreshed.
func (a *account) holdReason(h hold) phrase.Text {
	about := phrase.With{"Provider": a.provider.Name}
	switch h {
	case moved:
		return phrase.Of("This account was moved to another computer. To use it here, move it back from that computer. If it was never used there, take it back.")
	case unchecked:
		return phrase.Of("{{.Provider}} has not confirmed the imported token yet.", about)
	case rejected:
		return phrase.Of("{{.Provider}} rejects the imported token, so another computer has probably refreshed it since.", about)
	case outdated:
		return phrase.Of("This sign-in came from a backup and may have been refreshed since, so Tokentray does not refresh it.")
	}
	return phrase.Of("The reply to a refresh was lost, and {{.Provider}} takes each refresh token only once, so Tokentray has stopped trying.", about)
}

func (a *account) holdProblem(h hold) problem {
	switch h {
	case moved:
		return problem{a.holdReason(h), control.MendTakeBack, true}
	case unchecked:
		return problem{a.holdReason(h).And(phrase.Of(keepsTrying)), control.MendRetry, false}
	case spent:
		return problem{a.holdReason(h).And(phrase.Of("Reconnect the account.")), control.MendReconnect, true}
	}
	advice := phrase.Of("Move the account here from the computer that uses it, or reconnect.")
	return problem{a.holdReason(h).And(advice), control.MendReconnect, true}
}

// holdIfSpent stores the hold once the time for asking again has run out, so that no setting of the clock can undo it.
// It returns when to look again, or zero, and needs mu held.
func (k *Keeper) holdIfSpent(a *account, now time.Time) (again time.Time) {
	switch {
	case !a.provider.RefreshAlwaysRotates, a.UnansweredSince.IsZero(), a.Hold != "", a.Refusal != "", a.flight != nil:
		return time.Time{}
	case !a.isTooLateToResend(now):
		return a.drifted(a.UnansweredSince).Add(resendWindow)
	}
	token, reason := a.Refresh, a.holdReason(spent)
	k.work.Go(func() {
		k.update(a, func(r *revision) bool {
			stillUnanswered := r.Refresh == token && !r.UnansweredSince.IsZero() && r.Hold == ""
			if stillUnanswered {
				r.Hold = spent
				r.note(r.now, reason)
			}
			return stillUnanswered
		})
	})
	return time.Time{}
}
