package keeper

// Secrets returns every token and client secret that is held, good or not, so that it can be kept out of what is served.
// Refresh tokens are among them, so the result must never leave this process.
func (k *Keeper) Secrets() []string {
	secrets := k.Catalog.SuppliedSecrets()
	for _, client := range k.clients.all() {
		secrets = append(secrets, client.Secret)
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	for _, a := range k.accounts {
		secrets = append(secrets, a.Access, a.Refresh, a.Client.Secret, a.SpareSecret)
	}
	return secrets
}
