package signin

import (
	"cmp"
	"context"
	"slices"

	"tokentray/app/account/apps"
	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// This file chooses the app that a sign-in goes through.

// chooseApp fills in the draft's credentials: the typed ones, else the account's own, the remembered or the supplied
// ones, else those of a registration.
func (s *Attempts) chooseApp(ctx context.Context, d *draft, typed auth.Credentials) error {
	known := s.keeper.Apps.TypedFor(d.Setup, d.provider)
	supplied, suppliedErr := s.keeper.Catalog.Supplied(d.entry)
	if d.Registered {
		d.Client, d.Registered, d.appGone = auth.Credentials{}, false, false
	}
	own := d.Client
	isGone := func(id string) bool { return d.appGone && id == own.ID || known.Disowned && id == known.ID }
	atHand := slices.DeleteFunc([]string{own.ID, known.ID, supplied.ID}, isGone)
	d.Client = auth.Credentials{ID: cmp.Or(typed.ID, cmp.Or(atHand...))}
	d.typedApp = typed != auth.Credentials{}
	d.chooseSecret(typed.Secret, own, known.Credentials, supplied)
	if d.Client.ID == known.ID {
		if d.byAddress() {
			d.Client.Auth = known.Auth
		}
		d.RedirectURI = cmp.Or(d.RedirectURI, known.RedirectURI)
	}
	d.RedirectURI = cmp.Or(d.RedirectURI, d.provider.RedirectURI)

	switch about := (phrase.With{"Provider": d.provider.Name}); {
	case d.Client.ID == "" && suppliedErr != nil:
		return suppliedErr
	case d.Client.ID == "" && d.provider.RegisterURL != "":
		return s.register(ctx, d)
	case d.Client.ID == "" && (d.appGone || known.Disowned):
		return phrase.Failure("Your app at {{.Provider}} has been deleted or disabled. Register a new one in the developer settings, and copy its client ID.",
			about).At(control.FieldClientID)
	case d.Client.ID == "":
		return phrase.Failure("{{.Provider}} needs a client ID. Register an app in its developer settings, and copy the ID from there.",
			about).At(control.FieldClientID)
	case d.Client.Secret == "" && d.flow.Secret == "required":
		return phrase.Failure("{{.Provider}} needs the client secret too. Copy it from your app's page there.",
			about).At(auth.FieldSecret)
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
	wanted := usual || typed != "" || own.Secret != ""
	if d.flow.Secret == "required" || d.flow.Secret == "optional" && wanted {
		d.Client.Secret, d.SpareSecret = secret, ""
	} else {
		d.Client.Secret, d.SpareSecret = "", secret
	}
}

func (s *Attempts) register(ctx context.Context, d *draft) error {
	k := s.keeper
	need := apps.Need{
		Setup: d.Setup, Provider: d.provider, Scopes: d.knownScopes(), Transport: k.Transport, Now: k.Wall(),
	}
	app, isNew, err := k.Apps.Register(ctx, need)
	if err != nil {
		return err
	}
	d.Client, d.Registered, d.UsedRedirect, d.newRegistration = app.Credentials, true, app.RedirectURI, isNew
	return nil
}

// noteRefusedApp takes note of a sign-in's error, and returns the one to show.
func (s *Attempts) noteRefusedApp(d *draft, err error) error {
	fault := phrase.Explain(err)
	if fault.Kind != phrase.ClientRefused {
		return err
	}
	s.keeper.Apps.Disown(d.Setup, fault.ClientGone)
	switch secretless := d.flow.Secret == "none"; {
	case d.newRegistration: // Some providers hand out registrations that they then refuse.
		return apps.RegistrationRefused(d.provider, fault)
	case secretless && fault.SecretMissing: // The cure is in the provider's settings, and in no field of ours.
		return phrase.Saying(auth.WithoutSecret(fault.Message))
	case secretless, fault.ClientGone:
		return fault.At(control.FieldClientID)
	}
	return err
}
