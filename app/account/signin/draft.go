package signin

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"tokentray/app/account/apps"
	"tokentray/app/account/catalog"
	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// draft is an account that lacks only its token.
type draft struct {
	apps.Setup
	entry    catalog.Entry
	provider *auth.Provider
	flow     auth.Flow
	// name is what the person typed for a new account. old is the account that is being reconnected instead.
	name string
	old  *keeper.Profile
	// corrected is set when the provider is no longer described as it was for that account.
	corrected bool

	// typedApp is set when the person typed credentials, and appGone when the provider has deleted the account's app.
	typedApp, appGone bool
	// newRegistration is set when the app was registered for this very sign-in.
	newRegistration bool
	// chooseAccount and acceptPerson are as in the request.
	chooseAccount, acceptPerson bool
	// caution is for the person to hear once the account is saved.
	caution phrase.Text
}

// byAddress reports whether the provider is known only from its metadata, which does not say how it wants the secret.
func (d *draft) byAddress() bool { return strings.Contains(cmp.Or(d.Origin, d.Provider), "://") }

func (s *Attempts) draftOfAccount(ctx context.Context, request control.SignInRequest) (*draft, error) {
	old, err := s.keeper.Profile(request.Reconnect)
	if err != nil {
		return nil, err
	}
	d := &draft{Setup: old.Setup, old: &old, appGone: old.AppGone}
	d.UsedRedirect = ""
	if err := s.takeCorrections(ctx, d, request.Provider); err != nil {
		return nil, err
	}
	if old.Setup.Flow == auth.FlowPaste { // It asked for no scopes, and another flow must.
		d.Requested = d.entry.Provider.Scopes
	}
	return d, nil
}

func (s *Attempts) newDraft(ctx context.Context, request control.SignInRequest) (d *draft, err error) {
	d = &draft{}
	if request.Name != "" {
		if d.name, err = s.keeper.CheckName(request.Name); err != nil {
			return nil, err
		}
	}
	if d.entry, err = s.keeper.Catalog.Find(ctx, request.Provider); err != nil {
		return nil, err
	}
	d.Provider, d.Source, d.Origin = d.entry.ID, d.entry.Source, d.entry.Origin
	d.Requested, d.Values = d.entry.Provider.Scopes, s.keeper.Apps.Offer(d.entry).Values
	return d, nil
}

// prepare checks all that can be checked before the person is sent anywhere.
func (s *Attempts) prepare(ctx context.Context, request control.SignInRequest) (*draft, error) {
	start := s.newDraft
	if request.Reconnect != "" {
		start = s.draftOfAccount
	}
	d, err := start(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := s.resolveProvider(d, request); err != nil {
		return nil, err
	}
	if err := d.chooseFlow(request.Flow); err != nil {
		return nil, err
	}
	d.chooseAccount, d.acceptPerson = request.ChooseAccount || s.expectsWrongUser(d), request.AcceptPerson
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
	return d, s.chooseApp(ctx, d, typed)
}

// resolveProvider fills in the provider's variables.
func (s *Attempts) resolveProvider(d *draft, request control.SignInRequest) (err error) {
	withOldValues, oldErr := s.keeper.Catalog.Resolve(d.Provider, d.Source, d.Values)
	if len(request.Values) > 0 {
		d.Values = request.Values
	}
	if d.provider, err = s.keeper.Catalog.Resolve(d.Provider, d.Source, d.Values); err != nil {
		return err
	}
	if oldErr == nil && withOldValues.TokenURL != d.provider.TokenURL {
		d.Client, d.SpareSecret = auth.Credentials{}, "" // They belong to another server.
	}
	if d.corrected {
		return checkHosts(d.old.Provider, d.provider, request.AcceptHosts)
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
	return slices.Concat(d.Requested, d.provider.Scopes, d.provider.OfferedScopes())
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
