package keeper

import (
	"strconv"
	"strings"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Backup is the keeper's part of an exported file. Its JSON is part of the stored format.
type Backup struct {
	Accounts []record               `json:"accounts"`
	Clients  map[string]knownClient `json:"clients,omitempty"`
}

// Export returns every account that can be read. [Keeper.Problems] names the others.
func (k *Keeper) Export() Backup {
	content := Backup{Clients: k.clients.all()}
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, a := range k.inOrder() {
		r := a.record
		r.shift(a.drift)
		content.Accounts = append(content.Accounts, r)
	}
	return content
}

// Imported is what became of a backup's accounts.
type Imported struct {
	// Report has a sentence for each.
	Report []phrase.Text
	// IDs gives the id here of each account that did not fail, by its id in the backup.
	IDs    map[string]string
	Failed int
}

// Import adds a backup's accounts.
func (k *Keeper) Import(content Backup) Imported {
	result := Imported{IDs: map[string]string{}}
	for i, r := range content.Accounts {
		id, outcome, err := k.importAccount(r)
		called := label{Name: auth.Printable(r.Name), ScreenName: "#" + strconv.Itoa(i+1)}
		if here, err := k.Account(id); err == nil {
			called = label{here.Name, here.ScreenName}
		}
		which := phrase.With{"Name": k.shownName(called)}
		if err != nil {
			result.Report = append(result.Report, control.Failure("{{.Name}}: not imported.", which).Because(err).Message)
			result.Failed++
			continue
		}
		result.IDs[r.ID] = id
		result.Report = append(result.Report, phrase.Of(outcome, which))
	}
	k.clients.change(func(known map[string]knownClient) {
		for provider, client := range content.Clients {
			if _, have := known[provider]; !have {
				known[provider] = client
			}
		}
	})
	k.learnIDs()
	return result
}

const (
	importedNew     phrase.Pattern = "{{.Name}}: imported."
	importedNewer   phrase.Pattern = "{{.Name}}: updated with the newer sign-in from the backup."
	importedNothing phrase.Pattern = "{{.Name}}: not changed, because the backup has no newer sign-in that works."
)

func (k *Keeper) importAccount(in record) (id string, outcome phrase.Pattern, err error) {
	provider, err := k.Catalog.Resolve(in.Provider, in.Source, in.Values)
	if err != nil {
		return "", "", err
	}
	k.naming.Lock()
	defer k.naming.Unlock()
	defer k.moveStandIns()
	in.complete()
	a, existed := k.homeFor(&in)
	a.writing.Lock()
	defer a.writing.Unlock()
	next := k.revise(a)
	switch {
	case !existed:
		in.label, outcome = k.importedLabel(&in, provider.Name), importedNew
	case a.removed:
		return "", "", justRemoved()
	case in.Refresh == next.Refresh && !next.DroppedAt.IsZero(): // The file does not know that its token may be spent.
		return a.id, importedNothing, nil
	case in.IssuedAt.After(next.IssuedAt) && in.Refusal == "" && !k.isRefreshing(a):
		in.label, outcome = next.label, importedNewer
	default:
		return a.id, importedNothing, nil
	}
	if !strings.HasPrefix(in.Origin, "http") {
		in.Origin = next.Origin // A path on the other computer means nothing here.
	}
	in.ImportedFrom, in.ID = in.ID, a.id
	in.note(next.now, phrase.Of("Imported."))
	next.record = in
	if err := k.save(next); err != nil {
		return "", "", notSaved(err)
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	k.install(a, next, nil)
	k.admit(a, provider)
	return a.id, outcome, nil
}

func (k *Keeper) isRefreshing(a *account) bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return a.flight != nil
}

// homeFor returns the account that an imported record is a copy of, or a new one.
func (k *Keeper) homeFor(in *record) (a *account, existed bool) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if a := k.accounts[in.ID]; a != nil {
		return a, true
	}
	// An earlier import may have had to give it another id.
	for _, a := range k.accounts {
		if a.ImportedFrom == in.ID {
			return a, true
		}
	}
	// The id becomes a file's name, and must not be that of a file which was left alone.
	_, taken := k.unreadable[in.document()]
	if taken || in.ID == "" || strings.Trim(in.ID, "abcdefghijklmnopqrstuvwxyz234567") != "" {
		return &account{id: newID()}, false
	}
	return &account{id: in.ID}, false
}
