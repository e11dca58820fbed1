package catalog

// SuppliedSecrets returns every secret in clients.toml.
func (c *Catalog) SuppliedSecrets() (secrets []string) {
	clients, _ := c.supplied() // A file that cannot be read supplies none.
	for _, client := range clients {
		secrets = append(secrets, client.Secret)
	}
	return secrets
}
