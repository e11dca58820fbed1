package keeper

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"tokentray/app/control"
	"tokentray/app/internal/catalog"
	"tokentray/app/internal/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const clientsDocument = "clients"

// knownClient is what is remembered of a provider for its next account. Its JSON is part of the stored format.
type knownClient struct {
	auth.Credentials
	// TokenURL is the only address that these credentials may be sent to.
	TokenURL    string            `json:"token_url"`
	RedirectURI string            `json:"redirect_uri,omitempty"`
	Values      map[string]string `json:"values,omitempty"`
	// Registered is set when Tokentray registered the client itself, for these scopes.
	Registered bool     `json:"registered,omitempty"`
	Scopes     []string `json:"scopes,omitempty"`
}

// clientBook holds one known client for each provider id.
type clientBook struct {
	store      vault.Store
	unreadable error
	// registering is held across a registration, because providers ration them.
	registering sync.Mutex

	mu    sync.Mutex
	known map[string]knownClient
}

func (b *clientBook) load(store vault.Store) {
	b.store = store
	if b.known, b.unreadable = vault.Load[map[string]knownClient](store, clientsDocument); b.known == nil {
		b.known = map[string]knownClient{}
	}
}

func (b *clientBook) get(provider string) knownClient {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.known[provider]
}

func (b *clientBook) all() map[string]knownClient {
	b.mu.Lock()
	defer b.mu.Unlock()
	return maps.Clone(b.known)
}

func (b *clientBook) change(edit func(known map[string]knownClient)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	edit(b.known)
	if b.unreadable == nil {
		// Each account holds its own credentials, so a failure here costs only some typing.
		_ = vault.Save(b.store, clientsDocument, b.known)
	}
}

// Describe says what a person needs to connect to a provider.
func (k *Keeper) Describe(entry catalog.Entry) control.Provider {
	view := entry.Describe(k.Catalog)
	known := k.remembered(entry)
	view.ClientID, view.HasSecret, view.Values = known.ID, known.Secret != "", known.Values
	view.RedirectURI = cmp.Or(known.RedirectURI, view.RedirectURI)
	return view
}

// remembered returns what the person typed for this provider's last account, if that went to the same server.
func (k *Keeper) remembered(entry catalog.Entry) knownClient {
	known := k.clients.get(entry.ID)
	if resolved, err := entry.Provider.Resolve(known.Values); err != nil || resolved.TokenURL != known.TokenURL || known.Registered {
		return knownClient{}
	}
	return known
}

// chooseClient fills in the draft's credentials: the typed ones, else the remembered, the supplied, or newly registered ones.
func (k *Keeper) chooseClient(ctx context.Context, d *draft, typed auth.Credentials) error {
	known := k.clients.get(d.Provider)
	if known.TokenURL != d.provider.TokenURL || known.Registered {
		known = knownClient{}
	}
	supplied, suppliedErr := k.Catalog.Supplied(d.entry)
	if d.Registered {
		d.Client, d.Registered = auth.Credentials{}, false
	}
	own := d.Client
	d.Client = auth.Credentials{ID: cmp.Or(typed.ID, own.ID, known.ID, supplied.ID), Secret: typed.Secret}
	d.typedClient = typed != auth.Credentials{}

	// A grant is renewed as it was obtained, and the device flow is for clients that have no secret.
	wantsSecret := d.flow.Secret == "required" || d.flow.Kind == auth.FlowBrowser && (own.ID != d.Client.ID || own.Secret != "")
	for _, source := range []auth.Credentials{own, known.Credentials, supplied} {
		if source.ID == d.Client.ID && (wantsSecret || source == own) {
			d.Client.Secret = cmp.Or(d.Client.Secret, source.Secret)
		}
	}
	if d.flow.Secret == "none" {
		d.Client.Secret = ""
	}
	if d.Client.ID == known.ID {
		d.RedirectURI = cmp.Or(d.RedirectURI, known.RedirectURI)
	}
	d.RedirectURI = cmp.Or(d.RedirectURI, d.provider.RedirectURI)

	switch name := d.provider.Name; {
	case d.Client.ID == "" && suppliedErr != nil:
		return suppliedErr
	case d.Client.ID == "" && d.provider.RegisterURL != "":
		return k.register(ctx, d)
	case d.Client.ID == "":
		return control.Failure("{{.Provider}} needs a client id. Register an application in its console, and copy the id from there.",
			phrase.With{"Provider": name}).At(control.FieldClientID)
	case d.Client.Secret == "" && d.flow.Secret == "required":
		return control.Failure("{{.Provider}} needs the client secret too. Copy it from its console.", phrase.With{"Provider": name}).At(control.FieldSecret)
	}
	return nil
}

// register reuses the provider's registration if there is one that covers the scopes.
func (k *Keeper) register(ctx context.Context, d *draft) error {
	k.clients.registering.Lock()
	defer k.clients.registering.Unlock()
	known := k.clients.get(d.Provider)
	uncovered := slices.ContainsFunc(d.Requested, func(scope string) bool { return !slices.Contains(known.Scopes, scope) })
	if !known.Registered || known.TokenURL != d.provider.TokenURL || uncovered {
		scopes := slices.Concat(d.Requested, d.provider.Scopes)
		for _, choice := range d.provider.ScopeChoices {
			scopes = append(scopes, choice.Name)
		}
		slices.Sort(scopes)
		scopes = slices.Compact(scopes)
		credentials, err := k.client(d.provider, auth.Credentials{}).Register(ctx, "Tokentray", d.RedirectURI, scopes)
		if err != nil {
			return err
		}
		known = knownClient{Credentials: credentials, TokenURL: d.provider.TokenURL, Registered: true, Scopes: scopes}
		k.clients.change(func(all map[string]knownClient) { all[d.Provider] = known })
	}
	d.Client, d.Registered = known.Credentials, true
	return nil
}

// forgetRegistration makes the next sign-in register anew, if the provider has disowned the client that it registered.
func (k *Keeper) forgetRegistration(provider, clientID string) {
	if known := k.clients.get(provider); known.Registered && known.ID == clientID {
		k.clients.change(func(all map[string]knownClient) { delete(all, provider) })
	}
}

// shareCredentials remembers credentials that have just worked, and gives a new secret to the client's other accounts.
func (k *Keeper) shareCredentials(r record, tokenURL string) {
	k.mu.Lock()
	var outdated []*account
	for _, other := range k.accounts {
		sameClient := other.provider.TokenURL == tokenURL && other.Client.ID == r.Client.ID
		if sameClient && other.Client.Secret != "" && r.Client.Secret != "" && other.Client.Secret != r.Client.Secret {
			outdated = append(outdated, other)
		}
	}
	k.mu.Unlock()
	for _, other := range outdated {
		k.setSecret(other, r.Client.Secret, func() {})
	}
	k.clients.change(func(all map[string]knownClient) {
		next := knownClient{Credentials: r.Client, TokenURL: tokenURL, RedirectURI: r.RedirectURI, Values: r.Values}
		if old := all[r.Provider]; old.ID == next.ID && old.TokenURL == tokenURL {
			next.Secret = cmp.Or(next.Secret, old.Secret)
		}
		all[r.Provider] = next
	})
}
