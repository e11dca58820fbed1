package app

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/account/keeper"
	"tokentray/app/control"
	"tokentray/app/store/vault"
	"tokentray/auth/phrase"
)

type none = control.None

// handle answers a call that works whether or not the vault is open, and has no reply.
func handle[In any](mux *http.ServeMux, call control.Call[In, none], do func(In) error) {
	call.Handle(mux, func(_ context.Context, in In) (none, error) { return none{}, do(in) })
}

// handleOpen answers a call that needs the accounts.
func handleOpen[In, Out any](s *Server, mux *http.ServeMux, call control.Call[In, Out], answer func(context.Context, *unlocked, In) (Out, error)) {
	call.Handle(mux, func(ctx context.Context, in In) (out Out, err error) {
		if state := s.settledVault(ctx); state.State != vault.Open {
			return out, phrase.Saying(state.Advice).With(control.VaultClosed)
		}
		u := s.open.Load()
		if u == nil {
			return out, keeper.Stopping()
		}
		return answer(ctx, u, in)
	})
}

// settledVault waits while the keyring is being asked, which has a deadline of its own.
func (s *Server) settledVault(ctx context.Context) vault.Status {
	for {
		if state := s.vault.Status(); state.State != vault.Opening || ctx.Err() != nil {
			return state
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	control.HandleWatch(mux, s.watch)
	s.routeProgram(mux)
	s.routeProviders(mux)
	s.routeSignIn(mux)
	s.routeAccounts(mux)
	s.routeFeeds(mux)
	s.routeClipboard(mux)
	s.routeBackup(mux)
	s.routeDoctor(mux)
	return mux
}

func (s *Server) routeProgram(mux *http.ServeMux) {
	control.Status.Handle(mux, func(ctx context.Context, _ none) (control.Snapshot, error) {
		s.settledVault(ctx)
		return s.screenSnapshot(), nil
	})
	control.Show.Handle(mux, func(_ context.Context, request control.ShowRequest) (bool, error) {
		return s.ShowWindow(request), nil
	})
	control.GiveWay.Handle(mux, func(context.Context, none) (bool, error) { return s.giveWay(), nil })
	handle(mux, control.Quit, func(none) error { return s.requestQuit() })
	handle(mux, control.Unlock, s.vault.Unlock)
	handle(mux, control.ChangePassphrase, s.vault.ChangePassphrase)
	handle(mux, control.StartOver, func(none) error { return s.vault.StartOver() })
	handle(mux, control.RetryKeyring, func(none) error { s.vault.Retry(); return nil })
	handle(mux, control.ChangeSettings, s.settings.Change)
	control.TakeLoginHint.Handle(mux, func(context.Context, none) (bool, error) { return s.takeLoginHint(), nil })
}

func (s *Server) routeProviders(mux *http.ServeMux) {
	describe := func(entry catalog.Entry, err error) (control.Provider, error) {
		if err != nil {
			return control.Provider{}, err
		}
		if u := s.open.Load(); u != nil {
			return u.signIns.Describe(entry), nil
		}
		return entry.Describe(s.catalog), nil
	}
	control.Providers.Handle(mux, func(context.Context, none) (control.ProviderList, error) { return s.catalog.List(), nil })
	control.Describe.Handle(mux, func(ctx context.Context, ref control.ProviderRef) (control.Provider, error) {
		return describe(s.catalog.Find(ctx, ref))
	})
	control.SaveProvider.Handle(mux, func(_ context.Context, ref control.ProviderRef) (control.Provider, error) {
		return describe(s.catalog.Save(ref))
	})
	handleOpen(s, mux, control.DescribeAccount, func(ctx context.Context, u *unlocked, account string) (control.Provider, error) {
		return u.signIns.DescribeAccount(ctx, account)
	})
}

func (s *Server) routeSignIn(mux *http.ServeMux) {
	handleOpen(s, mux, control.StartSignIn, func(ctx context.Context, u *unlocked, request control.SignInRequest) (control.SignIn, error) {
		return u.signIns.Start(ctx, request)
	})
	handleOpen(s, mux, control.AwaitSignIn, func(ctx context.Context, u *unlocked, id string) (control.SignInNews, error) {
		return u.signIns.Await(ctx, id)
	})
	handleOpen(s, mux, control.PasteAddress, func(_ context.Context, u *unlocked, pasted control.PastedAddress) (none, error) {
		return none{}, u.signIns.Paste(pasted)
	})
	handleOpen(s, mux, control.AcceptPerson, func(_ context.Context, u *unlocked, id string) (control.Account, error) {
		return u.signIns.Accept(id)
	})
	handleOpen(s, mux, control.CancelSignIn, func(_ context.Context, u *unlocked, id string) (none, error) {
		u.signIns.Cancel(id)
		return none{}, nil
	})
}

func (s *Server) routeAccounts(mux *http.ServeMux) {
	handleOpen(s, mux, control.List, func(context.Context, *unlocked, none) (control.Snapshot, error) { return s.snapshot(), nil })
	handleOpen(s, mux, control.Details, func(_ context.Context, u *unlocked, account string) (control.AccountDetails, error) {
		return u.keeper.Details(account)
	})
	handleOpen(s, mux, control.Token, func(ctx context.Context, u *unlocked, request control.TokenRequest) (string, error) {
		token, err := u.keeper.Token(ctx, request.Account, request.MinValid)
		if err == nil && request.AwaitFiles {
			s.awaitFiles(ctx, u, request.Account)
		}
		return token, err
	})
	handleOpen(s, mux, control.Refresh, s.refresh)
	handleOpen(s, mux, control.AwaitRefresh, func(ctx context.Context, u *unlocked, account string) (none, error) {
		return none{}, u.keeper.AwaitRefresh(ctx, account)
	})
	handleOpen(s, mux, control.CheckToken, func(ctx context.Context, u *unlocked, account string) (phrase.Text, error) {
		works, err := u.keeper.Check(ctx, account)
		if checked, _ := u.keeper.Account(account); err == nil { // If it has gone, it has no feeds.
			works = works.And(u.feeds.LackOfPermission(checked.ID))
		}
		return works, err
	})
	handleOpen(s, mux, control.Save, func(_ context.Context, u *unlocked, account string) (none, error) {
		return none{}, u.keeper.Save(account)
	})
	handleOpen(s, mux, control.Edit, func(ctx context.Context, u *unlocked, edit control.AccountEdit) (none, error) {
		return none{}, u.keeper.Edit(ctx, edit)
	})
	handleOpen(s, mux, control.Remove, func(ctx context.Context, u *unlocked, request control.RemoveRequest) ([]control.Restored, error) {
		account, err := u.keeper.Account(request.Account)
		if err == nil {
			err = u.keeper.Remove(ctx, request)
		}
		if err != nil {
			return nil, err
		}
		return u.feeds.RemoveAccount(account.ID, request.NoRestore)
	})
}

// filePatience is enough for a healthy disk, and a file that its program has just saved. A feed that is known to be stuck is not waited for at all.
const filePatience = 500 * time.Millisecond

func (s *Server) refresh(ctx context.Context, u *unlocked, request control.RefreshRequest) (none, error) {
	err := u.keeper.Refresh(ctx, request)
	if err == nil && request.AwaitFiles {
		s.awaitFiles(ctx, u, request.Account)
	}
	return none{}, err
}

func (s *Server) awaitFiles(ctx context.Context, u *unlocked, ref string) {
	account, _ := u.keeper.Account(ref) // One that has gone has no files.
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(s.options.filePatience, filePatience))
	defer cancel()
	u.feeds.AwaitWritten(ctx, account.ID)
}
