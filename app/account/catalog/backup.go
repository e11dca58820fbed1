package catalog

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"tokentray/app/store/disk"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// Files is what the person has put in the folder, as an export carries it. Its JSON is part of the stored format.
type Files struct {
	// Providers holds each provider file by its id.
	Providers map[string][]byte `json:"providers,omitempty"`
	Clients   []byte            `json:"clients,omitempty"`
}

// Export returns the files, and a sentence for each that cannot be read.
func (c *Catalog) Export() (files Files, unreadable []phrase.Text) {
	read := func(path string) []byte {
		content, err := disk.ReadUpTo(path, auth.MaxFileSize)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			which := phrase.With{"File": phrase.Printable(filepath.Base(path))}
			unreadable = append(unreadable, phrase.Of("Could not read the file {{.File}}.", which).
				And(disk.Advice(err)))
		}
		return content
	}
	files = Files{Providers: map[string][]byte{}, Clients: read(filepath.Join(c.Home, clientsFile))}
	for _, path := range c.ownFiles() {
		if content := read(path); len(content) > 0 {
			files.Providers[idOf(filepath.Base(path))] = content
		}
	}
	return files, unreadable
}

// Import writes the files that this folder lacks, and returns a sentence for each.
func (c *Catalog) Import(files Files) (report []phrase.Text, err error) {
	wanted := map[string][]byte{filepath.Join(c.Home, clientsFile): files.Clients}
	for name, content := range files.Providers {
		// An id holds no separator, so no name leads out of the folder.
		if id := idOf(name); id != "" {
			wanted[cmp.Or(c.ownFile(id), filepath.Join(c.Home, "providers", id+".toml"))] = content
		}
	}
	for _, path := range slices.Sorted(maps.Keys(wanted)) {
		which := phrase.With{"Name": phrase.Printable(filepath.Base(path))}
		here, readErr := disk.ReadUpTo(path, auth.MaxFileSize)
		switch {
		case len(wanted[path]) == 0, bytes.Equal(here, wanted[path]):
		case !errors.Is(readErr, fs.ErrNotExist):
			report = append(report, phrase.Of("{{.Name}}: not changed, although the backup has a different version.", which))
		default:
			if err := writeOwnFile(path, wanted[path]); err != nil {
				return report, phrase.Failure("{{.Name}}: not imported.", which).And(disk.Advice(err))
			}
			outcome := phrase.Of("{{.Name}}: imported.", which)
			if _, err := preset(idOf(filepath.Base(path))); err == nil {
				outcome = outcome.And(phrase.Of("It replaces the built-in provider of that name."))
			}
			report = append(report, outcome)
		}
	}
	return report, nil
}
