package keeper

// This file tells the person, once, of an end that is coming: the provider's, or the sign-in's.

import (
	"cmp"
	"time"

	"tokentray/auth"
)

// noticeAhead is how long before a provider's end its accounts are told. Providers often close in stages.
const noticeAhead = 120 * 24 * time.Hour

// dueNotice names the provider's notice once it is time to tell it.
// A new date is news; new wording beside a date is not.
func dueNotice(p *auth.Provider, now time.Time) string {
	if p.Ends != "" && !p.Ended(now.Add(noticeAhead)) {
		return ""
	}
	return cmp.Or(string(p.Ends), p.Notice)
}

// giveNoticeIfDue needs mu held.
func (k *Keeper) giveNoticeIfDue(a *account, now time.Time) {
	notice, ending := dueNotice(a.provider, now), a.endCaution(now)
	noticeIsNews := func(r *record) bool { return notice != "" && notice != r.NoticeTold }
	endIsNews := func(r *record) bool { return ending != nil && !r.EndTold }
	if !noticeIsNews(&a.record) && !endIsNews(&a.record) {
		return
	}
	k.work.Go(func() {
		// A reconnect, or another call of this, may have come between.
		k.update(a, func(r *revision) bool {
			if noticeIsNews(&r.record) {
				r.NoticeTold, r.alerts = notice, append(r.alerts, a.provider.Announcement(now))
			}
			if endIsNews(&r.record) && r.endIsNear(a.provider, r.now) {
				r.EndTold, r.alerts = true, append(r.alerts, ending)
				r.note(r.now, ending)
			}
			return r.alerts != nil
		})
	})
}
