package keeper

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const clientsDocument = "clients"

// knownClient is what is remembered of a provider for its next account. Its JSON is part of the stored format.
type knownClient struct {
	auth.Credentials
	// TokenURL is the server that these credentials were given for, and SecretHosts every host that got them there.
	TokenURL    string            `json:"token_url"`
	SecretHosts []string          `json:"secret_hosts,omitempty"`
	RedirectURI string            `json:"redirect_uri,omitempty"`
	Values      map[string]string `json:"values,omitempty"`
	// Registered is set when Tokentray registered the client itself, for these scopes.
	Registered bool     `json:"registered,omitempty"`
	Scopes     []string `json:"scopes,omitempty"`
	// WantedRedirect is the address that a registration's RedirectURI was chosen for, whose port may be 0.
	WantedRedirect string `json:"wanted_redirect,omitempty"`
	// Unfinished is set from sending a browser to the provider until one comes back.
	Unfinished bool `json:"unfinished,omitempty"`
	// Disowned is set once the provider has refused the registered client, or said that a typed one is gone.
	Disowned bool `json:"disowned,omitempty"`
	// RegisteredAt holds the times of the last hour's registrations.
	RegisteredAt []time.Time `json:"registered_at,omitempty"`
}

// wasTypedFor reports whether the person gave these credentials for that provider's server.
// Only a preset is believed about its former address: any file could claim one, to be sent the secret.
func (c knownClient) wasTypedFor(p *auth.Provider, source string) bool {
	moved := source == "" && p.FormerTokenURL != "" && c.TokenURL == p.FormerTokenURL
	sameHosts := containsAll(c.SecretHosts, secretHosts(p)) || c.SecretHosts == nil && p.RefreshURL == ""
	return !c.Registered && (c.TokenURL == p.TokenURL || moved) && (source == "" || sameHosts)
}

// secretHosts lists the hosts that a provider sends the client's secret to.
func secretHosts(p *auth.Provider) (hosts []string) {
	all := p.Hosts()
	for _, key := range []string{"token_url", "refresh_url", "device_url", "revoke_url"} {
		if host := all[key]; host != "" && !slices.Contains(hosts, host) {
			hosts = append(hosts, host)
		}
	}
	return hosts
}

// clientBook holds one known client for each [clientKey].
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
	b.known, b.unreadable = vault.Load[map[string]knownClient](store, clientsDocument)
	if b.known == nil {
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
	return withRedirect(view, known.RedirectURI)
}

// withRedirect puts the person's own redirect address, if they have one, in place of the provider's.
func withRedirect(view control.Provider, address string) control.Provider {
	view.RedirectURI = cmp.Or(address, view.RedirectURI)
	return view
}

// remembered returns what the person typed for this provider's last account, if that went to the same server.
func (k *Keeper) remembered(entry catalog.Entry) knownClient {
	known := k.clients.get(entry.ID)
	if resolved, err := entry.Provider.Resolve(known.Values); err != nil || !known.wasTypedFor(resolved, entry.Source) {
		return knownClient{}
	}
	if known.Disowned {
		known.Credentials = auth.Credentials{}
	}
	return known
}

// chooseClient fills in the draft's credentials: the typed ones, else the remembered, the supplied, or newly registered ones.
func (k *Keeper) chooseClient(ctx context.Context, d *draft, typed auth.Credentials) error {
	known := k.clients.get(clientKey(d.record, d.provider))
	if known.ID == "" {
		known = k.clients.get(d.Provider)
	}
	if !known.wasTypedFor(d.provider, d.Source) {
		known = knownClient{}
	}
	supplied, suppliedErr := k.Catalog.Supplied(d.entry)
	if d.Registered {
		d.Client, d.Registered, d.ClientGone = auth.Credentials{}, false, false
	}
	own := d.Client
	isGone := func(id string) bool { return d.ClientGone && id == own.ID || known.Disowned && id == known.ID }
	atHand := slices.DeleteFunc([]string{own.ID, known.ID, supplied.ID}, isGone)
	d.Client = auth.Credentials{ID: cmp.Or(typed.ID, cmp.Or(atHand...))}
	d.typedClient = typed != auth.Credentials{}
	d.chooseSecret(typed.Secret, own, known.Credentials, supplied)
	if d.Client.ID == known.ID {
		if d.byAddress() {
			d.Client.Auth = known.Auth
		}
		d.RedirectURI = cmp.Or(d.RedirectURI, known.RedirectURI)
	}
	d.RedirectURI = cmp.Or(d.RedirectURI, d.provider.RedirectURI)

	switch name := d.provider.Name; {
	case d.Client.ID == "" && suppliedErr != nil:
		return suppliedErr
	case d.Client.ID == "" && d.provider.RegisterURL != "":
		return k.register(ctx, d)
	case d.Client.ID == "" && (d.ClientGone || known.Disowned):
		return phrase.Failure("Your app at {{.Provider}} has been deleted or disabled. Register a new one in the developer settings, and copy its client ID.",
			phrase.With{"Provider": name}).At(control.FieldClientID)
	case d.Client.ID == "":
		return phrase.Failure("{{.Provider}} needs a client ID. Register an app in its developer settings, and copy the ID from there.",
			phrase.With{"Provider": name}).At(control.FieldClientID)
	case d.Client.Secret == "" && d.flow.Secret == "required":
		return phrase.Failure("{{.Provider}} needs the client secret too. Copy it from your app's page there.", phrase.With{"Provider": name}).At(auth.FieldSecret)
	}
	return nil
}

// chooseSecret gives the draft the typed secret, or else the first that is known for its client id.
// A grant is renewed as it was obtained, so a secret that the flow does not send is only kept as a spare.
func (d *draft) chooseSecret(typed string, own, remembered, supplied auth.Credentials) {
	if own.ID != d.Client.ID {
		own, d.SpareSecret = auth.Credentials{}, ""
	}
	secret := cmp.Or(typed, own.Secret, d.SpareSecret)
	for _, other := range []auth.Credentials{remembered, supplied} {
		if other.ID == d.Client.ID {
			secret = cmp.Or(secret, other.Secret)
		}
	}
	// The device flow is for clients that have no secret, and so is a reconnect of an account that sent none.
	usual := d.flow.Kind == auth.FlowBrowser && own.ID == ""
	sent := d.flow.Secret == "required" || d.flow.Secret == "optional" && (usual || typed != "" || own.Secret != "")
	if sent {
		d.Client.Secret, d.SpareSecret = secret, ""
	} else {
		d.Client.Secret, d.SpareSecret = "", secret
	}
}

// clientKey keeps the client of an application's token apart, where people sign in too: it may not be able to sign them in.
func clientKey(r record, p *auth.Provider) string {
	if r.Flow == auth.FlowApp && (p.AuthorizeURL != "" || p.DeviceURL != "") {
		return r.Provider + " app"
	}
	return r.Provider
}

// remember keeps credentials that have just worked, for the provider's next account.
func (b *clientBook) remember(r record, p *auth.Provider) {
	b.change(func(all map[string]knownClient) {
		next := knownClient{Credentials: r.Client, TokenURL: p.TokenURL, SecretHosts: secretHosts(p), RedirectURI: r.RedirectURI, Values: r.Values}
		if old := all[clientKey(r, p)]; old.ID == next.ID && old.wasTypedFor(p, r.Source) {
			next.Secret = cmp.Or(next.Secret, old.Secret)
		}
		all[clientKey(r, p)] = next
	})
}
