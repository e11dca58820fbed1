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

// learnIDs asks in the background, one at a time, about those of the accounts whose ids are not known.
// It asks ever more rarely, since a token may lack the permission for good.
func (k *Keeper) learnIDs(among func(*account) bool) {
	waiting := k.accountsWhere(func(a *account) bool { return among(a) && !a.IDsKnown && a.provider.CanCheck() })
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.ctx.Err() != nil {
		return
	}
	k.work.Go(func() {
		for pause := time.Second; len(waiting) > 0; pause *= 4 {
			var again []*account
			for _, a := range waiting {
				if sleep(k.ctx, pace) != nil {
					return
				}
				if !k.askForIDs(a) {
					again = append(again, a)
				}
			}
			if waiting = again; len(again) > 0 && sleep(k.ctx, pause) != nil {
				return
			}
		}
	})
}

// askForIDs never refreshes, and no answer changes the account's state.
func (k *Keeper) askForIDs(a *account) (done bool) {
	k.mu.Lock()
	asked, client, usable := a.record, k.client(a.provider, a.record), a.usableFor(0, k.now())
	needless := a.removed || a.IDsKnown || a.Refusal != "" || a.Hold == moved
	k.mu.Unlock()
	if needless || !usable {
		return needless
	}
	person, err := client.Who(k.ctx, asked.token())
	if err != nil && person.ID == "" {
		return false
	}
	k.update(a, func(r *revision) bool {
		if done = r.Access == asked.Access; done { // Otherwise a reconnect may have come between.
			r.takeIDs(person, true)
			r.Identity, r.Email = cmp.Or(r.Identity, person.Name), cmp.Or(r.Email, person.Email)
			r.Identified = r.Identified || err == nil
		}
		return done
	})
	k.mu.Lock()
	defer k.mu.Unlock()
	if done && !a.removed {
		k.sendChange(a)
	}
	return done
}
