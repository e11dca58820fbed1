package keeper

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"time"

	"tokentray/app/store/vault"
)

// version orders the copies of one account, without trusting any computer's clock.
// Its JSON is part of the stored format.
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
	return r.seemsLaterThan(here, now)
}

const removedDocument = "removed"

// removal is what stays of a removed account, so that an old file cannot bring back a refresh token that it has spent.
// Its JSON is part of the stored format.
type removal struct {
	Version version `json:"version"`
	// Digest is that of the last refresh token, unless another computer has gone on from there.
	Digest string `json:"digest,omitempty"`
}

func digestOf(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

func (last removal) outdates(in *record) bool {
	return last.Version.isAfter(in.Version) && last.Digest != digestOf(in.Refresh)
}

func (k *Keeper) rememberRemoved(r record) {
	k.removing.Lock()
	defer k.removing.Unlock()
	last := removal{r.Version, digestOf(r.Refresh)}
	if r.Hold == moved {
		last.Version.Changes, last.Digest = last.Version.Changes+1, ""
	}
	removed := k.removedAccounts()
	removed[cmp.Or(r.ImportedFrom, r.ID)] = last
	_ = vault.Save(k.Store, removedDocument, removed) // Without it, an import still asks the provider about the token.
}

func (k *Keeper) removedAccounts() map[string]removal {
	removed, _ := vault.Load[map[string]removal](k.Store, removedDocument) // An import can do without it.
	if removed == nil {
		return map[string]removal{}
	}
	return removed
}
