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
	"time"

	"tokentray/app/control"
	"tokentray/app/store/disk"
	"tokentray/assets"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// DemoID is the id of the practice provider.
	DemoID = "demo"
	// demoOrigin stands in demo.toml for the address that the practice server gets when it starts.
	demoOrigin = "//127.0.0.1:1/"
)

// Entry is a provider and where it came from.
type Entry struct {
	ID string
	// Source is the provider file. A preset has none, so that its accounts follow its corrections.
	Source string
	// Origin is the path or address that Source was read from, unless that is the providers folder.
	Origin   string
	Provider *auth.Provider
	// FileGone is set by [Catalog.Reread] if it could only give the stored copy of a file.
	FileGone bool
}

// Catalog finds providers.
type Catalog struct {
	// Home holds the providers folder.
	Home      string
	Transport http.RoundTripper
	// StartDemo starts the practice server if need be, and returns its host and port.
	StartDemo func() (string, error)
	// Now defaults to [time.Now].
	Now func() time.Time

	mu       sync.Mutex
	resolved map[string]*auth.Provider
}

func (c *Catalog) now() time.Time {
	if c.Now == nil {
		return time.Now()
	}
	return c.Now()
}

func preset(id string) ([]byte, error) { return assets.Files.ReadFile("providers/" + id + ".toml") }

// Describe says what a person needs to connect to the provider.
func (e Entry) Describe(c *Catalog) control.Provider {
	p := e.Provider
	supplied, _ := c.Supplied(e) // A broken file is reported with the list, and on connecting.
	return control.Provider{
		ID: e.ID, Name: p.Name, Description: p.Description, Group: cmp.Or(p.Group, auth.GroupOther), Color: p.Color,
		RedirectURI: p.RedirectURI, Flows: p.Flows, Scopes: p.Scopes, ScopeChoices: p.ScopeChoices,
		Purposes: p.Purposes, Variables: p.Variables,
		GuideURL: p.GuideURL, Checked: string(p.Checked), Notice: p.Announcement(c.now()), Ends: string(p.Ends),
		Ready: supplied.ID != "" || p.RegisterURL != "",
	}
}

// List describes every provider that has not ended. One that has is still found by its id.
func (c *Catalog) List() (list control.ProviderList) {
	entries, problems := c.all()
	for _, entry := range entries {
		if !entry.Provider.Ended(c.now()) {
			list.Providers = append(list.Providers, entry.Describe(c))
		}
	}
	list.Problems = problems
	return list
}

// Listed returns the providers of [Catalog.List], by their ids.
func (c *Catalog) Listed() map[string]*auth.Provider {
	providers := map[string]*auth.Provider{}
	entries, _ := c.all() // List reports the problems.
	for _, entry := range entries {
		if !entry.Provider.Ended(c.now()) {
			providers[entry.ID] = entry.Provider
		}
	}
	return providers
}

// all returns the providers by name, and a sentence for each file that cannot be used.
func (c *Catalog) all() (entries []Entry, problems []phrase.Text) {
	add := func(entry Entry, err error) {
		if err != nil {
			problems = append(problems, phrase.Explain(err).Message)
		} else {
			entries = append(entries, entry)
		}
	}
	ownIDs := map[string]bool{}
	for _, path := range c.ownFiles() {
		file := filepath.Base(path)
		if ownIDs[idOf(file)] {
			problems = append(problems, phrase.Of("The provider file {{.File}} has the same ID as another provider. Rename the file.",
				phrase.With{"File": phrase.Printable(file)}))
			continue
		}
		ownIDs[idOf(file)] = true
		add(readFile(path))
	}
	presets, _ := assets.Files.ReadDir("providers") // They are embedded.
	for _, file := range presets {
		if id := idOf(file.Name()); !ownIDs[id] {
			add(c.findPreset(id))
		}
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Compare(strings.ToLower(a.Provider.Name), strings.ToLower(b.Provider.Name))
	})
	if _, err := c.supplied(); err != nil {
		problems = append(problems, phrase.Explain(err).Message)
	}
	return entries, problems
}

// idOf makes an id of a file's or a provider's name. Notepad adds ".txt" unasked.
func idOf(name string) string {
	name = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), ".txt"), ".toml")
	separates := func(r rune) bool { return strings.ContainsRune(` ./\:*?"<>|`, r) }
	return strings.Join(strings.FieldsFunc(phrase.Printable(name), separates), "-")
}

// Find returns the provider that a person named.
func (c *Catalog) Find(ctx context.Context, ref control.ProviderRef) (Entry, error) {
	if ref.File != nil {
		entry, err := parseFile(ref.Name, ref.File)
		entry.Origin = ref.Path
		return entry, err
	}
	name := auth.Clean(ref.Name)
	if strings.ContainsAny(name, ".:/") {
		return c.discover(ctx, name)
	}
	// The person's own file comes first, so that a preset which is added later never takes its place.
	if file := c.ownFile(idOf(name)); file != "" {
		entry, err := readFile(file)
		entry.Origin = ref.Path // The file may be a copy of one that the person goes on correcting.
		return entry, err
	}
	if entry, err := c.findPreset(idOf(name)); err == nil {
		return entry, nil
	}
	var ids []string
	entries, _ := c.all()
	for _, entry := range entries {
		ids = append(ids, entry.ID)
	}
	return Entry{}, phrase.Failure("There is no provider called “{{.Name}}”.",
		phrase.With{"Name": phrase.Printable(name)}).
		And(phrase.DidYouMean(idOf(name), ids)).
		And(phrase.Of("Run “tokentray providers” for the list, or give the provider's issuer URL or the path of a provider file."))
}

func (c *Catalog) discover(ctx context.Context, address string) (Entry, error) {
	provider, err := auth.Discover(ctx, c.Transport, address)
	if err != nil {
		return Entry{}, err
	}
	if !strings.Contains(address, "://") {
		address = "https://" + address
	}
	source, err := provider.File()
	return Entry{ID: provider.Issuer, Source: source, Origin: address, Provider: provider}, err
}

// Stored returns the provider of an account, as it was when the account was connected.
func (c *Catalog) Stored(id, source string) (Entry, error) {
	if source == "" {
		return c.findPreset(id)
	}
	provider, err := auth.ParseProvider([]byte(source))
	return Entry{ID: id, Source: source, Provider: provider}, err
}

// Reread returns a stored provider as its file or its issuer describes it today, or as it is if they are gone.
func (c *Catalog) Reread(ctx context.Context, stored Entry) (Entry, error) {
	if stored.Source == "" {
		return stored, nil
	}
	if address := cmp.Or(stored.Origin, stored.ID); strings.Contains(address, "://") {
		if entry, err := c.discover(ctx, address); err == nil {
			return entry, nil
		}
		return stored, nil
	}
	for _, path := range []string{stored.Origin, c.ownFile(stored.ID)} {
		if info, err := os.Stat(path); err == nil && disk.IsFile(info) {
			entry, err := readFile(path)
			entry.Origin = stored.Origin
			return entry, err
		}
	}
	stored.FileGone = true // An account does not need its file.
	return stored, nil
}

func (c *Catalog) findPreset(id string) (Entry, error) {
	data, err := preset(id)
	if err != nil {
		return Entry{}, err
	}
	provider, err := auth.ParseProvider(data)
	return Entry{ID: id, Provider: provider}, err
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
		return "", phrase.Failure("This version does not know the provider “{{.ID}}”. Update Tokentray.",
			phrase.With{"ID": phrase.Printable(id)})
	}
	if id != DemoID {
		return string(data), nil
	}
	host, err := c.StartDemo()
	return strings.ReplaceAll(string(data), demoOrigin, "//"+host+"/"), err
}
