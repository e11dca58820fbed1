package keeper

import (
	"cmp"
	"strconv"
	"strings"

	"tokentray/app/control"
	"tokentray/app/internal/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// backup is the content of an exported file. Its JSON is part of the stored format.
type backup struct {
	Accounts []record               `json:"accounts"`
	Clients  map[string]knownClient `json:"clients,omitempty"`
}

// Export returns every account as one file that the passphrase opens.
func (k *Keeper) Export(passphrase string) ([]byte, error) {
	content := backup{Clients: k.clients.all()}
	k.mu.Lock()
	for _, a := range k.inOrder() {
		r := a.record
		r.shift(a.drift)
		content.Accounts = append(content.Accounts, r)
	}
	k.mu.Unlock()
	return vault.Seal(content, passphrase)
}

// Import adds an exported file's accounts, and returns a sentence about each.
func (k *Keeper) Import(request control.ImportRequest) (report []phrase.Text, err error) {
	if len(request.File) > control.MaxImportSize {
		return nil, control.Failure("That file is larger than {{.Size}} MB, so it is not from Tokentray. Choose another.",
			phrase.With{"Size": strconv.Itoa(control.MaxImportSize >> 20)})
	}
	content, err := vault.Unseal[backup](cmp.Or(auth.Printable(request.Name), "export"), request.File, request.Passphrase)
	if err != nil {
		return nil, err
	}
	for _, r := range content.Accounts {
		which := phrase.With{"Name": auth.Printable(r.Name)}
		if k.HideNames() {
			which["Name"] = "#" + strconv.Itoa(len(report)+1)
		}
		outcome, err := k.importAccount(r, which)
		if err != nil {
			outcome = control.Failure("{{.Name}}: not imported.", which).Because(err).Message
		}
		report = append(report, outcome)
	}
	k.clients.change(func(known map[string]knownClient) {
		for provider, client := range content.Clients {
			if _, have := known[provider]; !have {
				known[provider] = client
			}
		}
	})
	return report, nil
}

func (k *Keeper) importAccount(in record, which phrase.With) (outcome phrase.Text, err error) {
	provider, err := k.Catalog.Resolve(in.Provider, in.Source, in.Values)
	if err != nil {
		return nil, err
	}
	k.naming.Lock()
	defer k.naming.Unlock()
	a, existed := k.homeFor(&in)
	outcome = phrase.Of("{{.Name}}: kept as it is here, since the file holds nothing newer that works.", which)
	var taken bool
	err = k.edit(a, func(r *record) bool {
		if taken = !existed || in.IssuedAt.After(r.IssuedAt) && in.Refusal == "" && a.flight == nil; !taken {
			return false
		}
		if existed {
			in.Name, outcome = r.Name, phrase.Of("{{.Name}}: updated with the file's newer sign-in.", which)
		} else {
			in.Name, outcome = k.freeName(in.Name), phrase.Of("{{.Name}}: imported.", which)
		}
		in.ImportedFrom, in.ID = in.ID, a.id
		in.note(k.clock.lastWall, phrase.Of("Imported."))
		*r = in
		return true
	}, func() {
		if taken {
			k.admit(a, provider)
		}
	})
	return outcome, err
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
