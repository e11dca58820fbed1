// Package catalog knows the providers: the presets, the person's own provider
// files, and the client ids that a distributor supplies.
package catalog

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"tokentray/app/control"
	"tokentray/app/internal/safefile"
	"tokentray/assets"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// demoID is the id of the practice provider.
	demoID = "demo"
	// demoOrigin stands in demo.toml for the address that the practice server gets when it starts.
	demoOrigin = "//127.0.0.1:1/"
)

// Entry is a provider and where it came from.
type Entry struct {
	ID string
	// Source is the provider file. A preset has none, so that its accounts follow its corrections.
	Source   string
	Provider *auth.Provider
}

// Catalog finds providers.
type Catalog struct {
	// Home holds the providers folder.
	Home      string
	Transport http.RoundTripper
	// StartDemo starts the practice server if need be, and returns its host and port.
	StartDemo func() (string, error)

	mu       sync.Mutex
	resolved map[string]*auth.Provider
}

func preset(id string) ([]byte, error) { return assets.Files.ReadFile("providers/" + id + ".toml") }

// Describe says what a person needs to connect to the provider.
func (e Entry) Describe(c *Catalog) control.Provider {
	p := e.Provider
	supplied, _ := c.Supplied(e) // A broken file is reported with the list, and on connecting.
	return control.Provider{
		ID: e.ID, Name: p.Name, Description: p.Description, Color: p.Color, RedirectURI: p.RedirectURI,
		Flows: p.Flows, Scopes: p.Scopes, ScopeChoices: p.ScopeChoices, Variables: p.Variables,
		Ready: supplied.ID != "" || p.RegisterURL != "",
	}
}

// List describes every provider.
func (c *Catalog) List() (list control.ProviderList) {
	entries, problems := c.all()
	for _, entry := range entries {
		list.Providers = append(list.Providers, entry.Describe(c))
	}
	list.Problems = problems
	return list
}

// all returns the providers by name, and a sentence for each file that cannot be used.
func (c *Catalog) all() (entries []Entry, problems []phrase.Text) {
	presets, _ := assets.Files.ReadDir("providers") // They are embedded.
	for _, file := range presets {
		entry, err := c.findPreset(idOf(file.Name()))
		if err != nil {
			problems = append(problems, control.Explain(err).Message)
			continue
		}
		entries = append(entries, entry)
	}
	own, _ := os.ReadDir(filepath.Join(c.Home, "providers")) // Most people have no such folder.
	for _, file := range own {
		if !strings.HasSuffix(strings.TrimSuffix(strings.ToLower(file.Name()), ".txt"), ".toml") {
			continue
		}
		entry, err := c.readOwn(file.Name())
		if err == nil && slices.ContainsFunc(entries, func(e Entry) bool { return e.ID == entry.ID }) {
			err = control.Failure("The provider file {{.File}} has the id of another provider. Rename the file.",
				phrase.With{"File": auth.Printable(file.Name())})
		}
		if err != nil {
			problems = append(problems, control.Explain(err).Message)
			continue
		}
		entries = append(entries, entry)
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Compare(strings.ToLower(a.Provider.Name), strings.ToLower(b.Provider.Name))
	})
	if _, err := c.supplied(); err != nil {
		problems = append(problems, control.Explain(err).Message)
	}
	return entries, problems
}

// idOf makes an id of a file's or a provider's name. Notepad adds ".txt" unasked.
func idOf(name string) string {
	name = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".txt"), ".toml")
	return strings.Join(strings.FieldsFunc(auth.Printable(name), func(r rune) bool { return strings.ContainsRune(` ./\:*?"<>|`, r) }), "-")
}

// Find returns the provider that a person named.
func (c *Catalog) Find(ctx context.Context, ref control.ProviderRef) (Entry, error) {
	if ref.File != nil {
		return parseFile(ref.Name, ref.File)
	}
	name := auth.Clean(ref.Name)
	if strings.ContainsAny(name, ".:/") {
		provider, err := auth.Discover(ctx, c.Transport, name)
		if err != nil {
			return Entry{}, err
		}
		source, err := provider.File()
		return Entry{ID: provider.Issuer, Source: source, Provider: provider}, err
	}
	if entry, err := c.findPreset(idOf(name)); err == nil {
		return entry, nil
	}
	own, _ := os.ReadDir(filepath.Join(c.Home, "providers"))
	for _, file := range own {
		if idOf(file.Name()) == idOf(name) {
			return c.readOwn(file.Name())
		}
	}
	return Entry{}, control.Failure("There is no provider called “{{.Name}}”. Run “tokentray providers” for the list, or give an issuer's address or the path of a provider file.",
		phrase.With{"Name": auth.Printable(name)})
}

func (c *Catalog) findPreset(id string) (Entry, error) {
	data, err := preset(id)
	if err != nil {
		return Entry{}, err
	}
	provider, err := auth.ParseProvider(data)
	return Entry{ID: id, Provider: provider}, err
}

func (c *Catalog) readOwn(file string) (Entry, error) {
	data, err := safefile.ReadUpTo(filepath.Join(c.Home, "providers", file), auth.MaxFileSize)
	if err != nil {
		return Entry{}, control.Failure("The provider file {{.File}} cannot be read.", phrase.With{"File": auth.Printable(file)}).And(safefile.Advice(err))
	}
	return parseFile(file, data)
}

func parseFile(name string, data []byte) (Entry, error) {
	provider, err := auth.ParseProvider(data)
	if err != nil {
		return Entry{}, control.Failure("The provider file {{.File}} cannot be used.", phrase.With{"File": auth.Printable(name)}).Because(err)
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
	if err = os.MkdirAll(folder, 0o700); err == nil {
		err = safefile.Write(filepath.Join(folder, entry.ID+".toml"), []byte(entry.Source), 0o600)
	}
	if err != nil {
		return Entry{}, control.Failure("The provider file could not be saved.").And(safefile.Advice(err))
	}
	return entry, nil
}

// Resolve returns an account's provider, ready for requests. Accounts of one provider share the result.
func (c *Catalog) Resolve(id, source string, values map[string]string) (*auth.Provider, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	key := fmt.Sprintf("%q %q %q", id, source, values)
	if provider, found := c.resolved[key]; found {
		return provider, nil
	}
	source, err := c.sourceOf(id, source)
	if err != nil {
		return nil, err
	}
	provider, err := auth.ParseProvider([]byte(source))
	if err == nil {
		provider, err = provider.Resolve(values)
	}
	if err != nil {
		return nil, err
	}
	if c.resolved == nil {
		c.resolved = map[string]*auth.Provider{}
	}
	c.resolved[key] = provider
	return provider, nil
}

func (c *Catalog) sourceOf(id, source string) (string, error) {
	if source != "" {
		return source, nil
	}
	data, err := preset(id)
	if err != nil {
		return "", control.Failure("This version does not know the provider “{{.ID}}”. Update Tokentray.", phrase.With{"ID": auth.Printable(id)})
	}
	if id != demoID {
		return string(data), nil
	}
	host, err := c.StartDemo()
	return strings.ReplaceAll(string(data), demoOrigin, "//"+host+"/"), err
}
