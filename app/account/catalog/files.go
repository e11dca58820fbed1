package catalog

// This file reads and writes the person's own provider files.

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// ownFile returns the path of the person's provider file with that id, or nothing.
func (c *Catalog) ownFile(id string) string {
	for _, path := range c.ownFiles() {
		if idOf(filepath.Base(path)) == id {
			return path
		}
	}
	return ""
}

func (c *Catalog) ownFiles() (paths []string) {
	folder := filepath.Join(c.Home, "providers")
	files, _ := os.ReadDir(folder) // Most people have no such folder.
	for _, file := range files {
		if isProviderFile(file.Name()) {
			paths = append(paths, filepath.Join(folder, file.Name()))
		}
	}
	return paths
}

func isProviderFile(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".txt"), ".toml")
}

func readFile(path string) (Entry, error) {
	file := filepath.Base(path)
	data, err := disk.ReadUpTo(path, auth.MaxFileSize)
	if err != nil {
		return Entry{}, phrase.Failure("Could not read the provider file {{.File}}.",
			phrase.With{"File": phrase.Printable(file)}).And(disk.Advice(err))
	}
	return parseFile(file, data)
}

func parseFile(name string, data []byte) (Entry, error) {
	provider, err := auth.ParseProvider(data)
	if err != nil {
		return Entry{}, phrase.Failure("Could not use the provider file {{.File}}.",
			phrase.With{"File": phrase.Printable(name)}).Because(err)
	}
	source, err := provider.File()
	return Entry{ID: idOf(name), Source: source, Provider: provider}, err
}

// Save puts a provider file among the person's own, under a name that is free.
func (c *Catalog) Save(ref control.ProviderRef) (Entry, error) {
	entry, err := parseFile(ref.Name, ref.File)
	if err != nil {
		return Entry{}, err
	}
	known, _ := c.all()
	if i := slices.IndexFunc(known, func(e Entry) bool { return e.Source == entry.Source }); i >= 0 {
		return known[i], nil
	}
	folder, stem := filepath.Join(c.Home, "providers"), cmp.Or(idOf(entry.Provider.Name), "provider")
	entry.ID = stem
	for n := 2; ; n++ {
		_, statErr := os.Lstat(filepath.Join(folder, entry.ID+".toml"))
		if statErr != nil && !slices.ContainsFunc(known, func(e Entry) bool { return e.ID == entry.ID }) {
			break
		}
		entry.ID = fmt.Sprintf("%s-%d", stem, n)
	}
	if err := writeOwnFile(filepath.Join(folder, entry.ID+".toml"), []byte(entry.Source)); err != nil {
		return Entry{}, phrase.Failure("Could not save the provider file.").And(disk.Advice(err))
	}
	return entry, nil
}

func writeOwnFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return disk.Write(path, content, 0o600)
}
