package keeper

import (
	"cmp"
	"time"

	"tokentray/auth"
)

// noticeAhead is how long before a provider's end its accounts are told. Providers often close in stages.
const noticeAhead = 120 * 24 * time.Hour

// dueNotice names the provider's notice once it is time to tell it. A new date is news; new wording beside a date is not.
func dueNotice(p *auth.Provider, now time.Time) string {
	if p.Ends != "" && !p.Ended(now.Add(noticeAhead)) {
		return ""
	}
	return cmp.Or(string(p.Ends), p.Notice)
}

// tellNoticeIfDue needs mu held.
func (k *Keeper) tellNoticeIfDue(a *account, now time.Time) {
	notice := dueNotice(a.provider, now)
	if notice == "" || notice == a.NoticeTold {
		return
	}
	k.tellOnce(a, a.provider.Announcement(now), func(r *revision) (isNews bool) {
		isNews, r.NoticeTold = r.NoticeTold != notice, notice
		return isNews
	})
}
