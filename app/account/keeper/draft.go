package keeper

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"strings"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// draft is an account that lacks only its token.
type draft struct {
	record
	entry    catalog.Entry
	provider *auth.Provider
	flow     auth.Flow
	// replaces is the account that is being reconnected, if any, and oldProvider what it was connected to.
	replaces    *account
	oldProvider *auth.Provider
	typedClient bool
	// newRegistration is set when the client was registered for this very sign-in.
	newRegistration bool
	// corrected is set when the provider is no longer described as it was for that account.
	corrected bool
	// chooseAccount and acceptPerson are as in the request. newPerson is set when someone else has signed in, or may have.
	chooseAccount, acceptPerson, newPerson bool
	// lackedScopes calls for the chooser too, which keeps a provider from skipping its consent page.
	lackedScopes bool
	result       signInResult
	// caution is for the person to hear once the account is saved.
	caution phrase.Text
}

// byAddress reports whether the provider is known only from its metadata, which does not say how this client proves itself.
func (d *draft) byAddress() bool { return strings.Contains(cmp.Or(d.Origin, d.Provider), "://") }

func newID() string { return strings.ToLower(rand.Text()[:12]) }

// DescribeAccount is [Keeper.Describe] for reconnecting: it holds what the account was connected with.
func (k *Keeper) DescribeAccount(ctx context.Context, ref string) (control.Provider, error) {
	d, err := k.draftOfAccount(ctx, control.SignInRequest{Reconnect: ref})
	if err != nil {
		return control.Provider{}, err
	}
	view := withRedirect(k.Describe(d.entry), d.RedirectURI)
	view.Values, view.Flows = d.Values, slices.Clone(view.Flows)
	if i := slices.IndexFunc(view.Flows, func(f auth.Flow) bool { return f.Kind == d.Flow && f.Scopes != nil }); i >= 0 {
		view.Flows[i].Scopes = append([]string{}, d.Requested...)
	} else {
		view.Scopes = d.Requested
	}
	if d.Client.ID != "" && !d.Registered && !d.ClientGone {
		view.ClientID, view.HasSecret = d.Client.ID, d.Client.Secret != ""
	}
	return view, nil
}

func (k *Keeper) draftOfAccount(ctx context.Context, request control.SignInRequest) (*draft, error) {
	a, err := k.lookUp(request.Reconnect)
	if err != nil {
		return nil, err
	}
	k.mu.Lock()
	d := &draft{record: a.record, replaces: a, oldProvider: a.provider, lackedScopes: a.scopeCaution() != nil}
	k.mu.Unlock()
	d.UsedRedirect = ""
	pasted := d.Flow == auth.FlowPaste
	if err := k.takeCorrections(ctx, d, request.Provider); err != nil {
		return nil, err
	}
	if pasted { // It asked for nothing, and another flow must.
		d.Requested = d.entry.Provider.Scopes
	}
	return d, nil
}

func (k *Keeper) newDraft(ctx context.Context, request control.SignInRequest) (d *draft, err error) {
	d = &draft{}
	if request.Name != "" {
		if d.Name, err = k.checkName(request.Name, nil); err != nil {
			return nil, err
		}
	}
	if d.entry, err = k.Catalog.Find(ctx, request.Provider); err != nil {
		return nil, err
	}
	d.ID, d.Provider, d.Source, d.Origin = newID(), d.entry.ID, d.entry.Source, d.entry.Origin
	d.Requested, d.Values = d.entry.Provider.Scopes, k.remembered(d.entry).Values
	return d, nil
}

// prepare checks all that can be checked before the person is sent anywhere.
func (k *Keeper) prepare(ctx context.Context, request control.SignInRequest) (*draft, error) {
	start := k.newDraft
	if request.Reconnect != "" {
		start = k.draftOfAccount
	}
	d, err := start(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := k.resolveProvider(d, request); err != nil {
		return nil, err
	}
	if err := d.chooseFlow(request.Flow); err != nil {
		return nil, err
	}
	d.chooseAccount, d.acceptPerson = request.ChooseAccount || k.expectsSomeoneElse(d), request.AcceptPerson
	if d.Flow == auth.FlowPaste {
		d.Client, d.SpareSecret, d.Registered, d.Requested = auth.Credentials{}, "", false, nil
		return d, nil
	}
	if err := d.chooseScopes(request); err != nil {
		return nil, err
	}
	d.RedirectURI = cmp.Or(auth.Clean(request.RedirectURI), d.RedirectURI)
	var typed auth.Credentials
	if typed.ID, err = auth.ReadCredential(request.ClientID); err != nil {
		return nil, phrase.Explain(err).At(control.FieldClientID)
	}
	if typed.Secret, err = auth.ReadCredential(request.ClientSecret); err != nil {
		return nil, phrase.Explain(err).At(auth.FieldSecret)
	}
	return d, k.chooseClient(ctx, d, typed)
}

// resolveProvider fills in the provider's variables.
func (k *Keeper) resolveProvider(d *draft, request control.SignInRequest) (err error) {
	withOldValues, oldErr := k.Catalog.Resolve(d.Provider, d.Source, d.Values)
	if len(request.Values) > 0 {
		d.Values = request.Values
	}
	if d.provider, err = k.Catalog.Resolve(d.Provider, d.Source, d.Values); err != nil {
		return err
	}
	if oldErr == nil && withOldValues.TokenURL != d.provider.TokenURL {
		d.Client, d.SpareSecret = auth.Credentials{}, "" // They belong to another server.
	}
	if d.corrected {
		return checkHosts(d.oldProvider, d.provider, request.AcceptHosts)
	}
	return nil
}

func (d *draft) chooseFlow(kind string) error {
	flow, found := d.provider.Flow(cmp.Or(kind, d.Flow))
	if !found {
		var kinds []string
		for _, flow := range d.provider.Flows {
			kinds = append(kinds, flow.Kind)
		}
		return phrase.Failure("{{.Provider}} does not offer that way to connect. Use one of: {{.Flows}}.",
			phrase.With{"Provider": d.provider.Name, "Flows": strings.Join(kinds, ", ")})
	}
	d.provider = d.provider.ForFlow(flow.Kind)
	if (d.Flow == auth.FlowApp) != (flow.Kind == auth.FlowApp) { // A person's scopes are not an application's.
		d.Requested = d.provider.Scopes
	}
	d.flow, d.Flow = flow, flow.Kind
	return nil
}

// knownScopes returns those that the draft asks for, and all that its provider offers.
func (d *draft) knownScopes() []string {
	known := slices.Concat(d.Requested, d.provider.Scopes)
	for _, choice := range d.provider.ScopeChoices {
		known = append(known, choice.Name)
	}
	return known
}

func (d *draft) chooseScopes(request control.SignInRequest) error {
	known := d.knownScopes()
	if request.Scopes != nil {
		d.Requested = nil
	}
	for _, list := range slices.Concat(request.Scopes, request.AddScopes) {
		scopes, err := auth.ReadScopes(list, known)
		if err != nil {
			return phrase.Explain(err).At(control.FieldScopes)
		}
		d.Requested = auth.SplitScopes(strings.Join(slices.Concat(d.Requested, scopes), " "))
	}
	return nil
}
