package keeper

import (
	"context"
	"net/http"
	"time"

	"tokentray/app/control"
	"tokentray/app/internal/page"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

const (
	browserPatience = 10 * time.Minute
	// resultKept is how long a finished sign-in can still be asked for its result.
	resultKept = time.Minute
)

// signIn is an attempt under way.
type signIn struct {
	cancel  context.CancelFunc
	browser *auth.BrowserSignIn
	notices chan phrase.Text

	done    chan struct{}
	account control.Account
	err     error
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
		return control.SignIn{}, err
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
		if s.err = wait(waitCtx); control.Explain(s.err).Field == control.FieldSecret {
			k.forgetRegistration(d.Provider, d.Client.ID)
		}
		close(s.done)
		time.AfterFunc(resultKept, func() { k.dropSignIn(started.ID) })
	})
	return started, nil
}

// startFlow fills in what the person must see, and returns the wait that ends with the account saved.
func (k *Keeper) startFlow(ctx context.Context, s *signIn, d *draft, request control.SignInRequest, started *control.SignIn) (func(context.Context) error, error) {
	client := k.client(d.provider, d.Client)
	save := func(token auth.Token) (err error) {
		s.account, err = k.adopt(d, token)
		return err
	}
	switch d.Flow {
	case auth.FlowPaste:
		token, err := client.PastedToken(ctx, request.Token)
		if err != nil {
			return nil, control.Explain(err).At(control.FieldToken)
		}
		return func(context.Context) error { return save(token) }, nil
	case auth.FlowDevice:
		device, err := client.StartDevice(ctx, d.Requested)
		if err != nil {
			return nil, err
		}
		started.URL, started.Code = device.URL, device.Code
		return func(ctx context.Context) error {
			token, err := device.Wait(ctx)
			if err != nil {
				return err
			}
			return save(token)
		}, nil
	}
	browser, err := client.StartBrowser(auth.BrowserOptions{
		Scopes: d.Requested, RedirectURI: d.RedirectURI, PasteOnly: request.PasteOnly,
		Stray: s.notice,
		Page:  func(w http.ResponseWriter, outcome error) { k.Pages.Write(w, k.resultPage(s, outcome)) },
	})
	if err != nil {
		return nil, control.Explain(err).At(control.FieldRedirect)
	}
	s.browser, started.URL = browser, browser.URL
	return func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, browserPatience)
		defer cancel()
		return browser.Wait(ctx, save)
	}, nil
}

func (s *signIn) notice(text phrase.Text) {
	select {
	case s.notices <- text:
	default:
	}
}

func (k *Keeper) resultPage(s *signIn, outcome error) page.Page {
	if outcome != nil {
		return page.Page{Tone: "bad", Title: phrase.Of("Not connected"), Text: control.Explain(outcome).Message}
	}
	text := phrase.Of("You can close this tab. Tokentray keeps you signed in from here on.")
	if !k.HideNames() {
		text = phrase.Of("The account is saved as “{{.Name}}”.", phrase.With{"Name": s.account.Name}).And(text)
	}
	return page.Page{Tone: "good", Title: phrase.Of("Connected to {{.Provider}}", phrase.With{"Provider": s.account.ProviderName}), Text: text}
}

func (k *Keeper) findSignIn(id string) (*signIn, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if s := k.signIns[id]; s != nil {
		return s, nil
	}
	return nil, control.Failure("That sign-in is over. Start it again.")
}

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
		return control.Failure("This sign-in needs no address. Finish it in the browser.")
	}
	return s.browser.Paste(pasted.Address)
}
