package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"tokentray/app/control"
	"tokentray/auth/phrase"
)

// keeperRetry is the gap between looks for a keeper that has gone.
const keeperRetry = 500 * time.Millisecond

// tokenFollower holds the newest token of each account that a program uses, and tells the person what stands in the way.
// Once it follows, it never starts or unlocks a keeper: the person may have chosen Quit, and the terminal is the program's.
type tokenFollower struct {
	client   control.Client
	accounts []*followedAccount
	keeper   notice

	// catchingUp guards the notices, and the accounts' ids and names. Take it before mu.
	catchingUp sync.Mutex
	// mu guards the accounts' tokens, and what follows.
	mu      sync.Mutex
	changed context.CancelFunc
	running bool
}

type followedAccount struct {
	// name is the last that the account had, and shownName is for messages.
	id, name, shownName, token string
	variables                  []string
	trouble                    notice
}

// notice is a trouble that is told once, as is its end.
type notice string

func (n *notice) begin(text string) {
	if *n != notice(text) {
		tell("%s", text)
	}
	*n = notice(text)
}

func (n *notice) end(text string) {
	if *n != "" {
		tell("%s", text)
	}
	*n = ""
}

func (p *program) newTokenFollower(wanted []tokenVariable) (*tokenFollower, error) {
	f := &tokenFollower{client: p.client, changed: func() {}}
	for _, want := range wanted {
		token, err := p.tokenOf(want.account)
		if err != nil {
			return nil, err
		}
		details, err := call(p, control.Details, want.account)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(f.accounts, func(a *followedAccount) bool { return a.id == details.ID })
		if i < 0 {
			account := &followedAccount{id: details.ID, name: details.Name, shownName: details.ScreenName}
			i, f.accounts = len(f.accounts), append(f.accounts, account)
		}
		f.accounts[i].token, f.accounts[i].variables = token, append(f.accounts[i].variables, want.variable)
	}
	return f, nil
}

// untilChanged returns the variables as they stand, and a context that ends when one of them is out of date.
func (f *tokenFollower) untilChanged(ctx context.Context) (_ context.Context, env []string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, a := range f.accounts {
		for _, variable := range a.variables {
			env = append(env, variable+"="+a.token)
		}
	}
	ctx, f.changed = context.WithCancel(ctx)
	f.running = true
	return ctx, env
}

// settle is for when the program has ended by itself. It waits for the refreshes that may have ended a token,
// after which the context from untilChanged says whether one has.
func (f *tokenFollower) settle(ctx context.Context) {
	f.mu.Lock()
	f.running = false
	f.mu.Unlock()
	for _, a := range f.accounts {
		f.catchingUp.Lock()
		id := a.id
		f.catchingUp.Unlock()
		if _, err := control.AwaitRefresh.Do(ctx, f.client, id); phrase.Explain(err).Fault == control.Frozen {
			return
		}
	}
	f.catchUp(ctx)
}

func (f *tokenFollower) follow(ctx context.Context) {
	for {
		// However the stream ends, the keeper has gone.
		_ = f.client.Watch(ctx, false, func(event control.Event) {
			if event.Snapshot != nil {
				f.catchUp(ctx)
			}
		})
		if ctx.Err() != nil {
			return
		}
		f.catchingUp.Lock()
		f.keeper.begin("Tokentray has stopped. The program keeps running, but gets no new token until you start Tokentray again.")
		f.catchingUp.Unlock()
		time.Sleep(keeperRetry)
	}
}

// catchUp asks for the list, because a snapshot may have stand-ins for names, and no accounts while the vault opens.
func (f *tokenFollower) catchUp(ctx context.Context) {
	list, err := control.List.Do(ctx, f.client, control.None{})
	f.catchingUp.Lock()
	defer f.catchingUp.Unlock()
	if phrase.Explain(err).Fault == control.VaultClosed {
		f.keeper.begin(fmt.Sprintf("The program keeps running, but gets no new token while Tokentray is locked. %v", err))
	}
	if err != nil {
		return
	}
	f.keeper.end("Tokentray is running again.")
	tokens := make([]string, len(f.accounts))
	for i, a := range f.accounts {
		tokens[i] = f.currentToken(ctx, a, list)
	}

	f.mu.Lock()
	defer f.mu.Unlock()
	for i, a := range f.accounts {
		if tokens[i] != "" && tokens[i] != a.token {
			if f.running {
				tell("“%s” has a new token. Stopping the program.", a.shownName)
			} else {
				tell("“%s” has a new token, which may be why the program ended.", a.shownName)
			}
			a.token = tokens[i]
			f.changed()
		}
	}
}

// currentToken returns "" if there is none to be had.
func (f *tokenFollower) currentToken(ctx context.Context, a *followedAccount, list control.Snapshot) string {
	all := list.Accounts
	i := slices.IndexFunc(all, func(listed control.Account) bool { return listed.ID == a.id })
	if i < 0 { // People mend an account by removing it and connecting it again.
		i = slices.IndexFunc(all, func(listed control.Account) bool { return strings.EqualFold(listed.Name, a.name) })
	}
	if i < 0 {
		a.trouble.begin(fmt.Sprintf("“%s” was removed. The program keeps running with its last token, which may not work. "+
			"Connect an account of that name, or stop the program.", a.shownName))
		return ""
	}
	account := all[i]
	a.id, a.name, a.shownName = account.ID, account.Name, nameOf(account, list.Streaming)
	switch {
	case account.State == control.NeedsSignIn:
		a.trouble.begin(fmt.Sprintf("“%s” needs a sign-in. The program keeps running with its last token, which may not work. "+
			"Run: tokentray reconnect %[1]q", a.shownName))
		return ""
	case account.Refreshable && !account.AutoRefresh:
		a.trouble.begin(fmt.Sprintf("Automatic refresh is off for “%s”, so its token will expire. "+
			"Run: tokentray refresh %[1]q --automatic on", a.shownName))
	default:
		a.trouble.end(fmt.Sprintf("“%s” works again.", a.shownName))
	}
	if account.Expired(time.Now()) {
		return "" // Asking would cause a refresh, and the keeper has its own times for those.
	}
	// Whatever mends a failure brings another snapshot.
	token, _ := control.Token.Do(ctx, f.client, control.TokenRequest{Account: a.id, AwaitFiles: true})
	return token
}
