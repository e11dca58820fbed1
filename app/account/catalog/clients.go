package catalog

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"

	"tokentray/app/store/disk"
	"tokentray/app/system/host"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const clientsFile = "clients.toml"

// Supplied returns the credentials that the person need not type, if any:
// those of clients.toml, or else the provider file's id.
func (c *Catalog) Supplied(entry Entry) (auth.Credentials, error) {
	id, err := auth.ReadCredential(entry.Provider.ClientID)
	if err != nil {
		return auth.Credentials{}, phrase.Failure("Could not use the client_id in the provider file.").Because(err)
	}
	fromFile := auth.Credentials{ID: id}
	if entry.Source != "" && entry.ID != entry.Provider.Issuer {
		// A file from elsewhere that merely has the same name must not be sent the secret.
		if own, err := readFile(c.ownFile(entry.ID)); err != nil || own.Source != entry.Source {
			return fromFile, nil //nolint:nilerr // Not being listed is no fault.
		}
	}
	clients, err := c.supplied()
	return cmp.Or(clients[strings.ToLower(entry.ID)], fromFile), err
}

func (c *Catalog) supplied() (map[string]auth.Credentials, error) {
	all := map[string]auth.Credentials{}
	for _, folder := range []string{filepath.Dir(host.Program()), c.Home} {
		data, err := disk.ReadUpTo(filepath.Join(folder, clientsFile), auth.MaxFileSize)
		if folder == "." || errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, phrase.Failure("Could not read clients.toml.").And(disk.Advice(err))
		}
		clients, err := auth.ParseClients(data)
		if err != nil {
			return nil, phrase.Failure("Could not use clients.toml.").Because(err)
		}
		maps.Copy(all, clients)
	}
	return all, nil
}

// SuppliedSecrets returns every secret in clients.toml.
func (c *Catalog) SuppliedSecrets() (secrets []string) {
	clients, _ := c.supplied() // A file that cannot be read supplies none.
	for _, client := range clients {
		secrets = append(secrets, client.Secret)
	}
	return secrets
}
