package keeper

import (
	"context"
	"errors"
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// maxRegistrations in an hour bounds those made on suspicion alone. Resend allows 20 from one network.
const maxRegistrations = 10

// register gives the draft a registration: the provider's last, if that is fit for it, or else a new one.
func (k *Keeper) register(ctx context.Context, d *draft) error {
	k.clients.registering.Lock()
	defer k.clients.registering.Unlock()
	now, known := k.Wall(), k.clients.get(d.Provider)
	known.RegisteredAt = slices.DeleteFunc(slices.Clone(known.RegisteredAt), func(t time.Time) bool { return now.Sub(t).Abs() > time.Hour })

	fit := known.fits(d, now)
	// A server that has forgotten the client says so only in the browser, so all that we see is an attempt that never ends.
	suspect := known.Unfinished && d.Flow == auth.FlowBrowser && len(known.RegisteredAt) < maxRegistrations
	if !fit || suspect {
		fresh, err := k.registerAfresh(ctx, d)
		switch {
		case err == nil:
			fresh.RegisteredAt = append(known.RegisteredAt, now)
			known, d.newRegistration = fresh, true
		case !fit:
			return err
		}
	}
	known.Unfinished = known.Unfinished || d.Flow == auth.FlowBrowser
	k.clients.change(func(all map[string]knownClient) { all[d.Provider] = known })
	d.Client, d.Registered, d.UsedRedirect = known.Credentials, true, known.RedirectURI
	return nil
}

// fits reports whether this is a registration that the draft can use.
func (c knownClient) fits(d *draft, now time.Time) bool {
	switch {
	case !c.Registered || c.Disowned || c.TokenURL != d.provider.TokenURL || !containsAll(c.Scopes, d.Requested):
		return false
	case c.SecretExpiresAt != 0 && now.Add(browserPatience).Unix() >= c.SecretExpiresAt:
		return false
	case d.Flow != auth.FlowBrowser || c.RedirectURI == "": // With none, it was registered for any port.
		return true
	}
	return c.WantedRedirect == d.RedirectURI && (c.RedirectURI == d.RedirectURI || auth.CheckRedirect(c.RedirectURI) == nil)
}

func (k *Keeper) registerAfresh(ctx context.Context, d *draft) (knownClient, error) {
	// Some servers compare the port too, so it is chosen now and kept.
	redirect, err := auth.ChooseRedirect(d.RedirectURI)
	if err != nil && phrase.Explain(err).Fault != auth.PortBusy {
		return knownClient{}, phrase.Explain(err).At(auth.FieldRedirect)
	}
	// Covering every scope on offer lets the next account share the registration.
	scopes := d.knownScopes()
	slices.Sort(scopes)
	scopes = slices.Compact(scopes)

	credentials, err := k.client(d.provider, record{}).Register(ctx, "Tokentray", redirect, scopes)
	if fault, failed := errors.AsType[*phrase.Error](err); failed && fault.TurnedDown() {
		return knownClient{}, d.askForClient(fault)
	}
	return knownClient{
		Credentials: credentials, TokenURL: d.provider.TokenURL, Registered: true, Scopes: scopes,
		RedirectURI: redirect, WantedRedirect: d.RedirectURI,
	}, err
}

func (d *draft) askForClient(refusal *phrase.Error) error {
	return phrase.Failure("{{.Provider}} did not let Tokentray register automatically. Register an app there, and copy its client ID.",
		phrase.With{"Provider": d.provider.Name}).And(refusal.Quote).At(control.FieldClientID)
}

// noteRefusedClient takes note of a sign-in's error, and returns the one to show.
// Some providers hand out registrations that they then refuse, so another would fare no better.
func (k *Keeper) noteRefusedClient(d *draft, err error) error {
	fault, failed := errors.AsType[*phrase.Error](err)
	if !failed || fault.Kind != phrase.ClientRefused {
		return err
	}
	k.clients.disown(d.Provider, d.Client.ID, fault.ClientGone)
	switch secretless := d.flow.Secret == "none"; {
	case d.newRegistration:
		return d.askForClient(fault)
	case secretless && fault.SecretMissing: // The cure is in the console, and in no field.
		return phrase.Saying(auth.WithoutSecret(fault.Message))
	case secretless, fault.ClientGone:
		return phrase.Explain(err).At(control.FieldClientID)
	}
	return err
}

// disown keeps a refused client from the next sign-in, if Tokentray registered it or it is gone for good.
func (b *clientBook) disown(provider, clientID string, gone bool) {
	if gone || b.get(provider).Registered {
		b.changeClient(provider, clientID, func(c *knownClient) { c.Disowned = true })
	}
}

// confirm notes that the provider has shown that it knows the client.
func (b *clientBook) confirm(provider, clientID string) {
	if b.get(provider).Registered {
		b.changeClient(provider, clientID, func(c *knownClient) { c.Unfinished = false })
	}
}

func (b *clientBook) changeClient(provider, clientID string, change func(*knownClient)) {
	b.change(func(all map[string]knownClient) {
		if known := all[provider]; known.ID == clientID {
			change(&known)
			all[provider] = known
		}
	})
}
