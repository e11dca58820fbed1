package feed

// This file says whether a feed does its job. What follows from that for the person is package status's to say.

import (
	"cmp"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// savePatience is how long an editor may take to put back a file that it is saving.
const savePatience = 10 * time.Second

// standing is a feed's state, and why.
type standing struct {
	state  control.FeedState
	reason phrase.Text
	cause  control.Cause
	// problem, if set, explains the state better than the feed's worst problem does.
	problem phrase.Text
	// isLacking is set for an overlay that has been open for long, and has had no heart rate yet.
	isLacking bool
}

func waiting(reason phrase.Text) standing {
	return standing{state: control.FeedWaiting, reason: reason}
}

func stoppedBy(cause control.Cause) standing {
	return standing{state: control.FeedStopped, reason: phrase.Of("Stopped"), cause: cause}
}

func (s situation) addState(v *control.Feed) {
	var shownSince time.Time
	shownSince, v.Showing = s.hub.Port.Showing(s.id)
	found := s.standing(shownSince)
	v.State, v.Reason, v.Cause, v.IsLacking = found.state, found.reason, found.cause, found.isLacking
	if found.problem != nil && found.state == control.FeedStopped {
		v.Problem = found.problem
	}
}

func (s situation) patience() time.Duration { return cmp.Or(s.hub.around.Patience, control.Patience) }

// failing is the standing of a failure that may yet pass.
func failing(since time.Time, patience time.Duration) standing {
	if time.Since(since) < patience {
		return waiting(phrase.Of("Retrying"))
	}
	return stoppedBy(control.ByItself)
}

// standing takes the time since which an overlay has been open, which is zero if it is not.
func (s situation) standing(shownSince time.Time) standing {
	isOwnFailure := s.reported.text != nil && !s.reported.lacksToken
	switch {
	case s.accountErr != nil, s.about.Problem != nil:
		return stoppedBy(control.ByItself)
	case s.record.Unconfirmed:
		return standing{state: control.FeedStopped, reason: phrase.Of("Needs confirmation")}
	case s.portClosed != nil:
		return stoppedBy(control.ByPort)
	case s.rounds.runningFor() > hungAfter:
		return failing(time.Now().Add(-s.rounds.runningFor()), s.patience())
	case isOwnFailure && s.reported.mayBeSaving:
		return failing(s.reportedAt, min(savePatience, s.patience()))
	case isOwnFailure && s.reported.fix != "":
		return stoppedBy(control.ByItself)
	case isOwnFailure:
		return failing(s.reportedAt, s.patience())
	case s.account.State == control.NeedsSignIn:
		return stoppedBy(control.ByAccount)
	case s.about.heartRate:
		return s.pulseStanding(shownSince)
	}
	return s.tokenStanding()
}

func (s situation) tokenStanding() standing {
	isExpired, isRenewed := s.account.Expired(time.Now()), s.account.AutoRefresh || s.account.State == control.Retrying
	// A token address has the token refreshed when it is asked.
	lacksToken := s.reported.lacksToken || isExpired && (isRenewed || !hasAddress(s.record))
	switch {
	case lacksToken && s.account.Concern >= control.Outage:
		return stoppedBy(control.ByAccount)
	case lacksToken && isRenewed:
		return waiting(phrase.Of("Waiting for a new token"))
	case lacksToken:
		found := stoppedBy(control.ByItself)
		found.problem = phrase.Of("The token has expired, and is not refreshed automatically. Refresh the account.")
		return found
	case s.record.LastUsed.IsZero() && !s.about.storesToken:
		return waiting(phrase.Of("Not used yet"))
	}
	return standing{state: control.FeedWorking}
}

func (s situation) pulseStanding(shownSince time.Time) standing {
	pulse := s.hub.relay.Latest(s.account.ID).State
	isShown := !shownSince.IsZero()
	isUnopened := s.about.door.IsOverlay() && !isShown
	pageIsBroken := !s.pageAsked && (s.pageFault != nil || s.reported.errorUntilFirstRequest != nil)
	switch {
	case pulse != control.PulseLive && s.account.Concern == control.Outage:
		return stoppedBy(control.ByAccount)
	case isShown && pageIsBroken:
		return failing(shownSince, s.patience())
	case pulse == control.PulseLive && !isUnopened:
		return standing{state: control.FeedWorking}
	}

	lastBeat, stateSince := s.hub.relay.Times(s.account.ID)
	if stateSince.Sub(lastBeat) < s.patience() { // A dead link shows only some time after the last heart rate.
		stateSince = lastBeat
	}
	hasLasted := func(since time.Time) bool { return time.Since(since) >= s.patience() }
	// A heart rate that has not begun is not one that has stopped: the monitor is put on later.
	wasLost := isShown && lastBeat.After(shownSince)
	found := standing{
		state: control.FeedWaiting, reason: phrase.Of("No heart rate"), cause: control.ByPulse, problem: pulse.Problem(),
	}
	switch {
	case pulse == control.PulseLive:
		return waiting(phrase.Of("Not showing"))
	case pulse == control.PulseRefused && hasLasted(stateSince):
		found.state, found.cause = control.FeedStopped, control.ByPermission
	case pulse == control.PulseNeedsPlan:
		found.state = control.FeedStopped
	case isUnopened:
		found.reason = phrase.Of("Not showing")
	case wasLost && hasLasted(lastBeat), pulse == control.PulseOffline && hasLasted(stateSince):
		found.state = control.FeedStopped
	default:
		found.isLacking = isShown && !wasLost && hasLasted(shownSince) && found.problem != nil
	}
	return found
}
