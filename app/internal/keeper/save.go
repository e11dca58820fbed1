package keeper

import (
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
	"tokentray/app/internal/vault"
	"tokentray/auth/phrase"
)

const saveRetry = 3 * time.Second

// keep saves a changed record before anyone sees it. If the save fails, the change stands in
// memory and the save is tried again: it may hold the only live refresh token.
//
// change edits a copy, and reports whether there is anything to save.
// then, if not nil, runs in the same step in which the copy takes effect. Both run with mu held.
func (k *Keeper) keep(a *account, change func(*record) bool, then func()) {
	if text := k.write(a, change, then, true); text != nil {
		k.Alert(a.id, text)
	}
}

// edit is keep for a change that the person can simply make again: if the save fails, nothing changes.
func (k *Keeper) edit(a *account, change func(*record) bool, then func()) error {
	if text := k.write(a, change, then, false); text != nil {
		return control.Saying(text)
	}
	k.changed(a.id)
	return nil
}

// write returns what to tell the person, if anything.
func (k *Keeper) write(a *account, change func(*record) bool, then func(), mustStand bool) (news phrase.Text) {
	a.writing.Lock()
	defer a.writing.Unlock()
	k.mu.Lock()
	defer k.mu.Unlock()
	k.now()
	next, drift := a.record, a.drift
	next.shift(drift)
	if !a.removed && change(&next) {
		k.mu.Unlock()
		err := vault.Save(k.Store, next.document(), next)
		k.mu.Lock()
		if err != nil && !mustStand {
			return phrase.Of("The change could not be saved.").And(safefile.Advice(err))
		}
		a.record = next
		a.drift -= drift
		news = k.noteSave(a, err)
	}
	if then != nil {
		then()
	}
	return news
}

func (k *Keeper) noteSave(a *account, err error) (news phrase.Text) {
	if err == nil {
		a.saveFault, a.saveAt = nil, time.Time{}
		return nil
	}
	first := a.saveFault == nil
	a.saveFault = phrase.Of("The sign-in works, but could not be saved, and quitting now would lose it.").And(safefile.Advice(err), phrase.Of("Tokentray keeps trying."))
	a.saveAt = k.now().Add(saveRetry)
	if !first {
		return nil
	}
	k.Log.Error("save failed", "account", a.ID, "reason", safefile.Advice(err).String())
	return a.saveFault
}

// unsaved reports whether the disk is behind. It needs mu held.
func (a *account) unsaved() bool { return a.saveFault != nil || a.drift != 0 }

func (k *Keeper) resave(a *account) {
	k.keep(a, func(*record) bool { return a.unsaved() }, nil)
	k.changed(a.id)
}

// Save tries at once to save an account that is unsaved.
func (k *Keeper) Save(ref string) error {
	a, err := k.lookUp(ref)
	if err != nil {
		return err
	}
	k.resave(a)
	k.mu.Lock()
	defer k.mu.Unlock()
	if a.saveFault != nil {
		return control.Saying(a.saveFault)
	}
	return nil
}

// Flush tries at once to save what is unsaved, and reports whether everything is on disk.
func (k *Keeper) Flush() bool {
	unsaved := func() (accounts []*account) {
		k.mu.Lock()
		defer k.mu.Unlock()
		for _, a := range k.accounts {
			if a.unsaved() {
				accounts = append(accounts, a)
			}
		}
		return accounts
	}
	for _, a := range unsaved() {
		k.resave(a)
	}
	return len(unsaved()) == 0
}
