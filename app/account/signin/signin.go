// Package signin runs one attempt to connect an account, from the request to the page that the browser ends on,
// and hands the result to the keeper.
//
// Start at [Attempts.Start]: draft.go checks the request, flow.go gets the token, and user.go checks whose it is.
package signin

import (
	"context"
	"crypto/rand"
	"sync"
	"sync/atomic"
	"time"

	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/app/system/markup"
	"tokentray/auth"
	"tokentray/auth/phrase"
)

// resultKept is how long a finished attempt can still be asked for its result, or accepted.
const resultKept = 10 * time.Minute

// Attempts holds the sign-ins that are under way, or have just ended.
type Attempts struct {
	keeper *keeper.Keeper
	pages  markup.Writer
	ctx    context.Context
	cancel context.CancelFunc
	work   sync.WaitGroup

	mu   sync.Mutex
	byID map[string]*attempt
}

type attempt struct {
	draft   *draft
	cancel  context.CancelFunc
	browser *auth.BrowserSignIn
	notices chan phrase.Text
	// awaited counts the clients that wait for its news.
	awaited atomic.Int32

	done    chan struct{}
	account control.Account
	err     error
	// unaccepted is a sign-in as another user, which waits for the person's yes.
	unaccepted atomic.Pointer[keeper.SignIn]
}

// New returns what signs in for that keeper. pages writes the page that a browser ends on.
func New(k *keeper.Keeper, pages markup.Writer) *Attempts {
	s := &Attempts{keeper: k, pages: pages, byID: map[string]*attempt{}}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	return s
}

// Stop ends every attempt. One that has its token is saved first, so the keeper must stop afterwards.
func (s *Attempts) Stop() {
	s.mu.Lock()
	s.cancel()
	s.mu.Unlock()
	s.work.Wait()
}

// Start checks the request and begins the flow. [Attempts.Await] gives the result.
func (s *Attempts) Start(ctx context.Context, request control.SignInRequest) (control.SignIn, error) {
	d, err := s.prepare(ctx, request)
	if err != nil {
		return control.SignIn{}, err
	}
	a := &attempt{draft: d, notices: make(chan phrase.Text, 4), done: make(chan struct{})}
	shown := control.SignIn{ID: rand.Text()}
	wait, err := s.startFlow(ctx, a, request, &shown)
	if err != nil {
		return control.SignIn{}, s.noteRefusedApp(d, err)
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return control.SignIn{}, keeper.Stopping()
	}
	var waitCtx context.Context
	waitCtx, a.cancel = context.WithCancel(s.ctx)
	s.byID[shown.ID] = a
	s.work.Go(func() {
		defer a.cancel()
		a.err = s.noteRefusedApp(d, wait(waitCtx))
		close(a.done)
		time.AfterFunc(resultKept, func() { s.forget(shown.ID) })
	})
	return shown, nil
}

// Await returns the attempt's next news. If ctx ends first, the attempt is cancelled.
func (s *Attempts) Await(ctx context.Context, id string) (control.SignInNews, error) {
	a, err := s.find(id)
	if err != nil {
		return control.SignInNews{}, err
	}
	a.awaited.Add(1)
	defer a.awaited.Add(-1)
	select {
	case notice := <-a.notices:
		return control.SignInNews{Notice: notice}, nil
	case <-a.done:
		return control.SignInNews{Account: &a.account}, a.err
	case <-ctx.Done():
		a.cancel()
		return control.SignInNews{}, ctx.Err()
	}
}

// Cancel returns once the attempt has let go of its port.
func (s *Attempts) Cancel(id string) {
	if a, err := s.find(id); err == nil {
		a.cancel()
		<-a.done
	}
}

// Paste hands a browser sign-in the address that the browser ended on.
func (s *Attempts) Paste(pasted control.PastedAddress) error {
	a, err := s.find(pasted.SignIn)
	if err != nil {
		return err
	}
	if a.browser == nil {
		return phrase.Failure("There is no address to paste for this sign-in. Finish it in the browser.")
	}
	return a.browser.Paste(pasted.Address)
}

// Accept saves a sign-in that ended with [control.OtherPerson].
func (s *Attempts) Accept(id string) (control.Account, error) {
	a, err := s.find(id)
	if err != nil {
		return control.Account{}, err
	}
	in := a.unaccepted.Swap(nil)
	if in == nil {
		return control.Account{}, attemptOver()
	}
	return s.save(a.draft, *in)
}

func (s *Attempts) find(id string) (*attempt, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if a := s.byID[id]; a != nil {
		return a, nil
	}
	return nil, attemptOver()
}

func attemptOver() error { return phrase.Failure("That sign-in has ended. Start it again.") }

func (s *Attempts) forget(id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byID, id)
}

// notice passes on a trouble that does not end the attempt.
func (a *attempt) notice(text phrase.Text) {
	select {
	case a.notices <- text:
	default:
	}
}
