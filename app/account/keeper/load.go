package keeper

import (
	"maps"
	"slices"
	"time"

	"tokentray/app/store/disk"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

func (k *Keeper) load() {
	names, err := k.Store.List(accountsFolder)
	if err != nil {
		k.unreadable[accountsFolder] = phrase.Of("Could not read the accounts folder.").And(disk.Advice(err))
	}
	// Without it, the tokens' own times and the checks still show a clock that was set back.
	lastRan, _ := vault.Load[time.Time](k.Store, stoppedDocument)
	for _, name := range names {
		if err := k.loadAccount(name, lastRan); err != nil {
			k.unreadable[name] = phrase.Explain(err).Message
			k.Log.Warn("account file left alone", "reason", err)
		}
	}
	k.completeScreenNames()
}

func (k *Keeper) loadAccount(name string, lastRan time.Time) error {
	r, err := vault.Load[record](k.Store, name)
	if err != nil || r.ID == "" {
		return err
	}
	if r.document() != name {
		// Using both would spend one refresh token twice.
		return phrase.Failure("The file {{.File}}.age is a copy of another account's file, and is not used. Move it out of Tokentray's folder.",
			phrase.With{"File": phrase.Printable(name)})
	}
	provider, err := k.Catalog.Resolve(r.Provider, r.Source, r.Values)
	if err != nil {
		return phrase.Failure("The file {{.File}}.age was not changed.", phrase.With{"File": name}).Because(err)
	}
	k.Store.Reserve(name)
	r.complete(provider)
	if r.UnansweredSince.IsZero() && k.Store.HasFlag(name) { // A kill has cut a refresh short.
		r.UnansweredSince = k.Wall().Round(0)
	}
	k.accounts[r.ID] = newAccount(r, provider, k.Wall(), lastRan)
	return nil
}

// Problems describes the files that cannot be used.
func (k *Keeper) Problems() (problems []phrase.Text) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(k.unreadable)) {
		problems = append(problems, k.unreadable[name])
	}
	if problem := k.Apps.Problem(); problem != nil {
		problems = append(problems, problem)
	}
	return problems
}
