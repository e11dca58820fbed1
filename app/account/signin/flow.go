package signin

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"time"

	"tokentray/app/control"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const browserPatience = 10 * time.Minute

// waitFunc waits for the person, and returns once the account is saved.
type waitFunc func(context.Context) error

// startFlow fills in what the person must be shown.
func (s *Attempts) startFlow(
	ctx context.Context, a *attempt, request control.SignInRequest, shown *control.SignIn,
) (waitFunc, error) {
	d := a.draft
	client := d.NewClient(d.provider, s.keeper.Transport)
	client.FindAuth = d.byAddress()
	switch d.Flow {
	case auth.FlowPaste:
		token, err := client.PastedToken(ctx, request.Token)
		if err != nil {
			return nil, phrase.Explain(err).At(control.FieldToken)
		}
		return func(context.Context) error { return s.finish(a, client, token) }, nil
	case auth.FlowApp:
		token, err := client.AppToken(ctx, d.Requested)
		if fault := phrase.Explain(err); fault.Kind == phrase.Refused {
			return nil, fault.At(auth.FieldSecret) // The credentials are all that there is to refuse.
		}
		return func(context.Context) error { return s.finish(a, client, token) }, err
	case auth.FlowDevice:
		return s.startDevice(ctx, a, client, shown)
	}
	return s.startBrowser(a, client, request.PasteOnly, shown)
}

// startDevice hears at once if the provider has forgotten a registration, and then makes another.
func (s *Attempts) startDevice(
	ctx context.Context, a *attempt, client *auth.Client, shown *control.SignIn,
) (waitFunc, error) {
	d := a.draft
	device, err := client.StartDevice(ctx, d.Requested)
	if d.Registered && !d.newRegistration && phrase.Explain(err).Kind == phrase.ClientRefused {
		s.keeper.Apps.Disown(d.Setup, false)
		if err := s.register(ctx, d); err != nil {
			return nil, err
		}
		client.Credentials = d.Client
		device, err = client.StartDevice(ctx, d.Requested)
	}
	if err != nil {
		return nil, err
	}
	shown.URL, shown.Code, device.Trouble = device.URL, device.Code, a.notice
	return func(ctx context.Context) error {
		token, err := device.Wait(ctx)
		if err != nil {
			return err
		}
		return s.finish(a, client, token)
	}, nil
}

func (s *Attempts) startBrowser(
	a *attempt, client *auth.Client, pasteOnly bool, shown *control.SignIn,
) (waitFunc, error) {
	d := a.draft
	if err := s.freePort(d.Redirect()); err != nil && !pasteOnly {
		return nil, err
	}
	// The chooser also keeps a provider from skipping its consent page.
	lackedScopes := d.old != nil && len(d.old.Account.MissingScopes) > 0
	browser, err := client.StartBrowser(auth.BrowserOptions{
		Scopes: d.Requested, RedirectURI: d.Redirect(), PasteOnly: pasteOnly,
		ChooseAccount: d.chooseAccount || lackedScopes,
		Stray:         a.notice,
		Page: func(w http.ResponseWriter, outcome error) {
			s.pages.Write(w, s.resultPage(a.account, outcome))
		},
	})
	if err != nil {
		return nil, phrase.Explain(err).At(auth.FieldRedirect)
	}
	a.browser, shown.URL, d.UsedRedirect = browser, browser.URL, browser.RedirectURI
	shown.PasteAddress = auth.RedirectIsPasted(browser.RedirectURI)
	return func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, browserPatience)
		defer cancel()
		err := browser.Wait(ctx, func(token auth.Token) error { return s.finish(a, client, token) })
		if browser.Answered() {
			s.keeper.Apps.Confirm(d.Setup)
		}
		// A server may spend the code on a secret sent in the wrong way. The next try starts with the right one.
		foundAnotherWay := client.Auth != d.Client.Auth && !d.Registered
		if phrase.Explain(err).Definite() && foundAnotherWay {
			d.Client = client.Credentials
			s.keeper.Apps.Remember(d.Setup, d.provider)
		}
		return err
	}, nil
}

// freePort ends an attempt that holds the redirect's port for a client that has gone, as a killed command has.
func (s *Attempts) freePort(redirect string) error {
	s.mu.Lock()
	attempts := slices.Collect(maps.Values(s.byID))
	s.mu.Unlock()
	for _, a := range attempts {
		switch {
		case a.browser == nil || !a.browser.HoldsPortOf(redirect):
		case a.awaited.Load() > 0:
			return phrase.Failure("Another sign-in is waiting on the same port. Finish or cancel it, then try again.").
				At(auth.FieldRedirect).With(auth.PortBusy)
		default:
			a.cancel()
			<-a.done
		}
	}
	return nil
}
