package keeper

import (
	"cmp"
	"time"

	"tokentray/app/internal/vault"
)

// version orders the copies of one account, without trusting any computer's clock. Its JSON is part of the stored format.
// It is zero in a record from before versions were counted.
type version struct {
	SignIns int `json:"sign_ins,omitempty"`
	// Changes counts the refreshes and the moves since the last sign-in.
	Changes int `json:"changes,omitempty"`
}

func (v version) isAfter(other version) bool {
	return cmp.Or(cmp.Compare(v.SignIns, other.SignIns), cmp.Compare(v.Changes, other.Changes)) > 0
}

// supersedes reports whether an imported record is known to be later than the one here.
func (r *record) supersedes(here *record, now time.Time) bool {
	switch {
	case r.Refusal != "" || r.Hold == moved:
		return false
	case r.Version != version{}:
		return r.Version.isAfter(here.Version)
	}
	// Only the times can tell, and they are not worth a sign-in that this computer has kept alive.
	littleToLose := here.Version == version{} || here.Refusal != ""
	return littleToLose && r.Refresh+r.Access != here.Refresh+here.Access && r.IssuedAt.After(here.IssuedAt) && !r.IssuedAt.After(now)
}

// removedDocument has, for each removed account, the earliest version that a file may have and not be outdated.
const removedDocument = "removed"

// rememberRemoved keeps an old file from bringing back a refresh token that the account has spent since.
func (k *Keeper) rememberRemoved(r record) {
	k.removing.Lock()
	defer k.removing.Unlock()
	if r.Hold == moved { // The other computer has gone on from the very version that is here.
		r.Version.Changes++
	}
	removed := k.removedAccounts()
	removed[cmp.Or(r.ImportedFrom, r.ID)] = r.Version
	_ = vault.Save(k.Store, removedDocument, removed) // The check at an import remains.
}

func (k *Keeper) removedAccounts() map[string]version {
	removed, _ := vault.Load[map[string]version](k.Store, removedDocument) // As above.
	if removed == nil {
		return map[string]version{}
	}
	return removed
}
