package keeper

// This file tells the person of a trouble, once while it lasts.

import (
	"time"

	"tokentray/auth/phrase"
)

// failuresBeforeAlert lets the network come up after a wake before anyone is told.
const failuresBeforeAlert = 4

// topics is a set of things to tell the person about an account. Each is told once, until it is mended.
type topics uint8

const (
	aboutEnd topics = 1 << iota
	aboutClient
	aboutRefreshDoubt
	aboutToken
	aboutOutage
	aboutHold
)

// toldBefore returns what the person heard before the record was stored.
func toldBefore(r record) (told topics) {
	if r.Refusal != "" || r.lastNote() == string(ranOut) {
		told |= aboutEnd
	}
	if r.Hold.needsPerson() {
		told |= aboutHold
	}
	if r.RefreshDoubt.lasts() {
		told |= aboutRefreshDoubt
	}
	if r.TokenDoubt.lasts() {
		told |= aboutToken
	}
	return told
}

// alertIfDue needs mu held.
func (k *Keeper) alertIfDue(a *account, now time.Time) {
	topic, text := a.alert(now)
	if topic == 0 || a.told&topic != 0 {
		return
	}
	isNews := topic != aboutOutage || !k.outageWasTold(a)
	a.told |= topic
	if text[0].Pattern == ranOut {
		k.work.Go(func() { k.update(a, func(r *revision) bool { r.note(now, text); return true }) })
	}
	if isNews {
		k.sendAlert(a, text)
	}
}

// alert returns the most pressing thing to tell, or no topic.
func (a *account) alert(now time.Time) (topics, phrase.Text) {
	t := a.trouble
	isOutage := t.count > 0 && !t.fault.Doubtful()
	lasts := t.count >= failuresBeforeAlert || t.retryAt.Sub(now) > maxRetry
	switch reason := a.endReason(now); {
	case a.Hold == moved: // The person knows.
	case reason != nil:
		return aboutEnd, reason
	case a.Hold.needsPerson():
		return aboutHold, a.holdProblem(a.Hold).text
	case a.clientRefused():
		return aboutClient, a.problem(now).text
	case a.RefreshDoubt.lasts():
		return aboutRefreshDoubt, a.problem(now).text
	case isOutage && lasts && !a.usableFor(0, now) && a.told&aboutClient == 0:
		return aboutOutage, phrase.Of("The token has expired. Tokentray keeps trying to refresh it.").
			And(t.fault.WhileRetrying())
	case a.TokenDoubt.lasts() && a.TokenDoubt.Reason != nil && t.count == 0:
		return aboutToken, a.tokenProblem().text
	}
	return 0, nil
}

// outageWasTold makes one outage one piece of news, however many accounts it hits.
func (k *Keeper) outageWasTold(a *account) bool {
	for _, other := range k.accounts {
		wasTold := other.told&aboutOutage != 0 && other.trouble.count > 0
		if wasTold && other.trouble.fault.Message.Equal(a.trouble.fault.Message) {
			return true
		}
	}
	return false
}
