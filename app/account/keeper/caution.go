package keeper

// This file is about sign-ins that work, and yet need the person: one that lacks a permission, or whose end is near.

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// longestNotice gives a person who streams once a week one chance to hear of an end.
	longestNotice = 7 * 24 * time.Hour
	// noticeAhead is how long before a provider's end that is news. Providers often close in stages.
	noticeAhead = 120 * 24 * time.Hour
)

// ungrantedScopes lists what was asked for and not granted, or taken away since.
func (r *record) ungrantedScopes(p *auth.Provider) []string {
	if len(r.Narrowed) > 0 { // The person has left the rest out.
		return p.MissingScopes(r.Requested, r.Granted)
	}
	return p.MissingScopes(r.Requested, r.Scopes)
}

// missingScopes is ungrantedScopes without those that the person has dismissed.
func (a *account) missingScopes() []string {
	isDismissed := func(scope string) bool { return slices.Contains(a.Dismissed, scope) }
	return slices.DeleteFunc(a.ungrantedScopes(a.provider), isDismissed)
}

func (a *account) scopeCaution() phrase.Text {
	missing := a.missingScopes()
	if len(missing) == 0 {
		return nil
	}
	text := phrase.Of("{{.Provider}} did not grant these permissions: {{.Scopes}}.",
		phrase.With{"Provider": a.provider.Name, "Scopes": strings.Join(missing, ", ")})
	if a.Flow == auth.FlowApp { // It has no consent page.
		return text.And(phrase.Of("Add them to your app in the provider's developer settings and reconnect, or dismiss this if you do not need them."))
	}
	droppedByRefresh := len(a.provider.MissingScopes(missing, a.Granted)) == 0
	if droppedByRefresh && a.Source != "" && !a.provider.RefreshSendsScope {
		text = text.And(phrase.Of("They were lost at a refresh. If you did not withdraw them, first put refresh_sends_scope = true in a provider file for {{.Provider}}.",
			phrase.With{"Provider": a.provider.Name}))
	}
	return text.And(phrase.Of("Reconnect and allow them, or dismiss this if you do not need them."))
}

// fixedEnd is when a new sign-in is due whatever Tokentray does, or zero.
func (r *record) fixedEnd(p *auth.Provider) (end time.Time) {
	if !r.renewable() {
		return r.ExpiresAt
	}
	if r.LapseIsFixed {
		end = r.LapsesAt
	}
	if p.SignInLifetime > 0 && r.Refresh != "" && !r.SignedInAt.IsZero() {
		end = earlier(end, r.SignedInAt.Add(time.Duration(p.SignInLifetime)))
	}
	if !end.After(r.IssuedAt) { // A refresh has worked since, so that was no end.
		return time.Time{}
	}
	return end
}

// endIsNear is true in the last quarter of the sign-in, and for a week at most.
func (r *record) endIsNear(p *auth.Provider, now time.Time) bool {
	end := r.fixedEnd(p)
	notice := min(end.Sub(earlier(r.SignedInAt, r.IssuedAt))/4, longestNotice)
	return r.Refusal == "" && now.Before(end) && !now.Before(end.Add(-notice))
}

func (a *account) endCaution(now time.Time) phrase.Text {
	if !a.endIsNear(a.provider, now.Add(-a.drift)) {
		return nil
	}
	return phrase.Of("This sign-in expires on {{.Time}}, and cannot be extended. Reconnect before then.",
		phrase.With{"Time": localTime(a.drifted(a.fixedEnd(a.provider)))})
}

// dueNotice names the provider's notice once it is time to tell it.
// A new date is news; new wording beside a date is not.
func dueNotice(p *auth.Provider, now time.Time) string {
	if p.Ends != "" && !p.Ended(now.Add(noticeAhead)) {
		return ""
	}
	return cmp.Or(string(p.Ends), p.Notice)
}

func (r *record) providerNews(p *auth.Provider, now time.Time) phrase.Text {
	if notice := dueNotice(p, now); notice == "" || notice == r.NoticeTold {
		return nil
	}
	return p.Announcement(now)
}

func (a *account) endNews(now time.Time) phrase.Text {
	switch {
	case a.EndTold:
		return nil
	case a.lastNote() == string(lastToken):
		return phrase.Of(lastToken)
	}
	return a.endCaution(now)
}

// Acknowledge stores that the person has had the account's [control.Account.News], which then is none.
func (k *Keeper) Acknowledge(id string) {
	a, err := k.lookUp(id)
	if err != nil {
		return
	}
	ending, _ := inspect(k, id, (*account).endNews) // A removed account is not updated.
	k.update(a, func(r *revision) bool {
		r.NoticeTold = cmp.Or(dueNotice(a.provider, r.now), r.NoticeTold)
		r.EndTold = r.EndTold || ending != nil
		if ending != nil && ending.String() != r.lastNote() {
			r.note(r.now, ending)
		}
		return true
	})
}

func localTime(t time.Time) string { return t.Local().Format("2006-01-02 15:04") }
