// Package apps remembers each provider's app for its next account: the client ID and secret that the person typed,
// or a registration that Tokentray made itself. Every account holds its own copy, in its [Setup].
//
// Start at [Book.TypedFor] and [Book.Register].
package apps

import (
	"cmp"
	"maps"
	"sync"

	"tokentray/app/account/catalog"
	"tokentray/app/store/vault"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const document = "clients"

// Book holds the remembered apps of one vault.
type Book struct {
	store      vault.Store
	unreadable error
	// registering is held across a registration, because providers ration them.
	registering sync.Mutex

	mu    sync.Mutex
	known map[string]App
}

// Open reads the book. If that fails it starts empty, and the stored one is left alone.
func Open(store vault.Store) *Book {
	b := &Book{store: store}
	b.known, b.unreadable = vault.Load[map[string]App](store, document)
	if b.known == nil {
		b.known = map[string]App{}
	}
	return b
}

// Problem says why the stored book cannot be used, or nothing.
func (b *Book) Problem() phrase.Text { return phrase.Explain(b.unreadable).Message }

// TypedFor returns the app that the person last typed for the setup's provider, if that went to the same server.
func (b *Book) TypedFor(setup Setup, provider *auth.Provider) App {
	app := b.get(setup.key(provider))
	if app.ID == "" {
		app = b.get(setup.Provider)
	}
	if !app.wasTypedFor(provider, setup.Source) {
		return App{}
	}
	return app
}

// Offer returns what the form of the provider's next account starts with.
func (b *Book) Offer(entry catalog.Entry) App {
	app := b.get(entry.ID)
	if resolved, err := entry.Provider.Resolve(app.Values); err != nil || !app.wasTypedFor(resolved, entry.Source) {
		return App{}
	}
	if app.Disowned {
		app.Credentials = auth.Credentials{}
	}
	return app
}

// Remember keeps credentials that have just worked.
func (b *Book) Remember(setup Setup, p *auth.Provider) {
	next := App{
		Credentials: setup.Client, TokenURL: p.TokenURL, SecretHosts: SecretHosts(p),
		RedirectURI: setup.RedirectURI, Values: setup.Values,
	}
	b.change(func(all map[string]App) {
		if old := all[setup.key(p)]; old.ID == next.ID && old.wasTypedFor(p, setup.Source) {
			next.Secret = cmp.Or(next.Secret, old.Secret)
		}
		all[setup.key(p)] = next
	})
}

// Disown keeps a refused app from the next sign-in, if Tokentray registered it or the provider says that it is gone.
func (b *Book) Disown(setup Setup, isGone bool) {
	if isGone || b.get(setup.Provider).Registered {
		b.changeApp(setup, func(a *App) { a.Disowned = true })
	}
}

// Restore undoes [Book.Disown] for an app that works again.
func (b *Book) Restore(setup Setup) { b.changeApp(setup, func(a *App) { a.Disowned = false }) }

// All returns every app, by its key.
func (b *Book) All() map[string]App {
	b.mu.Lock()
	defer b.mu.Unlock()
	return maps.Clone(b.known)
}

// Import adds those of a backup's apps that the book lacks.
func (b *Book) Import(imported map[string]App) {
	b.change(func(all map[string]App) {
		for key, app := range imported {
			if _, have := all[key]; !have {
				all[key] = app
			}
		}
	})
}

func (b *Book) get(key string) App {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.known[key]
}

func (b *Book) change(edit func(all map[string]App)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	edit(b.known)
	if b.unreadable == nil {
		// Each account holds its own credentials, so a failure here costs only some typing.
		_ = vault.Save(b.store, document, b.known)
	}
}

// changeApp does nothing if the provider's app is no longer the setup's.
func (b *Book) changeApp(setup Setup, edit func(*App)) {
	b.change(func(all map[string]App) {
		if app := all[setup.Provider]; app.ID == setup.Client.ID {
			edit(&app)
			all[setup.Provider] = app
		}
	})
}
