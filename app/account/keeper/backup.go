package keeper

import "tokentray/app/account/apps"

// Backup is the keeper's part of an exported file. Its JSON is part of the stored format.
type Backup struct {
	Accounts []record            `json:"accounts"`
	Clients  map[string]apps.App `json:"clients,omitempty"`
	// IsMove is set if the computer that wrote it has stopped using the accounts.
	IsMove bool `json:"move,omitempty"`
}

// Export returns every account that can be read. [Keeper.Problems] names the others.
func (k *Keeper) Export() Backup {
	content := Backup{Clients: k.Apps.All()}
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, a := range k.inOrder() {
		r := a.record
		r.shift(a.drift)
		content.Accounts = append(content.Accounts, r)
	}
	return content
}
