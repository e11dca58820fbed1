package keeper

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"tokentray/app/control"
	"tokentray/app/system/markup"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	browserPatience = 10 * time.Minute
	// resultKept is how long a finished sign-in can still be asked for its result, or accepted.
	resultKept = 10 * time.Minute
)

// signIn is an attempt under way.
type signIn struct {
	cancel  context.CancelFunc
	browser *auth.BrowserSignIn
	notices chan phrase.Text
	// awaited counts the clients that wait for its news.
	awaited atomic.Int32

	done    chan struct{}
	account control.Account
	err     error
	// accept saves a sign-in that waits for the person's yes. Keeper.mu guards it.
	accept func() (control.Account, error)
}

// StartSignIn checks the request and begins the flow. [Keeper.AwaitSignIn] gives the result.
func (k *Keeper) StartSignIn(ctx context.Context, request control.SignInRequest) (control.SignIn, error) {
	d, err := k.prepare(ctx, request)
	if err != nil {
		return control.SignIn{}, err
	}
	s := &signIn{notices: make(chan phrase.Text, 4), done: make(chan struct{})}
	started := control.SignIn{ID: newID()}
	wait, err := k.startFlow(ctx, s, d, request, &started)
	if err != nil {
		return control.SignIn{}, k.noteRefusedClient(d, err)
	}

	var waitCtx context.Context
	waitCtx, s.cancel = context.WithCancel(k.ctx)
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.ctx.Err() != nil {
		s.cancel()
		return control.SignIn{}, Stopping()
	}
	k.signIns[started.ID] = s
	k.work.Go(func() {
		defer s.cancel()
		s.err = k.noteRefusedClient(d, wait(waitCtx))
		close(s.done)
		time.AfterFunc(resultKept, func() { k.dropSignIn(started.ID) })
	})
	return started, nil
}

func isClientRefused(err error) bool {
	fault, failed := errors.AsType[*phrase.Error](err)
	return failed && fault.Kind == phrase.ClientRefused
}

// waitFunc waits for the person, and returns once the account is saved.
type waitFunc func(context.Context) error

// startFlow fills in what the person must see.
func (k *Keeper) startFlow(ctx context.Context, s *signIn, d *draft, request control.SignInRequest, started *control.SignIn) (waitFunc, error) {
	client := k.client(d.provider, d.record)
	client.FindAuth = d.byAddress()
	save := func(token auth.Token) (err error) {
		d.Client = client.Credentials
		s.account, err = k.adopt(d, token)
		if phrase.Explain(err).Fault == control.OtherPerson {
			k.mu.Lock()
			defer k.mu.Unlock()
			s.accept = func() (control.Account, error) { return k.finishSignIn(d) }
		}
		return err
	}
	switch d.Flow {
	case auth.FlowPaste:
		token, err := client.PastedToken(ctx, request.Token)
		if err != nil {
			return nil, phrase.Explain(err).At(control.FieldToken)
		}
		return func(context.Context) error { return save(token) }, nil
	case auth.FlowApp:
		token, err := client.AppToken(ctx, d.Requested)
		if fault, failed := errors.AsType[*phrase.Error](err); failed && fault.Kind == phrase.Refused {
			return nil, phrase.Explain(err).At(auth.FieldSecret) // The credentials are all that there is to refuse.
		} else if err != nil {
			return nil, err
		}
		return func(context.Context) error { return save(token) }, nil
	case auth.FlowDevice:
		device, err := k.startDevice(ctx, d, client)
		if err != nil {
			return nil, err
		}
		started.URL, started.Code, device.Trouble = device.URL, device.Code, s.notice
		return func(ctx context.Context) error {
			token, err := device.Wait(ctx)
			if err != nil {
				return err
			}
			return save(token)
		}, nil
	}
	if err := k.freePort(d.usedRedirect()); err != nil && !request.PasteOnly {
		return nil, err
	}
	browser, err := client.StartBrowser(auth.BrowserOptions{
		Scopes: d.Requested, RedirectURI: d.usedRedirect(), PasteOnly: request.PasteOnly,
		ChooseAccount: d.chooseAccount || d.lackedScopes,
		Stray:         s.notice,
		Page:          func(w http.ResponseWriter, outcome error) { k.Pages.Write(w, k.resultPage(s, outcome)) },
	})
	if err != nil {
		return nil, phrase.Explain(err).At(auth.FieldRedirect)
	}
	s.browser, started.URL, d.UsedRedirect = browser, browser.URL, browser.RedirectURI
	started.PasteAddress = auth.RedirectIsPasted(browser.RedirectURI)
	return func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, browserPatience)
		defer cancel()
		err := browser.Wait(ctx, save)
		if browser.Answered() {
			k.clients.confirm(d.Provider, d.Client.ID)
		}
		// A server may spend the code on a secret sent in the wrong way. The next try starts with the way that it took.
		if fault, failed := errors.AsType[*phrase.Error](err); failed && fault.Definite() && client.Auth != d.Client.Auth && !d.Registered {
			d.Client = client.Credentials
			k.clients.remember(d.record, d.provider)
		}
		return err
	}, nil
}

// freePort ends a sign-in that holds the redirect's port for a client that has gone, as a killed command has.
func (k *Keeper) freePort(redirect string) error {
	k.mu.Lock()
	signIns := slices.Collect(maps.Values(k.signIns))
	k.mu.Unlock()
	for _, s := range signIns {
		switch {
		case s.browser == nil || !s.browser.HoldsPortOf(redirect):
		case s.awaited.Load() > 0:
			return phrase.Failure("Another sign-in is waiting on the same port. Finish or cancel it, then try again.").
				At(auth.FieldRedirect).With(auth.PortBusy)
		default:
			s.cancel()
			<-s.done
		}
	}
	return nil
}

// startDevice hears at once if the provider has forgotten a registration, and then makes another.
func (k *Keeper) startDevice(ctx context.Context, d *draft, client *auth.Client) (*auth.DeviceSignIn, error) {
	device, err := client.StartDevice(ctx, d.Requested)
	if !d.Registered || d.newRegistration || !isClientRefused(err) {
		return device, err
	}
	k.clients.disown(d.Provider, d.Client.ID, false)
	if err := k.register(ctx, d); err != nil {
		return nil, err
	}
	client.Credentials = d.Client
	return client.StartDevice(ctx, d.Requested)
}

func (s *signIn) notice(text phrase.Text) {
	select {
	case s.notices <- text:
	default:
	}
}

func (k *Keeper) resultPage(s *signIn, outcome error) markup.Page {
	if question := phrase.Explain(outcome); question.Fault == control.OtherPerson {
		return markup.Page{Tone: "bad", Title: phrase.Of("Go back to Tokentray"), Text: question.Message}
	}
	if outcome != nil {
		return markup.Page{Tone: "bad", Title: phrase.Of("Not connected"), Text: phrase.Explain(outcome).Message}
	}
	text := phrase.Of("You can close this tab. Tokentray will keep you signed in.")
	if s.account.Problem != nil {
		text = s.account.Problem.And(phrase.Of("You can close this tab."))
	}
	text = phrase.Of("The account is saved as “{{.Name}}”.", phrase.With{"Name": s.account.Shown(k.HideNames()).Name}).And(text)
	return markup.Page{Tone: "good", Title: phrase.Of("Connected to {{.Provider}}", phrase.With{"Provider": s.account.ProviderName}), Text: text}
}

func (k *Keeper) findSignIn(id string) (*signIn, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if s := k.signIns[id]; s != nil {
		return s, nil
	}
	return nil, signInOver()
}

func signInOver() error { return phrase.Failure("That sign-in has ended. Start it again.") }

func (k *Keeper) dropSignIn(id string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	delete(k.signIns, id)
}

// AwaitSignIn returns the sign-in's next news. If ctx ends first, the sign-in is cancelled.
func (k *Keeper) AwaitSignIn(ctx context.Context, id string) (control.SignInNews, error) {
	s, err := k.findSignIn(id)
	if err != nil {
		return control.SignInNews{}, err
	}
	s.awaited.Add(1)
	defer s.awaited.Add(-1)
	select {
	case notice := <-s.notices:
		return control.SignInNews{Notice: notice}, nil
	case <-s.done:
		return control.SignInNews{Account: &s.account}, s.err
	case <-ctx.Done():
		s.cancel()
		return control.SignInNews{}, ctx.Err()
	}
}

// CancelSignIn returns once the sign-in has let go of its port.
func (k *Keeper) CancelSignIn(id string) {
	if s, err := k.findSignIn(id); err == nil {
		s.cancel()
		<-s.done
	}
}

// PasteAddress hands a browser sign-in the address that the browser ended on.
func (k *Keeper) PasteAddress(pasted control.PastedAddress) error {
	s, err := k.findSignIn(pasted.SignIn)
	if err != nil {
		return err
	}
	if s.browser == nil {
		return phrase.Failure("There is no address to paste for this sign-in. Finish it in the browser.")
	}
	return s.browser.Paste(pasted.Address)
}
