package keeper

import (
	"context"
	"time"

	"tokentray/auth/phrase"
)

// Move hands every account over to another computer. No token changes from before write is called until the accounts
// are saved as moved, so the file never has a spent one. After an error none is moved, and the file must be deleted.
func (k *Keeper) Move(write func(Backup) error) (movedBefore int, err error) {
	k.naming.Lock()
	defer k.naming.Unlock()
	defer k.Pause()()

	content := k.Export()
	content.IsMove = true
	leaving := map[*account]record{}
	for i, r := range content.Accounts {
		if r.Hold == moved { // It travels as moved, or two files would give the sign-in to two computers.
			movedBefore++
		} else if a, err := k.lookUp(r.ID); err == nil {
			content.Accounts[i].Version.Changes++
			leaving[a] = r
		}
	}
	if err := write(content); err != nil {
		return 0, err
	}

	for a := range leaving {
		k.update(a, func(r *revision) bool {
			r.Hold, r.WasMoved = moved, true
			r.Version.Changes++
			r.note(r.now, phrase.Of("Moved to another computer."))
			return true
		})
	}
	if k.Flush() {
		return movedBefore, nil
	}
	for a, before := range leaving {
		k.update(a, func(r *revision) bool {
			r.Hold, r.WasMoved, r.History = before.Hold, before.WasMoved, before.History
			return true
		})
	}
	return 0, phrase.Failure("Nothing was moved, because Tokentray could not save in its folder. Free some disk space, or check the folder's permissions.")
}

// TakeBack ends a move on the person's word that the other computer has not used the account,
// unless the provider shows otherwise.
func (k *Keeper) TakeBack(ctx context.Context, ref string) error {
	a, err := k.lookUp(ref)
	if err != nil {
		return err
	}
	k.mu.Lock()
	r, client := a.record, k.client(a)
	canTell := a.canCheck() && a.Refresh != "" && a.validFor(10*time.Second, k.now())
	k.mu.Unlock()
	if r.Hold != moved {
		return phrase.Failure("This account has not been moved, so there is nothing to take back.")
	}
	if canTell {
		_, err := client.Check(ctx, r.token())
		switch fault := phrase.Explain(err); {
		case fault.TurnedDown():
			return phrase.Failure("{{.Provider}} rejects this computer's token, so the other computer has used the account. Move it back from there, or reconnect.",
				phrase.With{"Provider": client.Provider.Name})
		case err != nil:
			return phrase.Failure("Could not check whether the other computer has used the account.").Because(fault)
		}
	}
	k.update(a, func(next *revision) bool {
		if next.Hold != moved {
			return false
		}
		next.Hold, next.WasMoved = "", false
		next.Version.Changes++
		next.note(next.now, phrase.Of("Taken back."))
		return true
	})
	return nil
}
