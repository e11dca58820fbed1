package keeper

import (
	"time"

	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

const saveRetry = 3 * time.Second

// revision is a copy of an account's record, to be changed, saved, and only then installed for others to see.
// The account's writing lock is held throughout; [Keeper.update] shows the steps.
type revision struct {
	record
	now time.Time
	// drift is how much of the account's drift the copy's times include.
	drift time.Duration
}

func (k *Keeper) revise(a *account) revision {
	k.mu.Lock()
	defer k.mu.Unlock()
	now := k.now()
	next := revision{record: a.record, now: now, drift: a.drift}
	next.shift(next.drift)
	next.noteIssued(a.Access) // The change may replace it.
	return next
}

func (k *Keeper) save(next revision) error { return vault.Save(k.Store, next.document(), next.record) }

// install puts the revision in its place, even if it could not be saved: it may hold the only live refresh token.
// The save is then tried again. It needs mu held.
func (k *Keeper) install(a *account, next revision, saveErr error) {
	a.record = next.record
	a.drift -= next.drift
	if saveErr == nil {
		a.saveFault, a.saveAt = nil, time.Time{}
		return
	}
	first := a.saveFault == nil
	a.saveAt = k.now().Add(saveRetry)
	a.saveFault = phrase.Of("Could not save the sign-in. It works, but would be lost if you quit now.").
		And(disk.Advice(saveErr), phrase.Of(keepsTrying))
	if first {
		k.Log.Error("save failed", "account", a.id, "reason", disk.Advice(saveErr).String())
	}
}

// update makes a change that stands even if it cannot be saved. change reports whether it changed anything.
func (k *Keeper) update(a *account, change func(*revision) bool) {
	a.writing.Lock()
	defer a.writing.Unlock()
	next := k.revise(a)
	if a.removed || !change(&next) {
		return
	}
	saveErr := k.save(next)

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, saveErr)
	k.announce(a)
}

// notSaved is the error of a change that the person can simply make again, and that is therefore dropped.
func notSaved(err error) error {
	return phrase.Failure("Could not save the change.").And(disk.Advice(err))
}

// unsaved reports whether the disk is behind. It needs mu held.
func (a *account) unsaved() bool { return a.saveFault != nil || a.drift != 0 }

func (k *Keeper) resave(a *account) { k.update(a, func(*revision) bool { return true }) }

// Save tries at once to save an account.
func (k *Keeper) Save(ref string) error {
	a, err := k.lookUp(ref)
	if err != nil {
		return err
	}
	k.resave(a)
	k.mu.Lock()
	defer k.mu.Unlock()
	if a.saveFault != nil {
		return phrase.Saying(a.saveFault)
	}
	return nil
}

// Flush tries at once to save what is unsaved, and reports whether everything is on disk.
func (k *Keeper) Flush() bool {
	for _, a := range k.accountsWhere((*account).unsaved) {
		k.resave(a)
	}
	return len(k.accountsWhere((*account).unsaved)) == 0
}
