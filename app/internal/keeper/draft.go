package keeper

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/catalog"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// draft is an account that lacks only its token.
type draft struct {
	record
	entry    catalog.Entry
	provider *auth.Provider
	flow     auth.Flow
	// replaces is the account that is being reconnected, if any.
	replaces    *account
	typedClient bool
}

func newID() string { return strings.ToLower(rand.Text()[:12]) }

// entryOf returns the provider of an existing account.
func (k *Keeper) entryOf(r record) (catalog.Entry, error) {
	ref := control.ProviderRef{Name: r.Provider}
	if r.Source != "" {
		ref.File = []byte(r.Source)
	}
	entry, err := k.Catalog.Find(k.ctx, ref)
	entry.ID = r.Provider
	return entry, err
}

// DescribeAccount is [Keeper.Describe] for reconnecting: it holds what the account was connected with.
func (k *Keeper) DescribeAccount(ref string) (control.Provider, error) {
	d := &draft{}
	if err := k.recall(d, ref); err != nil {
		return control.Provider{}, err
	}
	view := k.Describe(d.entry)
	view.Scopes, view.Values, view.RedirectURI = d.Requested, d.Values, cmp.Or(d.RedirectURI, view.RedirectURI)
	if d.Client.ID != "" && !d.Registered {
		view.ClientID, view.HasSecret = d.Client.ID, d.Client.Secret != ""
	}
	return view, nil
}

// recall starts the draft from an existing account.
func (k *Keeper) recall(d *draft, ref string) (err error) {
	k.mu.Lock()
	if d.replaces, err = k.find(ref); err == nil {
		d.record = d.replaces.record
	}
	k.mu.Unlock()
	if err == nil {
		d.entry, err = k.entryOf(d.record)
	}
	return err
}

func (k *Keeper) begin(ctx context.Context, d *draft, request control.SignInRequest) (err error) {
	if request.Name != "" {
		k.mu.Lock()
		d.Name, err = k.checkName(request.Name, nil)
		k.mu.Unlock()
	}
	if err == nil {
		d.entry, err = k.Catalog.Find(ctx, request.Provider)
	}
	if err == nil {
		d.ID, d.Provider, d.Source, d.Requested = newID(), d.entry.ID, d.entry.Source, d.entry.Provider.Scopes
		d.Values = k.remembered(d.entry).Values
	}
	return err
}

// prepare checks all that can be checked before the person is sent anywhere.
func (k *Keeper) prepare(ctx context.Context, request control.SignInRequest) (d *draft, err error) {
	d = &draft{}
	if request.Reconnect != "" {
		err = k.recall(d, request.Reconnect)
	} else {
		err = k.begin(ctx, d, request)
	}
	if err != nil {
		return nil, err
	}
	oldTokenURL := ""
	if len(request.Values) > 0 {
		if old, err := k.Catalog.Resolve(d.Provider, d.Source, d.Values); err == nil {
			oldTokenURL = old.TokenURL
		}
		d.Values = request.Values
	}
	if d.provider, err = k.Catalog.Resolve(d.Provider, d.Source, d.Values); err != nil {
		return nil, err
	}
	if oldTokenURL != "" && oldTokenURL != d.provider.TokenURL {
		d.Client = auth.Credentials{} // They belong to another server.
	}
	if request.Scopes != nil {
		d.Requested = auth.SplitScopes(strings.Join(request.Scopes, " "))
	}
	d.RedirectURI = cmp.Or(auth.Clean(request.RedirectURI), d.RedirectURI)

	var found bool
	if d.flow, found = d.provider.Flow(cmp.Or(request.Flow, d.Flow)); !found {
		var kinds []string
		for _, flow := range d.provider.Flows {
			kinds = append(kinds, flow.Kind)
		}
		return nil, control.Failure("{{.Provider}} has no such way to sign in. Use: {{.Flows}}.",
			phrase.With{"Provider": d.provider.Name, "Flows": strings.Join(kinds, ", ")})
	}
	if d.Flow = d.flow.Kind; d.Flow == auth.FlowPaste {
		d.Client, d.Registered, d.Requested = auth.Credentials{}, false, nil
		return d, nil
	}
	return d, k.chooseClient(ctx, d, auth.Credentials{ID: auth.Clean(request.ClientID), Secret: auth.Clean(request.ClientSecret)})
}

const identityPatience = 8 * time.Second

// adopt turns the draft into an account, or into the new sign-in of the one that it replaces.
func (k *Keeper) adopt(d *draft, token auth.Token) (control.Account, error) {
	received := stamp{k.Wall().Round(0), time.Now()}
	ctx, cancel := context.WithTimeout(k.ctx, identityPatience)
	defer cancel()
	identity, email := k.client(d.provider, d.Client).Identify(ctx, token)

	k.naming.Lock()
	defer k.naming.Unlock()
	warning := k.checkPerson(d, identity, email)
	a, what := d.replaces, phrase.Of("Reconnected.")
	if a == nil {
		a, what = &account{id: d.ID, provider: d.provider}, phrase.Of("Connected.")
	}
	var view control.Account
	var failure error
	k.keep(a, func(r *record) bool {
		now, next := k.clock.lastWall, d.record
		next.Name, next.Manual, next.History, next.ConnectedAt = r.Name, r.Manual, r.History, r.ConnectedAt
		if d.replaces == nil {
			next.Name, next.ConnectedAt = k.freeName(cmp.Or(d.Name, identity, d.provider.Name)), now
		}
		next.Identity, next.Email = cmp.Or(identity, r.Identity), cmp.Or(email, r.Email)
		next.Scopes, next.Narrowed, next.Fields = d.Requested, nil, nil
		next.take(token, received.earliest(now))
		next.Granted = next.Scopes
		next.note(now, what)
		*r = next
		return true
	}, func() {
		if a.removed {
			failure = control.Failure("The account was removed while you were signing in. Connect it as a new account.")
			return
		}
		k.admit(a, d.provider)
		if view = a.view(k.now()); a.saveFault != nil {
			failure = control.Saying(a.saveFault)
		}
	})
	if d.typedClient && !d.Registered {
		k.shareCredentials(d.record, d.provider.TokenURL)
	}
	k.Log.Info("signed in", "account", a.id, "flow", d.Flow)
	k.changed(a.id)
	view.Problem = warning
	return view, failure
}

// checkPerson notices a reconnect made as someone else, as happens when the browser is logged in to another account.
// A sign-in that still works is not given up for that: the draft becomes an account of its own.
func (k *Keeper) checkPerson(d *draft, identity, email string) (warning phrase.Text) {
	differs := func(old, now string) bool { return old != "" && now != "" && old != now }
	if d.replaces == nil || email != "" && email == d.Email || !differs(d.Identity, identity) && !differs(d.Email, email) {
		return nil
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if d.replaces.view(k.now()).Mend == control.MendReconnect {
		return phrase.Of("You signed in under another name than before. If that was a mistake, switch accounts in the browser, and reconnect.")
	}
	d.replaces, d.ID, d.Name, d.ImportedFrom = nil, newID(), "", ""
	return phrase.Of("You signed in under another name than before, so this was saved as a new account. The old one still works.")
}

// admit gives an account with a new sign-in a clean start. It needs mu held.
func (k *Keeper) admit(a *account, provider *auth.Provider) {
	a.generation++
	a.provider, a.trouble, a.told = provider, trouble{}, false
	a.checkAt = k.now().Add(a.checkInterval())
	k.accounts[a.id] = a
}
