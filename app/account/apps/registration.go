package apps

import (
	"context"
	"net/http"
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	// maxRegistrations in an hour bounds those made on suspicion alone. Resend allows 20 from one network.
	maxRegistrations = 10
	// signInTime is how long a registration's secret must still last, for a sign-in to finish with it.
	signInTime = 10 * time.Minute
)

// Need is what a sign-in wants a registration for.
type Need struct {
	Setup    Setup
	Provider *auth.Provider
	// Scopes has every scope on offer, so that the next account can share a new registration.
	Scopes    []string
	Transport http.RoundTripper
	Now       time.Time
}

// Register returns the provider's last registration if that meets the need, and else makes a new one.
func (b *Book) Register(ctx context.Context, need Need) (app App, isNew bool, err error) {
	b.registering.Lock()
	defer b.registering.Unlock()
	app = b.get(need.Setup.Provider)
	isOld := func(t time.Time) bool { return need.Now.Sub(t).Abs() > time.Hour }
	app.RegisteredAt = slices.DeleteFunc(slices.Clone(app.RegisteredAt), isOld)

	fits, inBrowser := app.fits(need), need.Setup.Flow == auth.FlowBrowser
	// A server that has forgotten the app says so only in the browser. All that we see is an attempt that never ends.
	mayBeForgotten := app.Unfinished && inBrowser && len(app.RegisteredAt) < maxRegistrations
	if !fits || mayBeForgotten {
		fresh, err := need.register(ctx)
		switch {
		case err == nil:
			fresh.RegisteredAt = append(app.RegisteredAt, need.Now)
			app, isNew = fresh, true
		case !fits:
			return App{}, false, err
		}
	}
	app.Unfinished = app.Unfinished || inBrowser
	b.change(func(all map[string]App) { all[need.Setup.Provider] = app })
	return app, isNew, nil
}

// fits reports whether this is a registration that meets the need.
func (a App) fits(need Need) bool {
	isLive := a.Registered && !a.Disowned && a.TokenURL == need.Provider.TokenURL
	expiresSoon := a.SecretExpiresAt != 0 && need.Now.Add(signInTime).Unix() >= a.SecretExpiresAt
	switch {
	case !isLive, expiresSoon, !containsAll(a.Scopes, need.Setup.Requested):
		return false
	case need.Setup.Flow != auth.FlowBrowser, a.takesAnyPort():
		return true
	}
	wanted := need.Setup.RedirectURI
	if a.WantedRedirect != wanted {
		return false
	}
	if a.RedirectURI == wanted {
		return true
	}
	_, err := auth.ChooseRedirect(a.RedirectURI)
	return err == nil
}

func (need Need) register(ctx context.Context) (App, error) {
	// Some servers compare the port too, so it is chosen now and kept.
	redirect, err := auth.ChooseRedirect(need.Setup.RedirectURI)
	if err != nil && phrase.Explain(err).Fault != auth.PortBusy {
		return App{}, phrase.Explain(err).At(auth.FieldRedirect)
	}
	scopes := slices.Compact(slices.Sorted(slices.Values(need.Scopes)))
	client := auth.Client{Provider: need.Provider, Transport: need.Transport}
	credentials, err := client.Register(ctx, "Tokentray", redirect, scopes)
	if fault := phrase.Explain(err); fault.TurnedDown() {
		return App{}, RegistrationRefused(need.Provider, fault)
	}
	return App{
		Credentials: credentials, TokenURL: need.Provider.TokenURL, Registered: true, Scopes: scopes,
		RedirectURI: redirect, WantedRedirect: need.Setup.RedirectURI,
	}, err
}

// RegistrationRefused asks the person for an app of their own.
func RegistrationRefused(provider *auth.Provider, refusal *phrase.Error) error {
	return phrase.Failure("{{.Provider}} did not let Tokentray register automatically. Register an app there, and copy its client ID.",
		phrase.With{"Provider": provider.Name}).And(refusal.Quote).At(control.FieldClientID)
}

// Confirm notes that a browser has come back from the provider, which therefore still knows the registration.
func (b *Book) Confirm(setup Setup) {
	if b.get(setup.Provider).Registered {
		b.changeApp(setup, func(a *App) { a.Unfinished = false })
	}
}
