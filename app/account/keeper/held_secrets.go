package keeper

import "slices"

// issuedRoom is how many bytes of an account's access tokens are remembered: 200 short ones, or four long ones.
const issuedRoom = 8 << 10

// noteIssued remembers an access token beyond its time. It may go on working, and stays in copies of fed files.
func (r *record) noteIssued(token string) {
	if token == "" || slices.Contains(r.Issued, token) {
		return
	}
	first, size := len(r.Issued), len(token)
	for first > 0 && size < issuedRoom {
		first--
		size += len(r.Issued[first])
	}
	r.Issued = slices.Concat(r.Issued[first:], []string{token})
}

// Secrets returns every token and client secret that is held, good or not, to be kept out of what is served.
// Refresh tokens are among them, so the result must never leave this process.
func (k *Keeper) Secrets() []string {
	secrets := k.Catalog.SuppliedSecrets()
	for _, client := range k.Apps.All() {
		secrets = append(secrets, client.Secret)
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, a := range k.accounts {
		secrets = append(append(secrets, a.Access, a.Refresh, a.Client.Secret, a.SpareSecret), a.Issued...)
	}
	return secrets
}
