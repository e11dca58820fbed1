package keeper

import (
	"context"
	"crypto/tls"
	"net/http/httptrace"
	"time"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/auth/phrase"
)

// This file is the one place that decides whether a refresh token may be sent, and notes that it has been.

// purpose is why a refresh is made.
type purpose int

const (
	// automatic is the schedule, a caller who needs a token, or an API that has turned one away.
	automatic purpose = iota
	// forTest is the person's test of the token.
	forTest
	// forSecret tries a client secret in place of the account's own.
	forSecret
	// requested is the person's own refresh.
	requested
	// forced is the person's own refresh, after the warning that the refresh token is probably spent.
	forced
)

// resendWindow leaves a repeated request time to arrive within the provider's grace.
const resendWindow = graceWindow - 5*time.Second

// permit returns why the refresh token may not be sent now, or nil. It needs mu held.
func (a *account) permit(why purpose, now time.Time) *phrase.Error {
	switch held := a.holdAt(now); {
	case held == moved:
		return phrase.Saying(a.holdReason(held)).With(control.SignInNeeded)
	case a.refreshFrom().After(now):
		return phrase.Failure("{{.Provider}} does not allow a refresh before {{.Time}}, and an early one could sign you out. Tokentray will refresh the token in time.",
			phrase.With{"Provider": a.provider.Name, "Time": localTime(a.refreshFrom().Add(time.Minute - 1))})
	case held == "", why == forced:
		return nil
	case why == requested:
		risk := phrase.Of("If the refresh token has been used, sending it again can end this sign-in on every computer.")
		if warning := a.provider.ReuseWarning; warning != "" {
			risk = phrase.Given(warning)
		}
		return phrase.Saying(a.holdReason(held)).And(risk).And(phrase.Of("Reconnecting is safe.")).
			With(control.ProbablySpent)
	case held == unchecked:
		return phrase.Saying(a.holdProblem(held).text)
	default:
		return phrase.Saying(a.holdProblem(held).text).With(control.SignInNeeded)
	}
}

// isTooLateToResend reports whether sending the refresh token again could end the sign-in: a refresh got no answer,
// the provider takes each token only once, and the minute in which it forgives a repeat is over.
func (a *account) isTooLateToResend(now time.Time) bool {
	mayStillAsk := a.Refusal == "" && a.isInGrace(now)
	return a.provider.RefreshAlwaysRotates && !a.UnansweredSince.IsZero() && !mayStillAsk
}

func (a *account) isInGrace(now time.Time) bool {
	return now.Sub(a.drifted(a.UnansweredSince)).Abs() < resendWindow
}

// replyWasLost reports whether the provider may have replaced the refresh token with one that never arrived.
func (r *record) replyWasLost() bool { return r.Refresh != "" && !r.UnansweredSince.IsZero() }

// flightContext makes each of the flight's requests call [Keeper.recordRefreshSent] once it has a connection, before
// it writes. Any sooner, and switching off while the network is down would look like a token that may be spent.
func (k *Keeper) flightContext(a *account, f *flight) (context.Context, context.CancelFunc) {
	// No caller's context applies: to abandon the request could lose the only live refresh token.
	ctx, cancel := context.WithCancel(context.Background())
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(got httptrace.GotConnInfo) {
		if f.heldBack == nil {
			f.heldBack = k.recordRefreshSent(a, f)
		}
		if f.heldBack == nil {
			return
		}
		cancel()
		// HTTP/2 looks at the context before it writes, and shares its connections. HTTP/1 does neither.
		if conn, isTLS := got.Conn.(*tls.Conn); !isTLS || conn.ConnectionState().NegotiatedProtocol != "h2" {
			got.Conn.Close()
		}
	}}), cancel
}

// recordRefreshSent saves that the refresh token is leaving, so that the start after a crash knows that it may be
// spent. Where a second try is punished, that must survive a power cut too, and so takes a full save.
// It returns why the token must not leave after all, or nil.
func (k *Keeper) recordRefreshSent(a *account, f *flight) phrase.Text {
	a.writing.Lock()
	defer a.writing.Unlock()
	if a.removed || a.generation != f.generation {
		return phrase.Of("The account has just been removed or reconnected, so its token was not refreshed.")
	}
	if !a.provider.RefreshAlwaysRotates {
		k.Store.SetFlag(a.document(), true)
		return nil
	}
	if f.recorded {
		return nil
	}
	k.mu.Lock()
	denial := a.permit(f.why, k.now()) // Connecting takes time, and the computer may have slept.
	k.mu.Unlock()
	if denial != nil {
		return denial.Message
	}
	next := k.revise(a)
	if !next.UnansweredSince.IsZero() {
		return nil
	}
	next.UnansweredSince = next.now
	if err := k.save(next); err != nil {
		return phrase.Of("The token was not refreshed, because the new one could not have been saved.").
			And(disk.Advice(err))
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, nil)
	f.recorded = true
	return nil
}

// settleUnanswered sets UnansweredSince if the flight's failure may have spent the token. Otherwise it takes back
// what the flight itself recorded.
func (r *revision) settleUnanswered(f *flight, fault *phrase.Error) (changed bool) {
	switch {
	case fault == nil || r.Refresh == "":
		return false
	case fault.MayHaveSpent() && r.UnansweredSince.IsZero():
		r.UnansweredSince = f.sent.earliest(r.now)
		return true
	case !fault.MayHaveSpent() && f.recorded:
		r.UnansweredSince = time.Time{}
		return true
	}
	return false
}
