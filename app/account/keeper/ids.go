package keeper

import (
	"cmp"
	"time"

	"tokentray/auth"
)

// clientID is the application that the token belongs to, if that is known.
func (r *record) clientID() string { return cmp.Or(r.Client.ID, r.IssuedTo) }

// takeIDs keeps the earlier ids if the provider gave neither, and did not answer in full.
func (r *record) takeIDs(person auth.Person, answered bool) {
	r.IDsKnown = answered || person.ID != ""
	r.IssuedTo = cmp.Or(person.ClientID, r.IssuedTo)
	if r.IDsKnown {
		r.UserID, r.Login = person.ID, person.Login
	}
}

// idsDueAt is when the schedule asks for IDs that the account lacks, or zero for never.
func (a *account) idsDueAt(now time.Time) time.Time {
	wanted := !a.IDsKnown && a.provider.CanCheck()
	canAsk := a.Refusal == "" && a.Hold != moved && a.usableFor(0, now)
	if !wanted || !canAsk {
		return time.Time{}
	}
	return later(a.idsAt, now)
}

// startAskingForIDs asks ever more rarely, since a token may lack the permission for good. It never refreshes,
// and no answer changes the account's state. It needs mu held.
func (k *Keeper) startAskingForIDs(a *account, now time.Time) {
	a.idsTries++
	a.idsAt = now.Add(time.Second << min(2*a.idsTries, 24)) // 4 s, 16 s, 64 s, up to half a year.
	token, client := a.token(), k.client(a)
	k.work.Go(func() {
		person, err := client.Who(k.ctx, token)
		if err != nil && person.ID == "" {
			return
		}
		k.update(a, func(r *revision) bool {
			if r.Access != token.Access { // A reconnect may have come between.
				return false
			}
			r.takeIDs(person, true)
			r.Identity, r.Email = cmp.Or(r.Identity, person.Name), cmp.Or(r.Email, person.Email)
			r.Identified = r.Identified || err == nil
			return true
		})
		k.mu.Lock()
		defer k.mu.Unlock()
		k.sendChange(a) // Feeds deliver the IDs, which are not in the view that announce compares.
	})
}
