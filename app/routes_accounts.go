package app

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"tokentray/app/account/catalog"
	"tokentray/app/control"
	"tokentray/auth/phrase"
)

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
	answer(mux, control.Providers, func(none) (control.ProviderList, error) { return s.catalog.List(), nil })
	control.Describe.Handle(mux, func(ctx context.Context, ref control.ProviderRef) (control.Provider, error) {
		return describe(s.catalog.Find(ctx, ref))
	})
	answer(mux, control.SaveProvider, func(ref control.ProviderRef) (control.Provider, error) {
		return describe(s.catalog.Save(ref))
	})
}

func (u *unlocked) routeSignIn(mux *http.ServeMux) {
	control.DescribeAccount.Handle(mux, u.signIns.DescribeAccount)
	control.StartSignIn.Handle(mux, u.signIns.Start)
	control.AwaitSignIn.Handle(mux, u.signIns.Await)
	obey(mux, control.PasteAddress, u.signIns.Paste)
	answer(mux, control.AcceptPerson, u.signIns.Accept)
	obey(mux, control.CancelSignIn, func(id string) error { u.signIns.Cancel(id); return nil })
}

func (s *Server) routeAccounts(mux *http.ServeMux, u *unlocked) {
	answer(mux, control.List, func(none) (control.Snapshot, error) { return s.snapshot(), nil })
	answer(mux, control.Details, u.keeper.Details)
	control.Token.Handle(mux, func(ctx context.Context, request control.TokenRequest) (string, error) {
		token, err := u.keeper.Token(ctx, request.Account, request.MinValid)
		if err == nil && request.AwaitFiles {
			s.awaitFiles(ctx, u, request.Account)
		}
		return token, err
	})
	obeyContext(mux, control.Refresh, func(ctx context.Context, request control.RefreshRequest) error {
		err := u.keeper.Refresh(ctx, request)
		if err == nil && request.AwaitFiles {
			s.awaitFiles(ctx, u, request.Account)
		}
		return err
	})
	obeyContext(mux, control.AwaitRefresh, u.keeper.AwaitRefresh)
	control.CheckToken.Handle(mux, u.checkToken)
	obey(mux, control.Save, u.keeper.Save)
	obeyContext(mux, control.Edit, u.keeper.Edit)
	obeyContext(mux, control.TakeBack, u.keeper.TakeBack)
	control.Remove.Handle(mux, u.removeAccount)
}

func (u *unlocked) checkToken(ctx context.Context, account string) (phrase.Text, error) {
	works, err := u.keeper.Check(ctx, account)
	if err != nil {
		return nil, err
	}
	checked, _ := u.keeper.Account(account) // If it has gone, it has no feeds.
	return works.And(u.feeds.LackOfPermission(checked.ID)), nil
}

func (u *unlocked) removeAccount(ctx context.Context, request control.RemoveRequest) ([]control.Restored, error) {
	account, err := u.keeper.Account(request.Account)
	if err == nil {
		err = u.keeper.Remove(ctx, request)
	}
	if err != nil {
		return nil, err
	}
	return u.feeds.RemoveAccount(account.ID, request.NoRestore)
}

// filePatience is enough for a healthy disk, and a file that its program has just saved.
// A feed that is known to be stuck is not waited for at all.
const filePatience = 500 * time.Millisecond

func (s *Server) awaitFiles(ctx context.Context, u *unlocked, ref string) {
	account, _ := u.keeper.Account(ref) // One that has gone has no files.
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(s.options.filePatience, filePatience))
	defer cancel()
	u.feeds.AwaitWritten(ctx, account.ID)
}
